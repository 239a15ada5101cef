local t = require "testing"

-- The paper's F4+, from the construction alone.
local G = shapes.G2167()
local eta = geom.theta(3) ^ (1 / 2)
local twelve = graph.of{2 * eta, 2 / eta}:closure(geom.turn(1 / 6))
t.equal(#G:circle(2), 30)
local patterns = coloring.patterns(coloring.encode(G, 4), twelve)
t.equal(#patterns.rows, 19)
local F = coloring.encode(G, 4, {blocked = patterns})
t.equal(F:variables(), 8668)
t.equal(#F, 68237)
local P = sat.refute(F)
t.equal(proof.check(P, F), true)
t.equal(#coloring.encode(G, 4, {at_most_one = true}), 68218 + 6 * 2167)
t.equal(sat.solve(coloring.encode(G, 4, {same = {{point(0, 0), point(1 / 3, 0)}}})).status, "unsat")

-- A core keeps its question, in another Lua state and on another graph.
local core = proof.justify(P, F):core():restore()
local answers = run.map(function(f) return {#f, #f:graph(), #f:on(shapes.G2167())} end, {core, F})
t.equal(table.concat(answers[1], " "), #core .. " " .. #core:graph() .. " 68237")
t.equal(table.concat(answers[2], " "), "68237 2167 68237")
t.equal(#F:on(G:without(twelve[1])):on(G), 68237)

-- Naming a color must not meet a clique that the user never chose.
local wheel = shapes.hexagon(1)
t.equal(sat.solve(coloring.encode(wheel, 3, {fixed = {{point(0, 0), 3}}})).status, "sat")
t.equal(sat.solve(coloring.encode(wheel, 3, {blocked = {on = {point(0, 0)}, rows = {{1}}}})).status, "sat")
t.equal(sat.solve(coloring.encode(wheel, 3, {fixed = {{1, 1}, {1, 2}}})).status, "unsat")
t.equal(sat.solve(coloring.encode(wheel, 3, {allowed = {on = {2, 5}, rows = {{1, 1}, {2, 2}}}})).status, "unsat")
t.equal(sat.solve(F, {conflicts = 5}).status, "unknown")

t.fails("not adjacent", coloring.encode, wheel, 3, {symmetry_breaking = {2, 5}})
t.fails("expected 2 colors", coloring.encode, wheel, 3, {blocked = {on = {1, 2}, rows = {{1}}}})
t.fails("not a vertex", coloring.encode, wheel, 3, {same = {{point(5, 0), 1}}})
t.fails("more than 3 patterns", coloring.patterns, coloring.encode(wheel, 5), wheel, {limit = 3})
t.fails("knows no graph", coloring.patterns, sat.formula{{1}}, {1})
t.fails("expected a literal", sat.formula, {{1, 0}})
t.fails("satisfiable", sat.refute, sat.formula{{1}})
t.fails("Solver", run.map, tostring, {sat.solver(F)})
