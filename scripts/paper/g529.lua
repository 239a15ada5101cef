-- The paper's own route to a 5-chromatic graph (sections 6.2 and 6.3). `smallest` goes further, by other means.
--
-- One thing differs. A large part that only forces the 19 patterns on the twelve points may fit no small part, since
-- the parts also touch at six more. So our F4+ blocks the patterns on all eighteen, and any two parts then fit.
local p = run.parameters{
  description = "Trims, minimizes and symmetrizes G2167, adds a small part, and certifies the result.",
  {"rounds", 2, "of trimming and minimizing; with --time, as many as fit", type = "integer"},
  {"trims", 10, "iterations of TrimFormulaInteract in a round", type = "integer"},
  {"tries", 2, "runs of that algorithm in a round; raise it for more cores", type = "integer"},
  {"minimizations", 4, "of the best of those; 0 also leaves out the last reduction", type = "integer"},
  {"data", nil, "a clone of Heule's CNP-SAT, or a flat folder of its files: also recheck the published graphs"},
}
assert(p.rounds >= 1 and p.trims >= 1 and p.tries >= 1, "rounds, trims and tries must be at least 1")
assert(p.minimizations >= 0, "minimizations must be at least 0")
run.stopping() -- Ctrl-C from here on still ends with a certified graph
local experiment = require "experiment"
if p.data then run.script("paper/published", {data = p.data}) end
local page = experiment.page("g529", "The route to G529",
  "Trim, minimize many times, unite with the 120-degree copies, and repeat; then join the parts and reduce. " ..
  "The paper spent about 100,000 CPU hours on this. A size agrees if it is no larger than the paper's.")

local origin, turn, theta4 = point(0, 0), geom.turn(1/3), geom.theta(4)
local _, eighteen = experiment.contacts()
local large, small = parts.join(shapes.G2167(), shapes.P715():rotate(theta4), {contacts = eighteen:union{origin}})

-- The large part must leave no other patterns than G2167 does.
large.turn = turn
function large.trim(L) return trim.interact(parts.question(large, L), {rounds = p.trims}):restore():graph() end

-- The small part must rule those patterns out. The paper starts from S181, a published part closed under turns by
-- 60 degrees. We cut a part with that symmetry from theta4(P715), by deleting whole orbits.
small.turn = geom.turn(1/6)
function small.trim(S)
  if S ~= small.pool then return S end
  local hexagonal = {geom.rotation(small.turn), geom.reflection(theta4)}
  return parts.graph(small, (search.minimize(parts.question(small, S, turn), {symmetry = hexagonal})))
end

local rows, curves = {}, {}
local function advance(part, round)
  local start = part.last and part.last:closure(part.turn) or part.pool
  local trimmed = campaign.best_of(function() return part.trim(start) end, p.tries,
    {from = start, label = "trimming the " .. part.name .. " part"})
  local function minimize() return parts.graph(part, (search.minimize(parts.question(part, trimmed)))) end
  local G = campaign.best_of(minimize, p.minimizations,
    {from = trimmed, label = "minimizing the " .. part.name .. " part"})
  rows[#rows + 1] = {round, part.name, #start, #trimmed, #G}
  run.log(("round %d, %s part: %d, trimmed %d, minimized %d"):format(round, part.name, #start, #trimmed, #G))
  if not part.best or #G < #part.best then part.best = G end
  table.insert(curves[part.name].y, #part.best)

  -- After three rounds without progress the entire experiment starts again, as it did on the paper's cluster.
  if not part.last or #G < #part.last then part.idle = 0 else part.idle = part.idle + 1 end
  if not part.last or #G <= #part.last then part.last = G end
  if part.idle == 3 then part.last = nil end
end

curves.large, curves.small = {name = "large part", y = {}}, {name = "small part", y = {}}
for round in campaign.rounds(p.rounds) do
  advance(small, round)
  advance(large, round)
  run.best(large.best:union(small.best))
end

-- Reduce the union, unless a stop in the first round has left a part so large that this would take hours.
local G = large.best:union(small.best)
local joined, reduce = #G, p.minimizations > 0 and #G < 700
if reduce then
  G = run.map(function() return search.minimize(coloring.encode(G, 4)):graph() end, 1, {label = "reducing"})[1]
end
local certificate = run.finish(G, {colors = 4, critical = reduce})

local rest = coloring.color(G:without(origin), 4)
if rest.coloring then
  table.insert(rest.coloring, G:index(origin), 5)
  assert(coloring.check(G, rest.coloring, 5))
  page.figure("graph.svg", plot.graph(G, {coloring = rest.coloring}),
    ("Figure 11: a 5-chromatic graph of %d vertices. Only the origin has the fifth color, white."):format(#G))
end
page.figure("rounds.svg", plot.chart({curves.large, curves.small},
  {style = "scatter", x_label = "round", y_label = "vertices", y_min = 0}), "The smallest parts so far.")
page.data("rounds.csv", {"round", "part", "start", "trimmed", "minimized"}, rows)

local L, size = G:intersection(large.pool), {rule = "at most"}
page.compare("large part: vertices", 393, #L, size)
page.compare("large part with its 120-degree copies", 394, #L:closure(turn), size)
page.compare("small part: vertices", 137, #G - #L + 1, size)
page.compare("both parts, before the last reduction", nil, joined)
page.compare("vertices", 529, #G, size)
page.compare("edges", 2670, G:edge_count(), size)
page.compare("chromatic number", 5, certificate.chromatic_number)
page.compare("vertex-critical", true, not reduce and "unknown" or certificate.critical)
page.compare("only the origin needs the fifth color", true, experiment.is("sat", rest))
return page.finish()
