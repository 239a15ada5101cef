local t = require "testing"

local function text(pairs)
  local words = {}
  for i, pair in ipairs(pairs) do words[i] = pair[1] .. "-" .. pair[2] end
  return table.concat(words, " ")
end

-- In three colors, the tips of a rhombus are alike, and so one of them differs from a neighbor of the other.
local kite = graph.from_edges(5, {{1, 2}, {1, 3}, {2, 3}, {2, 4}, {3, 4}, {4, 5}})
local same, different = coloring.forced_pairs(kite, 3)
t.equal(text(same) .. ", " .. text(different), "1-4, 1-5")
t.equal(text(coloring.forced_pairs(kite, 4)), "")
t.equal(text(coloring.forced_pairs(kite, 3, {different = {{5, 2}}})), "1-4 3-5")
t.equal(text(coloring.forced_pairs(kite, 3, {different = {{5, 2}}, among = {5, 3, 2}})), "3-5")
local free = coloring.encode(kite, 4, {symmetry_breaking = false})
t.equal(text(coloring.forced_pairs(free:with{{free:variable(2, 4)}, {free:variable(5, 4)}})), "2-5")
t.equal(text(coloring.forced_pairs(coloring.encode(kite, 3), {among = {1, 4}})), "1-4")
t.equal(text(coloring.forced_pairs(coloring.encode(kite, 2):among{3, 4, 5})), "3-5")
t.fails("no coloring", coloring.forced_pairs, kite, 2)
t.fails("number of colors", coloring.forced_pairs, kite)
t.fails("belongs in coloring.encode", coloring.forced_pairs, free, 4)
t.fails("knows no graph", coloring.forced_pairs, sat.formula{{1}})

-- The searches accept a user's clauses, which follow their points into a task and onto another graph.
local G = shapes.golomb() + shapes.moser()
local a, b = point(0, 0), point(3 / 2, sqrt(3) / 2)
local F = coloring.encode(G, 3, {symmetry_breaking = false})
F = F:with{{F:variable(a, 1)}, {F:variable(b, 2), F:variable(b, 3)}}
local rhombus = run.map(function(f) return search.improve(f, {steps = 20}) end, {F})[1]
t.equal(#rhombus:graph(), 4)
t.equal(rhombus:graph():contains{a, b}, true)
t.equal(sat.solve(F:on(rhombus:graph():union{point(5, 5)})).status, "unsat")
t.equal(sat.solve((trim.plain(F, {rounds = 1}))).status, "unsat")

-- The clique that the clauses were written against stays, where the searches would otherwise choose another.
local wheel = coloring.encode(shapes.hexagon(1), 3)
local against = wheel:with{{-wheel:variable(point(-1, 0), 3)}}
t.equal(sat.solve((search.minimize(against))).status, "unsat")
t.equal(#wheel:with{}, #wheel)
t.equal(#sat.formula{{1}}:with{{-1, 9}}, 2)
t.fails("variable 22 is no color of a vertex", wheel.with, wheel, {{1, 22}})
t.fails("color", wheel.variable, wheel, 1, 4)
local wide, long = coloring.encode(G, 4), {}
for v = 1, 12 do long[v] = wide:variable(v, 1) end
t.fails("more than 200000 ways", wide.with, wide, {long})

-- An abstract graph keeps its numbers through every search, one after another.
local abstract = coloring.encode(graph.from_edges(7, {{1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 6}, {4, 6}, {2, 7}}), 2)
for _, strategy in ipairs{search.minimize, search.improve, search.expand_and_reduce, trim.plain, trim.minimize} do
  local triangle, numbers = search.minimize((strategy(abstract))):graph()
  t.equal(table.concat(numbers, " "), "4 5 6")
  t.equal(triangle:edge_count(), 3)
end

local function model(content)
  local file = assert(io.open("model.txt", "wb"))
  file:write(content)
  file:close()
  local edge = coloring.encode(graph.of{0, 1}, 2)
  return table.concat(edge:decode(edge:read_model("model.txt")), " ")
end
for _, content in ipairs{
  "c a solver\ns SATISFIABLE\nv 1 -2\nv -3 4 0\nc done\n", "SAT\n1 -2 -3 4 0\n", "4 1", "\239\187\191v 1 4\r\nv 0\r\n",
} do
  t.equal(model(content), "1 2")
end
t.fails("model.txt:2: the solver's answer is UNSATISFIABLE", model, "c\ns UNSATISFIABLE\n")
t.fails("does not satisfy clause 2", model, "v 1 -2 -3 -4 0")
t.fails("lacks its final 0", model, "v 1 -2")
t.fails("no literals", model, "s SATISFIABLE\n")
t.fails("has 4 variables", model, "1 4 5 0")
t.fails("both true and false", model, "1 4 -1 0")
t.fails("follows the 0", model, "1 4 0\n2 3 0")
t.fails("is a formula", model, "p cnf 4 1\n1 4 0")
