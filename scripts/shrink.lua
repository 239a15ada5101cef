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
  {"effort", 3, "work for each stage of an attempt, in about seconds"},
  {"critical", true, "make the result vertex-critical, which asks about each vertex and is slow for a hard graph"},
}
assert(p.width >= 1 and p.effort > 0, "width must be at least 1, and effort above 0")
run.stopping() -- from here on, Ctrl-C still ends with a certified graph

local MOST_CONTACTS, MOST_PATTERNS = 40, 1000

local G = graph.read(p.graph)
if coloring.color(G, p.colors, {engine = "tabu", budget = 100000}).status == "sat" then
  error(("%s can be colored with %d colors"):format(p.graph, p.colors), 0)
end

-- Returns generators for a chain of groups that H nearly has, from the largest to the trivial one.
-- They map the contacts, if any, to each other.
local function symmetries_of(H, contacts)
  local center = H[1]
  for _, q in ipairs(H:intersection(G):points()) do
    if not G:contains(center) or G:degree(q) > G:degree(center) then center = q end
  end
  local near, chain, order = H:near_symmetries{about = center, share = 0.5}, {{}}, 1
  for i = 2, #near do
    local generators = {near[i].isometry, unpack(chain[1])}
    local finite, group = pcall(geom.group, generators)
    if finite and #group > order and (not contacts or contacts:map(generators[1]) == contacts) then
      table.insert(chain, 1, generators)
      order = #group
    end
  end
  return chain
end

-- Returns the patterns that a piece leaves on its contacts with the rest, if they are few.
local function patterns_of(piece)
  local contacts = piece:filter(function(q, v) return G:degree(q) > piece:degree(v) end)
  if #contacts > MOST_CONTACTS then return nil end
  local few, patterns = pcall(coloring.patterns, coloring.encode(piece, p.colors), contacts, {limit = MOST_PATTERNS})
  return few and patterns or nil
end

local function without_contacts(patterns, dropped)
  local function rest_of(list)
    local rest = {}
    for i, q in ipairs(patterns.on) do
      if not dropped:contains(q) then rest[#rest + 1] = list[i] end
    end
    return rest
  end
  local rows = {}
  for i, row in ipairs(patterns.rows) do rows[i] = rest_of(row) end
  return {on = rest_of(patterns.on), clique = patterns.clique, rows = rows}
end

-- The other side of a piece must rule out its patterns. Made symmetric, it may do with fewer contacts, and each
-- contact less is a freedom for the piece. Returns the patterns on those that are needed, and the other side's formula.
local function fit(piece, patterns)
  local other = G:difference(piece)
  other = other:closure(symmetries_of(other:union(patterns.on))[1]):difference(piece)
  local function question(allowed)
    return coloring.encode(other:union(allowed.on), p.colors, {allowed = search.distinct_patterns(allowed)})
  end
  local contacts, chain = graph.of(patterns.on), symmetries_of(piece)
  local orbits = contacts:orbits(chain[math.max(#chain - 1, 1)])
  table.sort(orbits, function(a, b) return #a < #b end) -- broken orbits go first
  for _, orbit in ipairs(orbits) do
    local fewer = without_contacts(patterns, contacts:subgraph(orbit))
    if sat.solve(question(fewer), {conflicts = 100000}).status == "unsat" then patterns = fewer end
  end
  return {F = question(patterns), patterns = patterns}
end

-- Returns questions whose graphs can shrink independently, and the vertices that are in none of them.
-- A piece with few patterns on its contacts may change freely as long as it gains none.
local function split()
  local pieces, tight = {}, {}
  for _, vertices in ipairs(G:has_points() and search.pieces(G) or {}) do
    if #vertices >= #G / 10 and #vertices <= #G * 0.9 then pieces[#pieces + 1] = G:subgraph(vertices) end
  end
  local patterns = run.map(patterns_of, pieces, {label = "pieces"})
  for i, piece in ipairs(pieces) do
    if patterns[i] then tight[#tight + 1] = {piece = piece, patterns = patterns[i]} end
  end
  if #tight == 0 then return {{F = coloring.encode(G, p.colors)}} end
  local questions, rest = {}, G
  if #tight == 1 then
    local other = fit(tight[1].piece, tight[1].patterns)
    tight[1].patterns, questions[1], rest = other.patterns, other, tight[1].piece
  end
  for _, t in ipairs(tight) do
    questions[#questions + 1] = {F = coloring.encode(t.piece, p.colors, {blocked = t.patterns}), patterns = t.patterns}
    rest = rest:difference(t.piece)
  end
  return questions, rest
end

local function attempt(question)
  local F, best = question.F, question.F:graph()
  if not best:has_points() or #best > 2000 then F = trim.plain(F, {rounds = 5}):restore() end
  if not best:has_points() then return search.minimize(F):graph() end
  local trail = {#best}
  for i, symmetry in ipairs(symmetries_of(F:graph(), question.patterns and graph.of(question.patterns.on))) do
    F = search.improve(F, {symmetry = symmetry, effort = p.effort})
    if #F:graph() <= #best then best = F:graph() end
    trail[i + 1] = ("%d in orbits of %d"):format(#F:graph(), #geom.group(symmetry))
  end
  run.log(table.concat(trail, ", "))
  return best
end

G = G:core(p.colors)
run.best(G)
local smallest, round = G, 0
while not run.stopping() and (round < p.rounds or run.more()) do
  round = round + 1
  local questions, joined = split()
  local tasks = {}
  for i = 1, #questions * p.width do tasks[i] = questions[(i - 1) % #questions + 1] end
  local results = run.map(attempt, tasks, {interruptible = true, label = "round " .. round})
  for i, question in ipairs(questions) do
    local best = question.F:graph()
    for j = i, #tasks, #questions do
      if results[j] and #results[j] <= #best then best = results[j] end
    end
    joined = joined and joined:union(best) or best
  end
  G = joined:core(p.colors) -- it may have grown, by becoming more symmetric
  if #G <= #smallest then smallest = G end
  run.best(smallest)
  if not G:has_points() then break end
end

local claim = {colors = p.colors, critical = p.critical}
if run.finish(smallest, claim).removable_vertex then
  run.finish(search.minimize(coloring.encode(smallest, p.colors)):graph(), claim)
end
