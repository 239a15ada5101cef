local t = require "testing"

-- The balls of the heptagon lattice.
local H, D, z = shapes.H(), shapes.D(), geom.turn(1/42)
local L = lattice.span(D)
local function ball(size) return graph.of{0}:union(L:ball(size, {coset = H[1]})) end
assert(L:contains(H + -H[1]) and not L:contains(H[1]))
t.equal(L:unit_vectors(), D)
for size, counts in pairs{[4] = {22, 42}, [6] = {92, 217}, [7] = {218, 742}, [8] = {554, 2905},
  [9] = {1016, 6286}, [10] = {1688, 11893}} do
  t.equal({#ball(size), ball(size):edge_count()}, counts)
end
local B = ball(8)
t.equal(L:ball(8, {about = -H[1]}) + H[1], B:without(1))
t.equal(ball(7):points(), B:subgraph(ball(7):indices(ball(7))):points())
t.equal({#L:ball(-1), #L:ball(0), #L:ball(3, {coset = H[1]})}, {0, 1, 0})
t.fails("more than 1048576 points", L.ball, L, 1000)
t.fails("expected a rational number", L.ball, L, sqrt(2))
t.fails("other than 0", lattice.span, {0})

-- Their symmetries.
local group = lattice.symmetries(B)
local third, half = z ^ 4 * lattice.galois(25, 42), z ^ 3 * lattice.galois(13, 42)
local generated = geom.group{z ^ 6, third, half}
t.equal({#group, #generated, #geom.group(group), third:order(), half:order()}, {42, 42, 42, 3, 2})
for _, m in ipairs(generated) do
  local matches = 0
  for _, other in ipairs(group) do matches = matches + (m == other and 1 or 0) end
  t.equal(matches, 1)
  t.equal(m * m:inverse(), group[1])
end
t.equal(B:map(third), B)
t.equal(graph.of(B:map(third):points()):edges(), B:edges())
t.equal(graph.of{H[1]}:closure{z ^ 6, third}, H)
t.equal(tostring(half), "Galois map zeta(7) -> zeta(7)^6, then rotation by 1/14 turn about (0, 0)")
local orders = {}
for i, subgroup in ipairs(lattice.subgroups(group)) do
  orders[i] = subgroup.order
  t.equal(#geom.group(subgroup.generators), subgroup.order)
end
t.equal(orders, {42, 21, 14, 7, 6, 3, 2, 1})
t.equal(#lattice.subgroups{geom.turn(1/6), geom.reflection()}, 10)
t.equal(#lattice.symmetries(H:rotate(geom.theta(4)) + point(1, 2)), 42)
t.equal(#lattice.symmetries(shapes.V31()), 24)
t.fails("coprime", lattice.galois, 3, 42)
t.fails("does not say where zeta(8) goes", lattice.galois(3, 4), sqrt(2))
t.fails("different fields", geom.group, {lattice.galois(3, 4), lattice.galois(3, 8)})
t.fails("the group is infinite", geom.group, geom.translation(1) * lattice.galois(2, 7))
local nested = sqrt(1 + sqrt(2))
t.fails("nested square roots", third, nested)
t.fails("nested square roots", B.closure, graph.of{nested}, third)
t.fails("nested square roots", lattice.symmetries, {0, nested})
t.fails("nested square roots", lattice.span, {nested})
t.fails("nested square roots", L.ball, L, 4, {about = nested})
t.fails("nested square roots", lattice.unit_vectors, nested)

-- A Galois map in a task and in a search.
local function task() return {half * geom.reflection(), L:size(1)} end
t.equal(run.map(task, 1)[1], task())
local symmetric = search.minimize(coloring.encode(ball(6), 3), {symmetry = third}):graph()
t.equal(symmetric:map(third), symmetric)
assert(#symmetric < 92)

-- The linear colorings are proper on the coset, and the origin spoils each.
local crystals = lattice.colorings(B, 4, {vectors = D})
t.equal(#crystals, 42)
local edges = B:edges()
for _, colors in ipairs(crystals) do
  local around = {}
  for _, edge in ipairs(edges) do
    if edge[1] == 1 then around[colors[edge[2]]] = true else assert(colors[edge[1]] ~= colors[edge[2]]) end
  end
  t.equal(around, {true, true, true, true})
end
t.equal({#lattice.colorings(B, 4), #lattice.colorings(B, 4, {vectors = D, limit = 5})}, {0, 5})
t.fails("prime power", lattice.colorings, H, 6)

local record = graph.read(t.published "deneve/G440.k21")
for size, count in pairs{[4] = 22, [6] = 92, [7] = 218, [8] = 403, [9] = 437, [10] = 440} do
  t.equal(#record:intersection(ball(size)), count)
end
