local t = require "testing"

local function assert_critical(G, colors)
  t.equal(coloring.chromatic_number(G), colors + 1)
  for v = 1, #G do t.equal(coloring.chromatic_number(G:without(v)), colors) end
end

local G = shapes.golomb() + shapes.moser()
local F = coloring.encode(G, 3)
assert_critical(search.minimize(F):graph(), 3)

local abstract = coloring.encode(graph.from_edges(#G, G:edges()), 3)
assert_critical(search.minimize(abstract):graph(), 3)
assert_critical(search.improve(trim.plain(abstract, {rounds = 1}), {steps = 3}):graph(), 3)

-- The Golomb graph holds no spindle, so only new points can bring it down to seven.
for _, strategy in ipairs{search.improve, search.expand_and_reduce} do
  local found = strategy(coloring.encode(shapes.golomb(), 3), {pool = shapes.moser(), steps = 20}):graph()
  t.equal(#found, 7)
  assert_critical(found, 3)
end

local turn = geom.turn(1 / 3)
local symmetric = search.minimize(coloring.encode(G, 3, {symmetry_breaking = false}), {symmetry = turn}):graph()
t.equal(symmetric:closure(turn) == symmetric, true)
t.equal(coloring.chromatic_number(symmetric), 4)

-- Constraints count: two points sqrt(3) apart differ only if no rhombus joins them.
local tips = coloring.encode(G, 3, {different = {{point(0, 0), point(3 / 2, sqrt(3) / 2)}}})
t.equal(#search.improve(tips, {steps = 20}):graph(), 4)

local function seeded()
  math.randomseed(5)
  return search.improve(F, {steps = 10}):graph()
end
t.equal(seeded() == seeded(), true)

t.fails("can be colored", search.minimize, coloring.encode(G, 5))
t.fails("coloring.encode", search.minimize, sat.formula{{1}, {-1}})
t.fails("effort", search.improve, F, {efort = 1})
