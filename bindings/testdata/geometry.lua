local t = require "testing"

-- Numbers.
t.equal(tostring((3 + sqrt(33)) / 6), "(3 + sqrt(33))/6")
t.equal(exact.number(0.1) * 10, exact.number(1))
t.equal(tostring(exact.number(2) ^ 100), "1267650600228229401496703205376")
t.equal(exact.number(geom.turn(1/7):key()), geom.turn(8/7))
t.equal(geom.turn(-1/4), point(0, -1))
t.equal(sqrt(geom.theta(3)), point(sqrt(33), sqrt(3)) / 6)
t.equal((geom.theta(7) * sqrt(7) - sqrt(7)):abs(), exact.number(1))
t.fails("use sqrt in place of math.sqrt", point, 1, math.sqrt(3))
t.fails("use sqrt in place of math.sqrt", function() return sqrt(2) * math.sqrt(2) end)
t.fails("not a small fraction", exact.number, 2 ^ 60)
t.fails("division by zero", function() return 1 / sqrt(0) end)
t.fails("only real numbers have an order", function() return point(0, 1) < point(0, 2) end)
t.fails("must be real", point, sqrt(-1), 0)
t.fails("expected a rational number", geom.turn, sqrt(2))
t.fails("at least 1/4", geom.theta, 0)
t.fails("limit", geom.turn, 1/9973)

-- Isometries.
local H = shapes.hexagon(1)
t.fails("geom.turn and geom.theta make angles", H.rotate, H, 1/4)
t.fails("geom.turn and geom.theta make angles", H.closure, H, {sqrt(2)})
t.fails("the group is infinite", H.closure, H, geom.theta(3))
t.fails("two different points", geom.reflection, 0)
local glide = geom.translation(point(3, 2)) * geom.reflection()
t.equal(tostring(glide), "reflection in the line through (0, 1) at 0 turn, then translation by (3, 0)")
t.equal(glide:inverse()(glide(H)), H)
t.equal(geom.turn(1/3) * geom.reflection(), geom.reflection(geom.turn(1/6)))

-- Graphs.
local empty = graph.of{}
t.equal({#(H + empty), #empty:closure(geom.turn(1/3)), #empty:symmetries(), #empty:nearby(1)}, {0, 0, 1, 0})
t.equal(empty:field(), "Q")
t.equal(#H:minkowski_power(0), 1)
t.equal(point(1, 1) + H, H:translate(point(1, 1)))
t.equal(H:scale(0), graph.of{0})
t.equal(H:without{1, point(1, 0)}, H:difference{0, 1, 7})
t.equal(H:subgraph{3, 1, 3}:points(), {geom.turn(1/6), point(0, 0)})
t.equal(H:circle(1, {about = 1}):indices(H), {1, 2, 3})
t.equal(#H:nearby(1, {vectors = {point(0, 1)}}), 7)
t.equal(H == H:without(1):union{5}, false)
t.fails("expected an index from 1 to 7, got 8", function() return H[8] end)
t.fails("5 is not a vertex", H.degree, H, point(5, 0))
t.fails("not negative", H.within, H, -1)
t.fails("too large for memory", H.minkowski_power, H, 100000)
t.fails("expected a Number", function() return H * H end)

local path = graph.from_edges(3, {{1, 2}, {3, 2}})
t.equal(path:filter(function(_, v) return v > 1 end):edges(), {{1, 2}})
for _, method in ipairs{"points", "symmetries", "unit_vectors", "field"} do t.fails("abstract", path[method], path) end
t.fails("abstract", function() return path + H end)
t.fails("abstract", path.write, path, "path.vtx")
t.equal(io.open("path.vtx"), nil)
t.fails("two different vertices", graph.from_edges, 2, {{1, 1}})

graph.read(t.write("twice.vtx", "{0, 0}\n{0/1, 0}\n"))
t.contains(t.warnings(), "line 2 repeats the point of line 1")

-- Published graphs against constructions.
t.equal(graph.read(t.published "heule/G2167.vtx"), shapes.G2167())
local record = graph.read(t.published "deneve/G440.k21")
assert(shapes.heptagon_vectors():contains(record:unit_vectors()))
local G529 = graph.read(t.published "heule/529.vtx")
assert(shapes.P715():contains(G529:difference(shapes.G2167()):rotate(1 / geom.theta(4))))
t.equal(G529:near_symmetries{share = 0.9}[2].isometry:order(), 3)

t.fails("cannot read a file whose name is empty", graph.read, "")
t.fails("cannot write a file whose name is empty", path.write, path, "")
