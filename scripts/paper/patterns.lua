-- Sums of two hexagons, and the patterns in their colorings (section 5 of the paper).
run.parameters{description = "Counts, colors and draws the sums of hexagons that led to G2167."}
local experiment = require "experiment"
local page = experiment.page("patterns", "Sums of hexagons",
  "T is the sum of three hexagons H of radius 1/3. H' has radius (√3 + √11)/6, and is turned by 90 degrees. " ..
  "The paper prints the counts of the first two sums; those of the others come from a separate computation.")

local H = shapes.hexagon(1/3)
local H_ = shapes.hexagon((sqrt(3) + sqrt(11)) / 6):rotate(geom.turn(1/4))
local T = H + H + H

local sums = {
  {name = "T", G = T, vertices = 37, edges = 48, colors = 3, figure = 5},
  {name = "T ⊕ H'", G = T + H_, vertices = 259, edges = 1056, colors = 4, figure = 5},
  {name = "T ⊕ H' ⊕ H'", G = T + H_ + H_, vertices = 703, edges = 3864, colors = 4, figure = 6, cluster = true},
  {name = "T ⊕ H' ⊕ H' ⊕ H'", G = T + H_ + H_ + H_, vertices = 1369, edges = 8472, colors = 4, figure = 7,
   cluster = false},
}

-- The paper sees clusters of one color, about 1 wide, in the third sum and none in the fourth. It does not define
-- them. We ask for a coloring in which the seven points of H, a cluster 2/3 wide, have one color.
local function clustered(G)
  local same = {}
  for i = 2, #H do same[i - 1] = {H[1], H[i]} end
  local F = coloring.encode(G, 4, {same = same})
  local answer = sat.solve(F, {conflicts = 1000000})
  return {status = answer.status, coloring = answer.model and F:decode(answer.model)}
end

local results = run.map(function(sum)
  local found = coloring.certify(sum.G)
  local cluster = sum.cluster ~= nil and clustered(sum.G)
  return {colors = found.chromatic_number, coloring = cluster and cluster.coloring or found.coloring, cluster = cluster}
end, sums, {label = "sums"})

local rows = {}
for i, sum in ipairs(sums) do
  local G, found = sum.G, results[i]
  rows[i] = {sum.name, #G, G:edge_count(), found.colors}
  page.compare(sum.name .. ": vertices", sum.vertices, #G)
  page.compare(sum.name .. ": edges", sum.edges, G:edge_count())
  page.compare(sum.name .. ": chromatic number", sum.colors, found.colors)
  if found.cluster then
    page.compare(sum.name .. ": a cluster at the origin", sum.cluster, experiment.is("sat", found.cluster))
  end
  page.figure(#G .. ".svg", plot.graph(G, {title = sum.name, coloring = found.coloring}),
    ("Figure %d: a %d-coloring of %s."):format(sum.figure, found.colors, sum.name))
end

local inside = 0
for _, center in ipairs(H_:points()) do inside = inside + (T + center):edge_count() end
page.compare("T ⊕ H': edges between the seven grids", 720, (T + H_):edge_count() - inside)

local longest = exact.number(0)
for _, difference in ipairs((T + -T):points()) do
  if difference:abs_squared() > longest then longest = difference:abs_squared() end
end
page.compare("T: diameter", "1", tostring(sqrt(longest)), {detail = "its radius is " .. tostring(sqrt(longest) / 2)})

page.data("sums.csv", {"graph", "vertices", "edges", "chromatic_number"}, rows)
return page.finish()
