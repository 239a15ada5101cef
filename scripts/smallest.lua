-- From two hexagons to a small 5-chromatic unit-distance graph.
--
-- As in Heule's paper, the graph has two parts that share the origin. The large part, cut from G2167, leaves few
-- patterns of colors on some contact points. The small part, turned by theta(4), can live with none of them.
-- So each part shrinks on its own, and any large part fits any small one.
local p = run.parameters{
  description = "Finds a small 5-chromatic unit-distance graph, and certifies it.",
  {"rounds", 2, "rounds of the search; with --time, as many more as fit", type = "integer"},
  {"explore", 0, "further rounds of the kind that --time adds, to repeat such a run on any machine", type = "integer"},
  {"width", 4, "attempts in a round; raise it for more than 4 cores", type = "integer"},
  {"effort", 3, "work for each step of an attempt, in about seconds"},
}
assert(p.rounds >= 1 and p.width >= 2 and p.effort > 0, "rounds must be at least 1, width at least 2, effort above 0")
assert(p.explore >= 0, "explore cannot be negative")
run.stopping() -- from here on, Ctrl-C still ends with a certified graph

local R = (sqrt(3) + sqrt(11)) / 6
local C13 = shapes.hexagon(1 / 3):union(shapes.hexagon(R):rotate(geom.turn(1 / 4)))
local G2167 = C13:minkowski_power(8):within(2)
local theta4, turn = geom.theta(4), geom.turn(1 / 3)

-- The parts touch at the origin, at the paper's twelve points at distance 2, and at six more.
local twelve, eighteen = experiment.contacts()
local contacts = eighteen:union{point(0, 0)}
local F4 = coloring.encode(G2167, 4)
local nineteen, patterns = coloring.patterns(F4, twelve), coloring.patterns(F4, contacts)
local F4plus = coloring.encode(G2167, 4, {blocked = nineteen})
run.log(("G2167 leaves %d patterns on the twelve points and %d on all contacts; F4+ has %d clauses")
  :format(#nineteen.rows, #patterns.rows, #F4plus))

-- A part has a graph to start from, a question whose answer must stay "no", and routes for the search.
-- A step of a route improves the graph under a symmetry. Large orbits move fast; small ones find the last savings.
-- The step "flip" turns the graph by half a turn against its contacts, which leads to quite different graphs.
local large = {name = "large", pool = G2167, mirror = geom.reflection(point(0, 1))}
large.first = {"both", "both", "flip", "both"}
large.later = {{"flip", "both", "both", "turn"}, {"turn", "turn", "none"}, {"both", "turn", "none"}, {"mirror", "none"}}
function large.start() return trim.plain(F4plus, {rounds = 3}):restore():graph() end
function large.question(G) return coloring.encode(G:union(contacts), 4, {blocked = patterns}) end
function large.graph(F) return F:graph() end

local small = {name = "small", pool = shapes.P715():rotate(theta4), mirror = geom.reflection(point(0, 1) * theta4)}
small.first = {"both", "turn", "none"}
small.later = {{"none", "none"}, {"turn", "none"}, {"flip", "turn", "none"}}
function small.start() return small.pool end
function small.question(G, turning)
  return coloring.encode(G:union(eighteen), 4, {allowed = search.distinct_patterns(patterns, turning and turn or {})})
end
function small.graph(F) return F:graph():difference(eighteen) end

local function attempt(plan)
  local part, best = plan.part, plan.from
  local symmetries = {both = {turn, part.mirror}, turn = {turn}, mirror = {part.mirror}, none = {}}
  local G = plan.from or part.start()
  local trail = {#G}
  for i, step in ipairs(plan.route) do
    if step == "flip" then
      G = sat.solve(part.question(-G)).status == "unsat" and -G or G:union(-G)
    else
      local F = part.question(G, step == "both" or step == "turn")
      G = part.graph(search.improve(F, {symmetry = symmetries[step], effort = p.effort}))
      if not best or #G <= #best then best = G end
    end
    trail[i + 1] = step .. " " .. #G
  end
  run.log(part.name .. " part: " .. table.concat(trail, ", "))
  return best
end

local found = {[large] = {}, [small] = {}} -- the smallest few of each part

-- The first rounds go on from the best graph. Exploring ones also start afresh, or from a runner-up.
local function plan_for(part, round, number)
  local graphs, exploring = found[part], round > p.rounds
  if #graphs == 0 or exploring and math.random(2) == 1 and part == large then
    return {part = part, route = part.first}
  end
  local from = graphs[exploring and math.min(math.random(#graphs), math.random(#graphs)) or 1]
  return {part = part, from = from, route = part.later[(number + round - 3) % #part.later + 1]}
end

local function whole() return (found[large][1] or large.pool):union(found[small][1] or small.pool) end

local round = 0
repeat
  round = round + 1
  local plans = {}
  for i = 1, p.width do
    plans[i] = plan_for((i % 4 == 0 or i == p.width) and small or large, round, i)
  end
  local results = run.map(attempt, plans, {interruptible = true, label = "round " .. round})
  for i, plan in ipairs(plans) do
    if results[i] then search.admit(found[plan.part], results[i], 6) end
  end
  run.best(whole())
until run.stopping() or round >= p.rounds + p.explore and not run.more()

-- Each part is minimal for its own question, which seldom leaves a spare vertex in the whole.
local claim = {colors = 4, critical = #found[large] > 0 and #found[small] > 0}
if run.finish(whole(), claim).removable_vertex then
  run.finish(search.minimize(coloring.encode(whole(), 4)):graph(), claim)
end
