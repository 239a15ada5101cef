-- The paper's statements on G553, L393, the small parts and G529, rechecked on Heule's files (sections 6.2 and 6.3).
-- `paper/g529 data=DIR` runs this first.
local p = run.parameters{
  description = "Rechecks what the paper says of the published graphs.",
  {"data", nil, "a clone of github.com/marijnheule/CNP-SAT, or a flat folder of its files", required = true},
}
local experiment = require "experiment"

local function find(folder, name)
  for _, path in ipairs{p.data .. "/" .. folder .. "/" .. name, p.data .. "/" .. name} do
    local file = io.open(path)
    if file then return file:close() and path end
  end
end

local function read(name)
  return graph.read(find("vtx", name) or error(("%s has neither vtx/%s nor %s"):format(p.data, name, name), 0))
end

-- The large part lies in the field of G2167. The small part is the origin and the points that need sqrt(5).
local origin, field = point(0, 0), graph.of{point(sqrt(3), sqrt(11))}
local function parts(G)
  local large = G:filter(function(q) return field:union{q}:field() == field:field() end)
  return large, G:difference(large):union{origin}
end

local G553, G529 = read "553.vtx", read "529.vtx"
local L420, S134 = parts(G553)
local L393, S137 = parts(G529)
local S181 = S134:closure(geom.turn(1/6))
local page = experiment.page("published", "The published graphs", "Edges are found anew from the exact points.")

local function patterns_of(L)
  local rows = coloring.patterns(coloring.encode(L, 4), (experiment.contacts())).rows
  for i, row in ipairs(rows) do rows[i] = table.concat(row) end
  return rows
end

local function certify(G, critical)
  local found = coloring.certify(G, nil, {critical = critical})
  return {chromatic_number = found.chromatic_number, critical = found.critical}
end

local nineteen, of420, of393, with134, with181, found553, found529 = unpack(run.map(function(ask) return ask() end, {
  function() return patterns_of(shapes.G2167()) end,
  function() return patterns_of(L420) end,
  function() return patterns_of(L393) end,
  function() return coloring.color(L393:union(S134), 4) end,
  function() return certify(L393:union(S181), false) end,
  function() return certify(G553, false) end,
  function() return certify(G529, true) end,
}, {label = "published graphs"}))

local function compare_patterns(name, rows)
  page.compare(name .. ": patterns on the twelve points", 19, #rows)
  page.compare(name .. ": they are those of G2167", true, table.concat(rows, " ") == table.concat(nineteen, " "))
end

page.compare("G553: vertices", 553, #G553)
page.compare("G553: edges", 2720, G553:edge_count())
page.compare("G553: chromatic number", 5, found553.chromatic_number)
page.compare("G553: large part", 420, #L420)
page.compare("G553: small part", 134, #S134)
compare_patterns("L420", of420)
page.compare("L393: vertices", 393, #L393)
page.compare("L393: lies in G2167", true, shapes.G2167():contains(L393))
page.compare("L393 with its 120-degree copies: vertices", 394, #L393:closure(geom.turn(1/3)))
compare_patterns("L393", of393)
page.compare("L393 ∪ S134: 4-colorable", true, experiment.is("sat", with134))
page.compare("S134 with its 60-degree copies: vertices", 181, #S181)
page.compare("L393 ∪ S181: chromatic number", 5, with181.chromatic_number, {detail = #L393:union(S181) .. " vertices"})
page.compare("G529: small part", 137, #S137)
page.compare("G529: the small part lies in S181, up to a reflection", true,
  S181:contains(S137) or S181:reflect(geom.theta(4)):contains(S137))
page.compare("G529: vertices", 529, #G529)
page.compare("G529: edges", 2670, G529:edge_count())
page.compare("G529: chromatic number", 5, found529.chromatic_number)
page.compare("G529: vertex-critical", true, found529.critical)
page.compare("G529: vertices that 120 degrees take to vertices", nil, #G529:intersection(G529:rotate(geom.turn(1/3))))

local drat = find("proof", "529-4-sbp.drat")
if drat then -- it fixes the colors of the mirror image of the paper's triangle
  local F = coloring.encode(G529, 4, {symmetry_breaking = {origin, point(1, 0), point(1/2, -sqrt(3)/2)}})
  page.compare("G529: the published proof holds", true, (proof.check(proof.read(drat), F)))
end

local rows = {}
for i, case in ipairs{
  {"G553", G553}, {"L420", L420}, {"S134", S134}, {"S181", S181}, {"G529", G529}, {"L393", L393}, {"S137", S137},
} do
  rows[i] = {case[1], #case[2], case[2]:edge_count()}
end
page.data("graphs.csv", {"graph", "vertices", "edges"}, rows)
page.figure("G529.svg", plot.graph(G529, {parts = {{name = "L393", vertices = L393}, {name = "S137", vertices = S137}},
  legend = true}), "Heule's G529 and its two parts.")
return page.finish()
