-- A 5-chromatic graph without a Moser spindle, by Voronov, Neopryatnaya and Dergachev (2021): a sum of unit vectors,
-- and its copy turned by an angle that needs a nested square root.
local p = run.parameters{
  description = "Builds the 64,513-vertex graph of Voronov, Neopryatnaya and Dergachev.",
  {"summands", 3, "how many copies of M1 are added up; the published graph has 3", choices = {2, 3}},
  {"write", false, "write the graph's coordinates to the run folder, about 20 MB"},
}
local experiment = require "experiment"
local page = experiment.page("voronov", "Voronov, Neopryatnaya and Dergachev's graph",
  "The graph is built and its edges are found exactly. That it needs 5 colors is as published, and not proved here.")

-- M1 is the origin and three regular 24-gons. The first sum is cut to the unit disc.
local zeta, phi = geom.turn(1/24), point(sqrt(6), sqrt(3)) / 3
local M1 = graph.of{0, 1, phi, 1 / phi}:closure(zeta)
local M2 = (M1 + M1):within(1)
local M = p.summands == 3 and M2 + M1 or M1 + M1

-- The turn psi takes the point (2, 0) to distance 1 from another point of M1 + M1.
local psi = geom.meet(0, zeta ^ 12 + zeta ^ 17, {radii = {2, 1}})[1] / 2
local G = M:union(M:rotate(psi))
print("psi = " .. tostring(psi))

local rows = {}
for i, case in ipairs{{"M1", M1}, {"M2", M2}, {"M", M}, {"G", G}} do
  local name, H = unpack(case)
  rows[i] = {name, #H, H:edge_count(), H:field()}
end
page.data("graphs.csv", {"graph", "vertices", "edges", "field"}, rows, "The steps of the construction.")
page.figure("M2.svg", plot.graph(M2), "M2, the sums of two points of M1 that lie within the unit disc.")
if p.write then G:write(run.path("voronov.vtx")) end

local as_published = p.summands == 3
page.compare("vertices", as_published and 64513 or nil, #G)
page.compare("edges", as_published and 542592 or nil, G:edge_count())
page.compare("edges between the two copies", nil, G:edge_count() - 2 * M:edge_count())
page.compare("field", nil, G:field())
return page.finish()
