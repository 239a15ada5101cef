-- From two hexagons to a small 5-chromatic unit-distance graph.
--
-- As in Heule's paper, the graph has two parts that share the origin. The large part, cut from G2167, leaves few
-- patterns of colors on some contact points. The small part, turned by theta(4), can live with none of them.
-- So each part shrinks on its own, and any large part fits any small one.
local p = run.parameters{
  description = "Finds a small 5-chromatic unit-distance graph, and certifies it.",
  {"rounds", 2, "rounds of the search; with --time, as many more as fit", type = "integer"},
  {"width", 4, "attempts in a round; raise it for more than 4 cores", type = "integer"},
  {"effort", 4, "work for each stage of an attempt, in about seconds"},
}
assert(p.rounds >= 1 and p.width >= 2 and p.effort > 0, "rounds must be at least 1, width at least 2, effort above 0")
run.stopping() -- from here on, Ctrl-C still ends with a certified graph

local R = (sqrt(3) + sqrt(11)) / 6
local C13 = shapes.hexagon(1 / 3):union(shapes.hexagon(R):rotate(geom.turn(1 / 4)))
local G2167 = C13:minkowski_power(8):within(2)
local theta4, eta = geom.theta(4), geom.theta(3) ^ (1 / 2)
local turn, mirror = geom.rotation(geom.turn(1 / 3)), geom.reflection(point(0, 1))

-- The parts touch at the origin, at the paper's twelve points at distance 2, and at six more.
local twelve = graph.of{2 * eta, 2 / eta}:closure(geom.turn(1 / 6))
local six = graph.of{point(0, (3 * sqrt(11) + sqrt(3)) / 6), point(0, (3 * sqrt(11) - sqrt(3)) / 6)}:closure(turn)
local outer = twelve:union(six)
local contacts = outer:union{point(0, 0)}

local F4 = coloring.encode(G2167, 4)
local nineteen, patterns = coloring.patterns(F4, twelve), coloring.patterns(F4, contacts)
local F4plus = coloring.encode(G2167, 4, {blocked = nineteen})
run.log(("G2167 leaves %d patterns on the twelve points and %d on all contacts; F4+ has %d clauses")
  :format(#nineteen.rows, #patterns.rows, #F4plus))

-- A part has a start, a question whose answer must stay "no", and symmetries to search under, from many to none.
local large = {name = "large", pool = G2167, symmetries = {{turn, mirror}, {turn}, {mirror}, {}}}
function large.start() return trim.plain(F4plus, {rounds = 4}):restore():graph() end
function large.question(G) return coloring.encode(G:union(contacts), 4, {blocked = patterns}) end
function large.graph(F) return F:graph() end

local small = {name = "small", pool = shapes.P715():rotate(theta4)}
local turned_mirror = geom.reflection(point(0, 1) * theta4)
small.symmetries = {{turn, turned_mirror}, {turn}, {turned_mirror}, {}}
function small.start() return small.pool end
function small.question(G, level)
  local allowed = search.distinct_patterns(patterns, level <= 2 and turn or {})
  return coloring.encode(G:union(outer), 4, {allowed = allowed})
end
function small.graph(F) return F:graph():difference(outer) end

-- An attempt goes through some levels of symmetry. Large orbits move fast; small ones find the last savings.
local function attempt(plan)
  local part, best = plan.part, nil
  local G = plan.from or part.start()
  local trail = {#G}
  for _, level in ipairs(plan.levels) do
    G = part.graph(search.improve(part.question(G, level), {symmetry = part.symmetries[level], effort = p.effort}))
    trail[#trail+1] = level..":"..#G
    if not best or #G <= #best then best = G end
  end
  run.log(part.name, plan.kind, table.concat(trail, " "), #G:difference(part.pool))
  return best
end

local found = {[large] = {}, [small] = {}}
local function pick(part) return found[part][math.min(math.random(#found[part]), math.random(#found[part]))] end

local function plan_for(part, round, i)
  if #found[part] == 0 then return {part = part, levels = part == large and {1, 1} or {1, 2, 4}, kind="fresh"} end
  local r = math.random(6)
  if part == large and (round == 2 and i == 1 or r == 1) then return {part = part, from = -pick(part), levels = {1, 1, 3}, kind="flip"} end
  if r == 2 then return {part = part, from = pick(part):union(pick(part)), levels = {1, 3, 4}, kind="cross1"} end
  if r == 3 then return {part = part, from = pick(part):union(pick(part)), levels = {2, 4}, kind="cross2"} end
  if r == 4 then return {part = part, from = pick(part):union(pick(part)), levels = {3, 4}, kind="cross3"} end
  return {part = part, from = pick(part), levels = {r - 3, 4}, kind="polish"}
end

local function whole() return (found[large][1] or large.pool):union(found[small][1] or small.pool) end

local round = 0
repeat
  round = round + 1
  local plans = {}
  for i = 1, p.width do plans[i] = plan_for(i % 2 == 0 and small or large, round, i) end
  local results = run.map(attempt, plans, {interruptible = true, label = "round " .. round})
  for i, plan in ipairs(plans) do
    if results[i] then search.admit(found[plan.part], results[i], 8) end
  end
  run.best(whole())
until run.stopping() or round >= p.rounds and not run.more()
