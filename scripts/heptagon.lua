-- Haugland's 126 unit vectors and their sums, in Q(zeta(21)): the field of deNeve's 440-vertex graph.
local p = run.parameters{
  description = "Builds, colors and draws the sums of the 126 unit vectors of the heptagon family.",
  {"summands", 2, "the largest sum to build; 3 gives some 300,000 vertices", type = "integer"},
  {"budget", 20000, "the solver's conflicts for each question; local search gets 100 moves for each", type = "integer"},
  {"graph", nil, "deNeve's G440.k21, to see how it lies in these sums"},
}
assert(p.summands >= 1 and p.budget >= 1, "summands and budget must be at least 1")
local experiment = require "experiment"
local page = experiment.page("heptagon", "The heptagon family",
  "The 42nd roots of unity times 1, u and the conjugate of u. With the origin they make S; its sums follow.")
local G440 = p.graph and graph.read(p.graph)

local third, seventh = geom.turn(1/3), geom.turn(1/7)
local u = third / (seventh - seventh ^ -1) - third ^ 2 / (seventh ^ 2 - seventh ^ -2)
local vectors = graph.of{1, u, u:conjugate()}:closure(geom.turn(1/42))
local S = graph.of{0}:union(vectors)

page.compare("vectors", 126, #vectors)
page.compare("of length exactly 1", 126, #vectors:circle(1))
page.compare("field", "Q(zeta(21))", vectors:field())

-- Bounds on the chromatic number: colors are added until a coloring turns up, or 7 are reached.
local sums = run.map(function(n)
  local G, least = S:minkowski_power(n), 1
  for colors = 1, 7 do
    local answer = coloring.color(G, colors, {engine = "cdcl", budget = p.budget, proof = true})
    if answer.status == "unknown" then
      answer = coloring.color(G, colors, {engine = "tabu", budget = 100 * p.budget})
    end
    if answer.coloring then return {least = least, most = colors, coloring = answer.coloring} end
    if answer.status == "unsat" then least = colors + 1 end
  end
  return {least = least, most = 7} -- which suffice for the whole plane
end, p.summands, {label = "sums"})

local rows = {}
for n, found in ipairs(sums) do
  local G, name = S:minkowski_power(n), "S" .. (" ⊕ S"):rep(n - 1)
  rows[n] = {n, #G, G:edge_count(), found.least, found.most}
  page.compare(name .. ": vertices", nil, #G)
  page.compare(name .. ": edges", nil, G:edge_count())
  page.compare(name .. ": chromatic number", nil, found.least == found.most and found.most or "unknown",
    {detail = found.least < found.most and ("from %d to %d"):format(found.least, found.most)})
  page.figure(n .. (n == 1 and ".svg" or ".png"), plot.graph(G, {coloring = found.coloring, edges = n == 1}),
    found.coloring and ("A %d-coloring of %s."):format(found.most, name) or name)
end
page.data("sums.csv", {"summands", "vertices", "edges", "colors_at_least", "colors_at_most"}, rows)

if G440 then
  local steps = G440:unit_vectors()
  page.compare("G440: vertices", 440, #G440)
  page.compare("G440: edges", 2099, G440:edge_count())
  page.compare("G440: vectors that it uses", 98, #steps:intersection(vectors))
  page.compare("G440: uses no others", true, vectors:contains(steps))
  page.compare("G440: lies in S ⊕ S ⊕ S", true, S:minkowski_power(3):contains(G440))
  page.figure("G440.svg", plot.graph(G440), "DeNeve's graph.")
end
return page.finish()
