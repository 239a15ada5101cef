local t = require "testing"

local r = sqrt(1 + sqrt(2))
t.equal(r:key(), (1 / sqrt(sqrt(2) - 1)):key())
t.equal(exact.number(tostring(point(r, sqrt(r)))), point(r, sqrt(r)))
t.equal(r < sqrt(1 + sqrt(3)), true)
t.equal(point(r, 1):abs(), sqrt(2 + sqrt(2)))
t.equal(point(r, sqrt(3)):field(), "Q(sqrt(2), sqrt(3), sqrt(1 + sqrt(2)))")

-- Circles.
t.equal(geom.meet(0, 2), {point(1, 0)})
t.equal(geom.meet(0, 3), {})
t.equal(geom.meet(0, 0, {radii = {1, 2}}), {})
t.equal(geom.meet(0, 1, {radii = {1, 2}}), {point(-1, 0)})
for _, z in ipairs(geom.meet(r, point(0, 1), {radii = {sqrt(3), 1}})) do
  t.equal({(z - r):abs(), (z - point(0, 1)):abs()}, {sqrt(3), sqrt(1)})
end
t.fails("meet everywhere", geom.meet, 1, 1)
t.fails("real and positive", geom.meet, 0, 1, {radii = {1, -1}})
t.fails("expected 2 radii", geom.meet, 0, 1, {radii = {1}})

local points, counts = graph.of{1, point(0, 1), geom.theta(7)}:nearby(3, {meet = true})
t.equal({#points, points[1], counts}, {1, point(0, 0), {3}})
t.fails("at least 2", points.nearby, points, 1, {meet = true})
t.fails("not both", points.nearby, points, 2, {meet = true, vectors = {1}})

-- A spindle at any distance, through every kind of file and a certificate.
local G = shapes.moser():union{point(r, 0)}
local S = G:spindle(2, #G)
t.equal(#S, 2 * #G - 1)
t.equal(S:adjacent(#G, #S), true)
t.fails("less than 1/2 apart", G.spindle, graph.of{0, 1/3}, 1, 2)
for _, name in ipairs{"S.vtx", "S.json", "S.csv"} do
  S:write(name)
  local back = graph.read(name)
  t.equal(back, S, name)
  t.equal(back:edges(), S:edges(), name)
end
t.equal(coloring.certify(S).chromatic_number, 4)

-- Tasks.
local turn = geom.rotation(geom.theta(r), {about = r})
t.equal(run.map(function(k) return {S:map(turn), r ^ k} end, 2)[2], {S:map(turn), 1 + sqrt(2)})

-- Rounded decimals are taken as they stand, with a warning.
t.warnings()
t.equal(point(0.5, 0.866):y(), exact.number "433/500")
t.contains(t.warnings(), "0.866 looks rounded")
t.equal(geom.turn(1/40) ^ 40, point(1, 0))
t.equal(t.warnings(), "")

t.fails("too large for memory: about", function() return shapes.G2167() + shapes.degrey() end)

-- Voronov's rotations.
local count = 0
for line in io.lines(t.published("voronov/rotation.txt")) do
  local psi = exact.number(line:match("^{(.*)}%s*$"))
  t.equal(psi:abs_squared(), sqrt(1))
  t.equal(exact.number(psi:key()), psi)
  count = count + 1
end
t.equal(count, 14)
