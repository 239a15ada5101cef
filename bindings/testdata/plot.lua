local t = require "testing"

local function count(text, piece)
  return select(2, text:gsub(piece:gsub("%p", "%%%0"), ""))
end

local triangle = graph.of{point(0, 0), point(1, 0), point(1/2, sqrt(3)/2)}
local edge = graph.of{point(0, 0), point(1, 0)}

local function drawn(options)
  plot.graph(triangle, "g.svg", options)
  return t.read "g.svg"
end

-- Colors and vertices count from 1, and the fifth color is white.
local svg = drawn{coloring = {1, 5, 5}, legend = true, title = "a < b"}
t.contains(svg, ">color 1 (1)<")
t.contains(svg, '<g fill="#ffffff"')
t.contains(svg, "1 edge joins equal colors")
t.contains(svg, ">a &lt; b<")
t.contains(drawn{coloring = {[2] = 3, [3] = false}, legend = true}, ">no color (2)<")
t.contains(drawn{coloring = coloring.color(triangle, 3), legend = true}, ">color 3 (1)<")
t.fails("found no coloring", drawn, {coloring = coloring.color(triangle, 2)})
t.equal(count(drawn{edges = false}, "<path"), 0)

-- Every way to name vertices gives the same picture.
t.equal(drawn{highlight = edge}, drawn{highlight = {1, point(1, 0)}})
assert(drawn{highlight = edge} ~= drawn{highlight = {1, 3}})
t.equal(drawn{parts = {edge, {3}}}, drawn{parts = {{vertices = {1, 2}}, {name = "top", vertices = {3}}}})
t.contains(drawn{parts = {{name = "base", vertices = edge}}, legend = true}, ">base (2)<")
t.equal(drawn{labels = true}, drawn{labels = {1, "2", [triangle[3]] = 3}})
t.contains(drawn{labels = "points"}, ">(1/2, sqrt(3)/2)<")

-- A picture is written at once or later, in any format.
local picture = plot.graph(triangle, {title = "T", width = 100})
for name, start in pairs{["a.png"] = "\137PNG", ["a.tex"] = "% Drawn", ["a.html"] = "<!DOCTYPE", ["a.SVG"] = "<svg"} do
  picture:write(name)
  t.equal(t.read(name):sub(1, #start), start)
end
plot.figure({picture, edge}, "f.svg", {columns = 1})
t.equal(count(t.read "f.svg", "<circle"), 5)

t.fails("must end in .svg", plot.graph, triangle, "a.eps")
t.fails("cannot write", plot.graph, triangle, "missing/a.svg")
t.fails("did you mean 'coloring'", plot.graph, triangle, {colouring = {}})
t.fails("vertices 1 to 3, but a key is 4", plot.graph, triangle, {coloring = {1, 2, 3, 4}})
t.fails('for vertex 2, got the string "red"', plot.graph, triangle, {coloring = {1, "red"}})
t.fails("for vertex 1, got 200", plot.graph, triangle, {coloring = {200}})
t.fails("from 1 to 3, got 0", plot.graph, triangle, {highlight = {0}})
t.fails("is not a vertex", plot.graph, edge, {parts = {triangle}})
t.fails("'name'", plot.graph, edge, {parts = {{nmae = "x", vertices = {1}}}})
t.fails("got a table", plot.graph, edge, {labels = {{}}})
t.fails("got a chart", plot.figure, {plot.chart{1}})
t.fails("from 1 to 64 graphs", plot.figure, {})

-- A refused picture leaves the old file alone.
local before = t.read "g.svg"
t.fails("too far", plot.graph, graph.of{point(exact.number(10)^20, 0)}, "g.svg")
t.equal(t.read "g.svg", before)

local function charted(series, options)
  plot.chart(series, "c.svg", options)
  return t.read "c.svg"
end

t.equal(charted{5, 3}, charted{{x = {1, 2}, y = {5, 3}}})
t.equal(charted({{5, 3}}, {style = "step"}), charted{y = {5, 3}, style = "step"})
assert(charted({5, 3}, {style = "step"}) ~= charted{5, 3})
t.contains(charted({5, 3}, {log_y = true, y_max = 1000}), ">1000<")
t.fails("series 2 (b): point 2: y is 0, but a log axis", plot.chart, {{1}, {name = "b", y = {1, 0}}}, {log_y = true})
t.fails("series[2]", plot.chart, {1, 0/0})
t.fails("no points", plot.chart, {})
t.fails("series.y", plot.chart, {name = "a"})
t.fails("series[2]", plot.chart, {1, [5] = 2})
t.fails("did you mean 'dashed'", plot.chart, {y = {1}, dashes = true})
t.fails('got the string "bar"', plot.chart, {y = {1}, style = "bar"})

plot.report({
  "first <b>", triangle,
  {heading = "Claims", header = {"claim", "ours"}, rows = {{"root", sqrt(3)}, {true, 1/4}}, caption = "All."},
  {image = "a.png", code = "x = 1"},
}, "r.html", {title = "R & D"})
local page = t.read "r.html"
t.contains(page, "<h1>R &amp; D</h1>\n<p>first &lt;b&gt;</p>\n<figure>\n<svg")
t.contains(page, "<td>root</td><td>sqrt(3)</td></tr>\n<tr><td>true</td><td>0.25</td>")
t.contains(page, "<figcaption>All.</figcaption>")
t.contains(page, "data:image/png;base64,iVBOR")
t.fails("must end in .html", plot.report, {}, "r.svg")
t.fails("did you mean 'heading'", plot.report, {{haeding = "x"}}, "r.html")
t.fails("a caption needs", plot.report, {{caption = "x"}}, "r.html")
t.fails("absent.png", plot.report, {{image = "absent.png"}}, "r.html")
t.equal(t.read "r.html", page)
