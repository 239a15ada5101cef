local t = require "testing"

local function counts(G, vertices, edges)
  t.equal({#G, edges and G:edge_count()}, {vertices, edges})
end

local H = shapes.hexagon(1/3)
local turned = shapes.hexagon((sqrt(3) + sqrt(11)) / 6):rotate(geom.turn(1/4))
local T = H + H + H
counts(T, 37, 48)
counts(T + turned, 259, 1056)
counts(T + turned + turned, 703, 3864)
counts(T + turned + turned + turned, 1369, 8472)
counts(shapes.C13():minkowski_power(8), 7993)

local G2167, V31 = shapes.G2167(), shapes.V31()
counts(G2167, 2167, 16512)
counts(G2167:circle(2), 30)
counts(V31, 31, 60)
counts(shapes.V151(), 151, 510)
counts(shapes.V1939(), 1939, 13374)
local W = (V31 + V31):within(sqrt(3))
counts(W, 301, 1230)
counts(W + shapes.hexagon(1), 1345, 8268)
counts(shapes.degrey(), 1581, 7877)
counts(shapes.P715(), 715)
counts(G2167:union(shapes.P715():rotate(geom.theta(4))), 2881, 20448)
counts(shapes.moser(), 7, 11)
counts(shapes.golomb(), 10, 18)
counts(shapes.polygon(7, 1 / (2 * geom.turn(1/14):y())), 7, 7)

local steps = shapes.heptagon_vectors()
counts(steps:circle(1), 126)
t.fails("'radius'", shapes.hexagon, "1")
t.fails("use sqrt", shapes.hexagon, math.sqrt(3))
