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
