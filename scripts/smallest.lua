-- From two hexagons to a small 5-chromatic unit-distance graph.
--
-- As in Heule's paper, the graph has two parts that share the origin. The large part, cut from G2167, leaves few
-- patterns of colors on some contact points. The small part, turned by theta(4), can live with none of them.
-- So each part shrinks on its own, and any large part fits any small one.
local p = run.parameters{
  description = "Finds a small 5-chromatic unit-distance graph, and certifies it.",
  {"rounds", 3, "rounds of the search; with --time, as many as fit", type = "integer"},
  {"width", 4, "attempts in a round; raise it for more than 4 cores", type = "integer"},
  {"effort", 4, "work for each stage of an attempt, in about seconds"},
}
assert(p.rounds >= 1 and p.width >= 2 and p.effort > 0, "rounds must be at least 1, width at least 2, effort above 0")
run.stopping() -- Ctrl-C from here on still ends with a certified graph

local R = (sqrt(3) + sqrt(11)) / 6
local C13 = shapes.hexagon(1 / 3):union(shapes.hexagon(R):rotate(geom.turn(1 / 4)))
local G2167 = C13:minkowski_power(8):within(2)
local theta4, eta = geom.theta(4), geom.theta(3) ^ (1 / 2)
local turn, mirror = geom.rotation(geom.turn(1 / 3)), geom.reflection(point(0, 1))

-- The paper's twelve points at distance 2, and six more at which the two parts touch.
local twelve = graph.of{2 * eta, 2 / eta}:closure(geom.turn(1 / 6))
local six = graph.of{point(0, (3 * sqrt(11) + sqrt(3)) / 6), point(0, (3 * sqrt(11) - sqrt(3)) / 6)}:closure(turn)
local contacts = twelve:union(six)

local F4 = coloring.encode(G2167, 4)
local nineteen, patterns = coloring.patterns(F4, twelve), coloring.patterns(F4, contacts)
local F4plus = coloring.encode(G2167, 4, {blocked = nineteen})
run.log(("G2167 leaves %d patterns on the twelve points, and %d on all %d contact points; F4+ has %d clauses")
  :format(#nineteen.rows, #patterns.rows, #contacts, #F4plus))

-- A part has a start, a question whose answer must be "no", and symmetries to try, from many to none.
local large = {name = "large", whole = G2167, symmetries = {{turn, mirror}, {turn}, {}}}
function large.start() return trim.plain(F4plus, {rounds = 5, tries = 2}):restore():graph() end
function large.question(G) return coloring.encode(G:union(contacts), 4, {blocked = patterns}) end
function large.graph(F) return F:graph() end

local small = {name = "small", whole = shapes.P715():rotate(theta4)}
small.symmetries = {{turn, geom.reflection(point(0, 1) * theta4)}, {turn}, {}}
function small.start() return small.whole end
function small.question(G, symmetric)
  local allowed = search.distinct_patterns(patterns, symmetric and turn or {})
  return coloring.encode(G:union(contacts), 4, {allowed = allowed})
end
function small.graph(F) return F:graph():difference(contacts) end

-- An attempt goes down the symmetries from `level`. Orbits move fast; single vertices find the last savings.
local function attempt(plan)
  local part = plan.part
  local G = plan.from or part.start()
  local best
  for level = plan.level, plan.last do
    local symmetry = part.symmetries[level]
    G = part.graph(search.improve(part.question(G, #symmetry > 0), {symmetry = symmetry, effort = p.effort}))
    if not best or #G <= #best then best = G end
  end
  return best
end

local function pick(found) return found[math.min(math.random(#found), math.random(#found))] end

local function plan_for(part, round)
  local found = part.found
  if #found == 0 or round > p.rounds and math.random(5) == 1 then return {part = part, level = 1, last = 2} end
  if round <= p.rounds then return {part = part, from = found[1], level = round == 2 and 2 or 3, last = 3} end
  return {part = part, from = pick(found):union(pick(found)), level = math.random(3), last = 3}
end

local function whole() return (large.found[1] or large.whole):union(small.found[1] or small.whole) end

large.found, small.found = {}, {}
local round = 0
repeat
  round = round + 1
  local plans = {}
  for i = 1, p.width do plans[i] = plan_for(i % 2 == 0 and (round > 1 or i == 2) and small or large, round) end
  local results = run.map(attempt, plans, {interruptible = true, label = "round " .. round})
  for i, plan in ipairs(plans) do
    if results[i] then
      run.log(plan.part.name, plan.from and #plan.from, plan.level, #results[i])
      search.admit(plan.part.found, results[i], 8) end
  end
  run.best(whole())
until run.stopping() or round >= p.rounds and not run.more()

local G = whole()
local certificate = run.finish(G, {colors = 4, critical = true})
