-- The paper's closing experiment: does a graph of 100,000 vertices need a sixth color? (section 7)
local p = run.parameters{
  description = "Builds a graph of about 100,000 vertices, and looks for a 5-coloring.",
  {"summands", 13, "copies of C13 in the sum: 13 give 100,465 vertices, 8 give 15,985", type = "integer"},
  {"moves", 3000000, "budget of the local search", type = "integer"},
  {"conflicts", 10000, "budget of the solver", type = "integer"},
}
assert(p.summands >= 1 and p.moves >= 1 and p.conflicts >= 1, "summands, moves and conflicts must be at least 1")
local experiment = require "experiment"
local page = experiment.page("six-colors", "Six colors?",
  "The paper does not say which large graphs it tried. Ours is a sum X of copies of C13, united with its image " ..
  "under θ₄. Local search and the solver each try it blindly, and then with the vertical lines of G2167 as a hint.")

local theta4 = geom.theta(4)
local X = shapes.C13():minkowski_power(p.summands)
local G = X:union(X:rotate(theta4))

-- The hint: a 4-coloring of X with one color on each vertical line. Two lines clash if a unit vector joins them.
local function by_lines()
  local xs, clashes = {}, {}
  for v, q in ipairs(X:points()) do xs[v] = q:x() end
  local lines = graph.of(xs)
  for _, step in ipairs(X:unit_vectors():points()) do
    for i, x in ipairs(lines:points()) do
      local j = lines:index(x + step:x())
      if j then clashes[#clashes + 1] = {i, j} end
    end
  end
  local colors = coloring.color(graph.from_edges(#lines, clashes), 4, {engine = "cdcl", budget = p.conflicts}).coloring
  return colors and function(v) return colors[lines:index(xs[v])] end
end

-- Both copies of X take that coloring. Only the ends of the edges between them are left to the search.
local function with_hint()
  local color_of, fixed = by_lines(), {}
  if not color_of then return {status = "unknown"} end
  local function fix(copy)
    local degrees, degrees_in_X = G:degrees(), X:degrees()
    for v, u in ipairs(G:indices(copy)) do
      if degrees[u] == degrees_in_X[v] then fixed[#fixed + 1] = {u, color_of(v)} end
    end
  end
  fix(X)
  fix(X:rotate(theta4))
  local answer = coloring.color(G, 5, {engine = "tabu", budget = p.moves, fixed = fixed})
  return {status = answer.coloring and "sat" or "unknown", coloring = answer.coloring} -- the hint may be at fault
end

local function blindly(engine, budget)
  local answer = coloring.color(G, 5, {engine = engine, budget = budget, proof = true})
  return {status = answer.status, coloring = answer.coloring, conflicts = answer.conflicts}
end

local attempts = {
  {"local search", function() return blindly("tabu", p.moves) end},
  {"the solver", function() return blindly("cdcl", p.conflicts) end},
  {"both, with the hint", with_hint},
}
local answers = run.map(function(attempt) return attempt[2]() end, attempts, {label = "attempts"})

page.compare("vertices", 100000, #G, {rule = "within a tenth"})
page.compare("edges", nil, G:edge_count())
page.compare("holds G2167 ∪ θ₄(P715), which needs 5 colors", nil,
  G:contains(shapes.G2167():union(shapes.P715():rotate(theta4))))

local rows, decided = {}, {status = "unknown"}
for i, answer in ipairs(answers) do
  rows[i] = {attempts[i][1], #G, G:edge_count(), answer.status, answer.conflicts or ""}
  page.compare("5-colored by " .. attempts[i][1], nil, experiment.is("sat", answer),
    {detail = answer.conflicts and answer.conflicts .. " edges left within a color"})
  if answer.status ~= "unknown" then decided = answer end
end
page.compare("5-colorable", true, experiment.is("sat", decided))
page.data("attempts.csv", {"method", "vertices", "edges", "status", "edges_within_a_color"}, rows)

if decided.coloring then
  assert(coloring.check(G, decided.coloring, 5))
  local colors = {}
  for v, color in ipairs(decided.coloring) do colors[v] = {v, color} end
  page.data("coloring.csv", {"vertex", "color"}, colors)
  G:write(run.path "six-colors-graph.vtx.gz")
end
page.figure("graph.png", plot.graph(G, {coloring = decided.coloring, edges = false}),
  decided.coloring and "A 5-coloring of the graph, without its edges." or "The points of the graph.")
return page.finish()
