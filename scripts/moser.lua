-- The paper's first figure: A, B, their Minkowski sum, and the Moser spindle.
run.parameters{description = "Draws A, B, their sum and the Moser spindle, with their chromatic numbers."}
local experiment = require "experiment"
local page = experiment.page("moser", "The Moser spindle", "A Minkowski sum, a rotation and a union give 4 colors.")

local A = graph.of{point(0, 0), point(1, 0)}
local B = graph.of{point(0, 0), point(1/2, sqrt(3)/2)}
local spindle = (A + B):union((A + B):rotate(geom.theta(3)))

local pictures, rows = {}, {}
for i, case in ipairs{{"A", A, 2}, {"B", B, 2}, {"A ⊕ B", A + B, 3}, {"Moser spindle", spindle, 4}} do
  local name, G, published = unpack(case)
  local found = coloring.certify(G)
  pictures[i] = plot.graph(G, {title = name, coloring = found.coloring})
  rows[i] = {name, #G, G:edge_count(), found.chromatic_number}
  page.compare(name .. ": chromatic number", published, found.chromatic_number)
end
page.compare("Moser spindle: vertices", 7, #spindle)
page.compare("Moser spindle: edges", 11, spindle:edge_count())

page.figure("figure.svg", plot.figure(pictures), "Figure 2: each graph with its fewest colors.")
page.data("graphs.csv", {"graph", "vertices", "edges", "chromatic_number"}, rows)
return page.finish()
