local t = require "testing"

local G = shapes.golomb():union(shapes.moser(), shapes.hexagon(1):minkowski_power(2))
local function is_edge_critical(H, colors)
  for _, edge in ipairs(H:edges()) do
    if sat.solve(coloring.encode(H:without_edges{edge}, colors)).status ~= "sat" then return false end
  end
  return sat.solve(coloring.encode(H, colors)).status == "unsat"
end

local reduced = sparse.reduce(coloring.edge_oracle(G, 3))
local before = reduced:size()
local traded = sparse.trade(reduced, {trades = 20})
t.equal(reduced:size(), before)
t.equal(traded:size() <= before, true)
t.equal(is_edge_critical(reduced:graph(), 3) and is_edge_critical(traded:graph(), 3), true)

-- A trade finds the triangle beside a longer odd cycle.
local cycle = coloring.edge_oracle(graph.from_edges(5, {{1, 2}, {1, 3}, {1, 5}, {2, 3}, {3, 4}, {4, 5}}), 2)
cycle:drop(2)
t.equal(sparse.reduce(cycle):size(), 5)
t.equal(sparse.trade(cycle, {trades = 10}):size(), 3)

-- The triangle whose colors are fixed keeps its edges, and a wrong presumption is undone.
local moser = coloring.edge_oracle(shapes.moser():without_edges{{1, 2}}, 3)
t.equal(moser:size(), 10)
local certificate = sparse.finish(moser, {presume = true})
t.equal({certificate.graph:edge_count(), certificate.edge_critical, certificate.critical}, {11, true, true})

t.fails("can be colored with 4 colors", sparse.is_quick, shapes.moser(), 4)
t.fails("can be colored with 4 colors", sparse.finish, coloring.edge_oracle(shapes.moser(), 4), {presume = true})
t.fails("is not left out", moser.restore, moser, 1)
