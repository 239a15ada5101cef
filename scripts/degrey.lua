-- De Grey's graph of 2018, whose points need sqrt(7) too, and the other graphs of that year.
local p = run.parameters{
  description = "Builds, colors and draws de Grey's 1581-vertex graph.",
  {"refute", true, "prove that it has no 4-coloring, which takes about a CPU minute"},
}
local experiment = require "experiment"
local page = experiment.page("degrey", "De Grey's graph",
  "The first unit-distance graph known to need 5 colors, with de Grey's W and M, Heule's V31, V151 and V1939, and " ..
  "the Golomb graph. `spindle copy shapes` writes out their constructions.")

local G = shapes.degrey()
local W = (shapes.V31() + shapes.V31()):within(sqrt(3))

local rows = {}
for i, case in ipairs{
  {"Golomb graph", shapes.golomb(), 10, 18},
  {"V31", shapes.V31(), 31, 60},
  {"V151", shapes.V151(), 151, 510},
  {"V1939", shapes.V1939(), 1939, 13374},
  {"W", W, 301, 1230},
  {"M", W + shapes.hexagon(1), 1345, 8268},
  {"de Grey's graph", G, 1581, 7877},
} do
  local name, H, vertices, edges = unpack(case)
  rows[i] = {name, #H, H:edge_count(), H:field()}
  page.compare(name .. ": vertices", vertices, #H)
  page.compare(name .. ": edges", edges, H:edge_count())
end
page.data("graphs.csv", {"graph", "vertices", "edges", "field"}, rows, "The graphs and their fields.")
page.compare("de Grey's graph: field", nil, G:field())

local five = coloring.color(G, 5)
page.compare("de Grey's graph: 5-colorable", true, experiment.is("sat", five))
page.figure("graph.svg", plot.graph(G, {coloring = five.coloring}), "A 5-coloring of de Grey's graph.")

if p.refute then -- the engine sends its cubes to all cores, and the run keeps their results
  page.compare("de Grey's graph: chromatic number", 5, coloring.chromatic_number(G), {detail = "proof checked"})
else
  page.compare("de Grey's graph: chromatic number", 5, "unknown", {detail = "not tried"})
end
return page.finish()
