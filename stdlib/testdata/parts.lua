local t = require "testing"

t.equal(parts.angle("theta(4)") == geom.theta(4), true)
t.equal(parts.angle("turn(1/12) / sqrt(theta((1 + 5)/2))") == geom.turn(1 / 12) / sqrt(geom.theta(3)), true)
t.fails("length 1", parts.angle, "30")

-- In three colors, the triangular lattice gives the points at distance sqrt(3) the color of the origin.
local pool = shapes.hexagon(1):minkowski_power(2)
local turned = pool:rotate(geom.theta(3))
t.equal(parts.contacts(pool, turned):contains(pool:circle(sqrt(3)):union{0}), true)
t.equal(#parts.contacts(pool, pool + 10), 0)

for _, contacts in ipairs{"all", "needed", pool:circle(sqrt(3)):union{0}} do
  local large, small = parts.join(pool, turned, {colors = 3, contacts = contacts})
  large.symmetries = {turn = geom.turn(1 / 3)}
  local L = parts.follow(large, {route = {"turn", "flip", "none"}}, {steps = 3})
  local S = parts.improve(small, small.pool, {steps = 3})
  t.equal(coloring.chromatic_number(L:union(S)), 4)
  t.equal(#S < #turned, true)
  if contacts == "needed" then t.equal(#large.contacts .. " " .. #S, "2 4") end
  t.fails("no symmetry named 'spin'", parts.follow, small, {route = {"spin"}})
end

-- A small part buys the optional contacts that pay. Beside the rhombus that it needs, it can do without them.
do
  local tips = pool:circle(sqrt(3))
  local large, small = parts.join(pool, turned, {colors = 3, contacts = graph.of{0, tips[1]}, optional = tips})
  local S = parts.improve(small, small.pool, {steps = 10})
  t.equal(#S .. " " .. #S:intersection(tips), "4 0")
  t.equal(coloring.chromatic_number(parts.unite(small, large.pool, S)), 4)
  -- A rhombus that points elsewhere keeps the one contact that it needs, which not every large part forces.
  local elsewhere = parts.improve(small, S:rotate(-1), {steps = 0})
  t.equal(elsewhere == S:rotate(-1):union{-tips[1]}, true)
  t.equal(coloring.chromatic_number(parts.unite(small, large.pool, elsewhere)), 4)
  t.equal(parts.unite(small, parts.improve(large, large.pool, {steps = 3}), elsewhere), nil)
  t.fails("only the large pool has", parts.join, pool, turned, {colors = 3, optional = graph.of{7}})
end

t.fails("can be colored with 3 colors", parts.join, pool, pool:rotate(geom.turn(1 / 4)), {colors = 3})
t.fails("can be colored with 4 colors", parts.join, pool, turned, {limit = 1})
t.fails("2 given contacts are not enough", parts.join, pool, turned, {colors = 3, contacts = graph.of{0, 1}})
t.fails("limit of 0 patterns", parts.join, pool, turned, {colors = 3, limit = 0})
t.fails("even alone", parts.join, shapes.moser(), pool, {colors = 3})
t.fails("contacts", parts.join, pool, turned, {contacts = "some"})

-- However a graph is split, the parts may shrink apart and still join to a graph that cannot be colored.
for _, G in ipairs{shapes.moser() + point(2, 1), pool:union(turned), shapes.golomb() + shapes.moser()} do
  local found, joined = parts.split(G, 3)
  for _, part in ipairs(found) do
    joined = joined:union(parts.improve(part, part.pool, {symmetry = parts.near_groups(part)[1], steps = 2}))
  end
  t.equal(coloring.chromatic_number(joined), 4)
end

local off_center = {on = {point(0, 0), point(1, 0)}, rows = {{1, 2}}}
t.fails("to each other", search.distinct_patterns, off_center, geom.turn(1 / 2))
