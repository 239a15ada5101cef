-- Writes a formula for the tests and the benchmark: spindle derive.lua FORMULA [GRAPH]
-- It asks for a 4-coloring of the graph with one triangle fixed. Without a graph it is the paper's F4+.

local target, source = ...
local triangle = target:find("529-4.cnf", 1, true) and {1, 2, 6} -- the one that Heule's proof fixes
local F = source and coloring.encode(graph.read(source), 4, {symmetry_breaking = triangle}) or experiment.F4plus()
F:write(target)
