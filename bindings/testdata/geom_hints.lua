local t = require "testing"
local H = shapes.hexagon(1)

-- Angles in radians and degrees.
t.fails("for that many radians, write geom.turn(1/6)", H.rotate, H, math.pi / 3)
t.fails("for that many radians, write geom.turn(-1/4)", geom.rotation, math.rad(-90))
t.fails("for that many degrees, write geom.turn(1/6)", H.rotate, H, 60)
t.fails("write geom.turn(1/3)", H.closure, H, {2 * math.pi / 3})
t.fails("write geom.turn(1/2)", H.map, H, math.pi)
t.fails("geom.turn and geom.theta make angles", H.rotate, H, math.acos(5 / 6))
t.fails("geom.turn and geom.theta make angles", H.rotate, H, 0 / 1)
t.fails("radians, write geom.turn(1/6)", geom.turn, math.pi / 3)
t.equal(H:rotate(-1), H)

for k = 0, 36 do geom.turn(k / 7) end
t.equal(t.warnings(), "")
t.equal(geom.turn(60), point(1, 0))
t.contains(t.warnings(), "geom.turn(60) is that many full turns; for degrees, write geom.turn(1/6)")
geom.turn(60)
t.equal(t.warnings(), "")
geom.turn(-22.5)
t.contains(t.warnings(), "write geom.turn(-1/16)")

-- Subtraction.
t.equal((H - point(1, 2)):points(), (H + point(-1, -2)):points())
t.equal(H - 1, H + -1)
t.equal(3 - graph.of{1, 5}, graph.of{2, -2})
t.fails("G:difference(H)", function() return H - H end)
t.equal(point(3, 0) - graph.of{1, 5}, graph.of{2, -2})

-- Points as tables.
t.fails("point(x, y)", graph.of, {{0, 0}})
t.fails("point(x, y)", H.union, H, {{x = 1, y = sqrt(3)}})
t.fails("point(x, y)", H.translate, H, {1, 2})
t.equal(#H:union{2, 3}, 9)

-- Rounded decimals still work, with one warning each.
t.equal(point(0.5, 0.866):y(), exact.number "433/500")
t.equal(select(2, t.warnings():gsub("0.866 looks rounded", "")), 1)
for decimal, use in pairs{
  [0.577] = function(x) return H:scale(x) end,
  [1.732] = function(x) return graph.of{0, x} end,
  [0.33] = function(x) return sqrt(2) * x end,
} do
  use(decimal)
  t.contains(t.warnings(), decimal .. " looks rounded")
end
graph.of{0.5, 0.28, 0.0625, 0.001, 1 / 3, 5 / 7}
t.equal(t.warnings(), "")
