local t = require "testing"

local root2 = sqrt(2)
local points = graph.of{0, 1} + graph.of{0, point(0, 1)}
local square = points:with_distances{root2, 1}
t.equal(square:edge_count(root2), 2)
t.equal(square == points, false)
t.equal(square:with_distances{1}, points)

local made = {
  square + points, points + square, square + 1, square - 1, -square, 2 * square, square:scale(3),
  square:minkowski_power(2), points:union(square), square:union{5}, square:closure(geom.turn(1/4)),
  square:subgraph{1, 4}, square:without(1), square:within(1), square:rotate(geom.turn(1/8)), square:core(1),
  square:intersection(points), square:spindle(1, 4), (square:nearby(1)), (square:nearby(2, {meet = true})),
  (coloring.encode(square, 3):graph()), run.map(function(G) return G end, {square})[1],
  (search.improve(coloring.encode(square + square, 3), {steps = 2, pool = points:with_distances{2}}):graph()),
}
for i, G in ipairs(made) do t.equal(G:distances()[2], root2, "case " .. i) end
t.equal(#made[#made], 4)
t.fails("give them the same ones", function() return square + points:with_distances{2} end)
t.fails("real and positive", points.with_distances, points, {0})
t.fails("from 1 to 64", points.with_distances, points, {})
t.fails("not among the graph's distances", square.edges, square, 2)
t.fails("use .json", square.write, square, "square.vtx")
t.fails("not adjacent", points.without_edges, points, {{1, 4}})

-- A spindle moves its point by a distance of the graph.
local far = graph.of{0, 5}:with_distances{2, 3}
t.equal(far:spindle(1, 2):edge_count(2), 1)
t.equal(far:spindle(1, 2, {by = 3}):edge_count(3), 1)
t.fails("not among", far.spindle, far, 1, 2, {by = 1})

-- Every crossing of two circles is offered, with the number of its neighbors.
local G = square:union{3, point(1, 2)}
local crossings = {}
for u = 1, #G do
  for v = u + 1, #G do
    for _, radii in ipairs{{1, 1}, {1, root2}, {root2, 1}, {root2, root2}} do
      for _, q in ipairs(geom.meet(G[u], G[v], {radii = radii})) do crossings[#crossings + 1] = q end
    end
  end
end
local absent = G:union(crossings):difference(G)
for degree = 2, 3 do
  local near, counts = G:nearby(degree, {meet = true})
  t.equal(near, absent:filter(function(q) return G:union{q}:degree(#G + 1) >= degree end))
  for v, count in ipairs(counts) do t.equal(G:union{near[v]}:degree(#G + 1), count) end
end

-- The Galois maps that would swap the golden ratio for its inverse are no symmetries.
local pentagon = graph.of{1}:closure(geom.turn(1/5))
t.equal(#lattice.symmetries(pentagon), 20)
t.equal(#lattice.symmetries(pentagon:with_distances{sqrt((5 - sqrt(5)) / 2)}), 10)

-- The corners of the paper's triangle are no clique unless they are adjacent.
local triangle = graph.of{0, 1, geom.turn(1/6)}
t.equal(coloring.chromatic_number(triangle:with_distances{2}), 1)
t.equal(coloring.color(triangle:without_edges{{2, 3}}, 2).status, "sat")

local found = coloring.certify(square:without_edges{{1, 4}}, "thinned", {edge_critical = true})
t.equal({found.chromatic_number, found.unit_distance, found.omitted_pairs, found.edge_critical}, {3, false, 1, false})
t.equal(coloring.recheck("thinned").graph, found.graph)

for _, name in ipairs{"square.svg", "square.html"} do
  plot.graph(square, name)
  t.contains(t.read(name), "distance sqrt(2) (2)")
  t.contains(t.read(name), "d55e00")
end
