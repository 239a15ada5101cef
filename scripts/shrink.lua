-- Makes any graph that cannot be colored smaller and vertex-critical.
--
-- With coordinates it may add symmetric images and nearby points; without, it only deletes vertices.
-- A graph of loosely joined pieces is shrunk piece by piece, which is far quicker than as a whole.
local p = run.parameters{
  description = "Makes a graph that cannot be colored smaller and vertex-critical, and certifies the result.",
  {"graph", nil, "a graph file, in any format", required = true},
  {"colors", 4, "the number of colors that do not suffice", type = "integer"},
  {"rounds", 4, "rounds of the search; with --time, as many as fit", type = "integer"},
  {"width", 2, "attempts on each piece in a round", type = "integer"},
  {"effort", 4, "work for each stage of an attempt, in about seconds"},
  {"critical", true, "make the result vertex-critical, which asks about each vertex and is slow for a hard graph"},
}
assert(p.width >= 1 and p.effort > 0, "width must be at least 1, and effort above 0")
run.stopping() -- from here on, Ctrl-C still ends with a certified graph

local MOST_CONTACTS, MOST_PATTERNS = 40, 1000

local G = graph.read(p.graph)
if coloring.color(G, p.colors, {engine = "tabu", budget = 100000}).status == "sat" then
  error(("%s can be colored with %d colors"):format(p.graph, p.colors), 0)
end

local function contacts_of(piece)
  local degrees = piece:degrees()
  return piece:filter(function(q) return G:degree(q) > degrees[piece:index(q)] end)
end

local function patterns_of(piece)
  local contacts = contacts_of(piece)
  if #contacts > MOST_CONTACTS then return nil end
  local few, patterns = pcall(coloring.patterns, coloring.encode(piece, p.colors), contacts, {limit = MOST_PATTERNS})
  return few and patterns or nil
end

-- Returns questions whose graphs can shrink independently, and the vertices that are in none of them.
-- A piece with few patterns on its contacts must not gain any. One other piece must rule out those of the rest.
local function split()
  local pieces, questions, rest = {}, {}, G
  for _, vertices in ipairs(G:has_points() and search.pieces(G) or {}) do
    if #vertices >= #G / 10 and #vertices <= #G * 0.9 then pieces[#pieces + 1] = G:subgraph(vertices) end
  end
  local patterns, loose = run.map(patterns_of, pieces, {interruptible = true, label = "pieces"}), nil
  for i, piece in ipairs(pieces) do
    if patterns[i] then
      questions[#questions + 1] = coloring.encode(piece, p.colors, {blocked = patterns[i]})
      rest = rest:difference(piece)
    end
    loose = loose or not patterns[i] and i
  end
  if #questions == 0 then return {coloring.encode(G, p.colors)} end
  if loose then
    local others = G:difference(pieces[loose])
    for i, piece in ipairs(pieces) do others = i == loose and others or others:union(piece) end
    local allowed = patterns_of(others)
    if allowed then
      local joined = pieces[loose]:union(allowed.on)
      questions[#questions + 1] = coloring.encode(joined, p.colors, {allowed = search.distinct_patterns(allowed)})
      rest = rest:difference(pieces[loose]:difference(others))
    end
  end
  return questions, rest
end

-- Returns generators for a chain of groups about the busiest vertex, from large to trivial, that H nearly has.
local function symmetries_of(H)
  if not H:has_points() then return {false} end
  local degrees, center = H:degrees(), 1
  for v = 1, #H do center = degrees[v] > degrees[center] and v or center end
  local near, chain, order = H:near_symmetries{about = H[center], share = 0.6}, {{}}, 1
  for i = 2, #near do
    local generators = {near[i].isometry, unpack(chain[1])}
    local finite, group = pcall(geom.group, generators)
    if finite and #group > order and math.random(4) > 1 then
      table.insert(chain, 1, generators)
      order = #group
    end
  end
  return chain
end

local function attempt(F)
  local best = F:graph()
  if not best:has_points() or #best > 2000 then F = trim.plain(F, {rounds = 5}):restore() end
  for _, symmetry in ipairs(symmetries_of(F:graph())) do
    F = search.improve(F, {symmetry = symmetry or nil, effort = p.effort})
    if #F:graph() <= #best then best = F:graph() end
  end
  return best
end

G = G:core(p.colors)
run.best(G)
local round = 0
while not run.stopping() and (round < p.rounds or run.more()) do
  round = round + 1
  local questions, smaller = split()
  local tasks = {}
  for i = 1, #questions * p.width do tasks[i] = questions[(i - 1) % #questions + 1] end
  local results = run.map(attempt, tasks, {interruptible = true, label = "round " .. round})
  for i, F in ipairs(questions) do
    local best = F:graph()
    for j = i, #tasks, #questions do
      if results[j] and #results[j] <= #best then best = results[j] end
    end
    smaller = smaller and smaller:union(best) or best
  end
  if #smaller <= #G then G = smaller:core(p.colors) end
  run.best(G)
  if not G:has_points() then break end
end

local claim = {colors = p.colors, critical = p.critical}
if run.finish(G, claim).removable_vertex then
  run.finish(search.minimize(coloring.encode(G, p.colors)):graph(), claim)
end
