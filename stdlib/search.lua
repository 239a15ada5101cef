--- Shrinks graphs that cannot be colored, by deleting vertices and by trading them for other points.
--- Each function takes an unsatisfiable formula from coloring.encode, with any colors and constraints, or a core of
--- one, and returns the formula of a subgraph that cannot be colored either: call :graph() on it.
--- For a graph without coordinates, the second result of :graph() lists the vertices by their original numbers.
--- Random choices come from math.random.
local check = require "check"
local search = {}

local FAVORED_DEGREE = 1e6

local function settle(F, options, defaults)
  if not check.argument("F", F, "Formula"):graph() then error("the formula must come from coloring.encode", 3) end
  defaults.symmetry, defaults.conflicts = false, defaults.conflicts or false
  local o = check.options(options, defaults)
  check.argument("symmetry", o.symmetry or nil, "Isometry|Isometry[]|nil")
  check.argument("pool", o.pool or nil, "Graph|nil")
  check.argument("optional", o.optional or nil, "Graph|nil")
  check.argument("steps", o.steps or nil, "integer(0..)|nil")
  o.conflicts = check.argument("conflicts", o.conflicts or nil, "integer(1..)|nil")
  return o
end

local function lookup(list)
  local has = {}
  for _, item in ipairs(list) do has[item] = true end
  return has
end

local function joined(a, b)
  local list = {unpack(a)}
  for _, item in ipairs(b) do list[#list + 1] = item end
  return list
end

-- An arena is where a search moves: an oracle on the orbits of the graph and of the points that may come in.
-- Vertices that a constraint names are in no orbit, and so stay, unless only single vertices are deleted
-- or they are optional.
local function arena_of(F, o, adding)
  local G, present = F:graph()
  local kept, optional, orbits = {}, {}, nil
  if o.symmetry or adding and G:has_points() then
    local symmetry = o.symmetry or {}
    local named = F:on(G):constrained()
    local body = G:without(named):closure(symmetry):union(G)
    local pool = o.pool and o.pool:with_distances(G:distances()) -- it only offers points
    local all = adding and body:union(pool or body:nearby(o.nearby):closure(symmetry)) or body
    F, present, orbits = F:on(all), all:indices(body), all:orbits(symmetry)
    kept, optional = lookup(all:indices(G:subgraph(named))), o.optional and lookup(all:indices(o.optional)) or {}
  end
  if not orbits then return {oracle = coloring.oracle(F), abstract = not G:has_points() and F}, present end

  local groups, favored, set, is_present = {}, {}, {}, lookup(present)
  for _, orbit in ipairs(orbits) do
    local group, touched = {}, false
    for _, v in ipairs(orbit) do
      if optional[v] or not kept[v] then group[#group + 1], touched = v, touched or is_present[v] end
    end
    if #group > 0 then
      groups[#groups + 1] = group
      favored[#groups] = optional[group[1]]
    end
    if touched then set[#set + 1] = #groups end
  end
  return {oracle = coloring.oracle(F, groups), groups = groups, favored = favored}, set
end

-- The vertices of an abstract graph are known only by their numbers, so they keep them.
local function formula_of(arena, set)
  return arena.abstract and arena.abstract:among(set) or arena.oracle:formula(set)
end

-- Sorts groups by their neighbors in a set, plus noise: the fewest first, or for sign = -1 the most.
-- An optional vertex counts as having the most, since its constraints stand for neighbors that are not in the graph.
local function by_degree(arena, groups, set, sign, noise)
  local degrees, keys, sorted, favored = arena.oracle:degrees(set), {}, {}, arena.favored or {}
  for i, g in ipairs(groups) do
    keys[g], sorted[i] = sign * (favored[g] and FAVORED_DEGREE or degrees[g]) + noise * math.random(), g
  end
  table.sort(sorted, function(g, h) return keys[g] < keys[h] end)
  return sorted
end

-- Picks absent groups with many neighbors in the set.
local function candidates(arena, set, count)
  local has, absent = lookup(set), {}
  for g = 1, #(arena.groups or {}) do
    if not has[g] then absent[#absent + 1] = g end
  end
  absent = by_degree(arena, absent, set, -1, 4)
  return {unpack(absent, 1, math.min(count, #absent))}
end

-- The destructive method: drops each group in turn if the rest still cannot be colored.
local function reduce(oracle, order, o)
  local set, has, minimal = order, lookup(order), true
  for done, g in ipairs(order) do
    if has[g] then
      local status, core = oracle:test(set, {without = g, conflicts = o.conflicts})
      if core then set, has = core, lookup(core) end
      minimal = minimal and status ~= "unknown"
    end
    if o.label then run.progress(o.label, done, #order) end
  end
  return set, minimal
end

local function start(F, o, adding)
  local arena, set = arena_of(F, o, adding)
  local reduced, minimal = reduce(arena.oracle, by_degree(arena, set, set, 1, o.noise), o)
  if #reduced == #set and arena.oracle:test(set) == "sat" then
    error("the graph can be colored, so no part of it is worth keeping", 3)
  end
  return arena, reduced, minimal
end

--- Deletes vertices, those of low degree first, until each one that is left is needed: the destructive method.
--- With a symmetry, it first adds the graph's images and then deletes whole orbits. A larger noise makes the order
--- more random. With a budget of conflicts for each question, the result may fall short of minimal.
--- ```lua
--- local F, minimal = search.minimize(coloring.encode(shapes.moser():union(shapes.hexagon(1)), 3))
--- print(#F:graph(), minimal) --> 7  true
--- ```
---@param F Formula
---@param options? {symmetry?: Isometry|Isometry[], noise?: number, conflicts?: integer} noise is 3 by default
---@return Formula
---@return boolean minimal
function search.minimize(F, options)
  local o = settle(F, options, {noise = 3})
  o.label = "minimizing"
  local arena, set, minimal = start(F, o, false)
  return formula_of(arena, set), minimal
end

-- Repeats step(arena, set), which returns the next set, and keeps the smallest.
local function walk(F, o, step)
  local arena, set = start(F, o, true)
  local oracle, best, steps = arena.oracle, set, 0
  local limit = oracle:work() + o.effort
  while arena.groups and #set < #arena.groups and oracle:work() < limit and steps < (o.steps or math.huge) do
    set, steps = step(arena, set), steps + 1
    if oracle:size(set) <= oracle:size(best) then best = set end
  end
  return formula_of(arena, (reduce(oracle, best, o)))
end

--- Adds a few orbits with many neighbors in the graph and reduces again, old orbits first, over and over.
--- A result that is no larger is kept, and one time in five so is one that is an orbit larger.
--- New points come from the pool, or else are those with at least `nearby` neighbors in the graph.
--- A graph without coordinates is only minimized.
--- ```lua
--- local F = coloring.encode(shapes.golomb(), 3)
--- print(#search.expand_and_reduce(F, {pool = shapes.moser(), steps = 5}):graph()) --> 7
--- ```
---@param F Formula
---@param options? SearchOptions|{least?: integer, most?: integer} a step adds 4 to 12 orbits by default
---@return Formula smallest
function search.expand_and_reduce(F, options)
  local o = settle(F, options, {
    effort = 10, steps = false, pool = false, nearby = 3, noise = 3, conflicts = 200000, least = 4, most = 12,
  })
  return walk(F, o, function(arena, set)
    local oracle, added = arena.oracle, candidates(arena, set, math.random(o.least, o.most))
    local all = joined(set, added)
    local order = joined(by_degree(arena, set, all, 1, o.noise), by_degree(arena, added, all, 1, o.noise))
    local reduced = reduce(oracle, order, o)
    local better = oracle:size(reduced) <= oracle:size(set)
    return (better or #reduced <= #set + 1 and math.random(5) == 1) and reduced or set
  end)
end

--- Trades orbits for cheaper ones nearby, over and over, asking only about subgraphs that no known coloring covers.
--- This is Jaan Parts's way, and usually the quickest. Each step offers as many new orbits as the oracle can settle.
--- It also discounts every orbit at random by up to `heat`, which lets the search move sideways.
--- New points come as in search.expand_and_reduce. Points that a constraint names stay, unless they are among
--- the `optional` ones: then they come and go like others, and take their constraints with them.
--- ```lua
--- local F = coloring.encode(shapes.golomb(), 3)
--- print(#search.improve(F, {pool = shapes.moser(), steps = 5}):graph()) --> 7
--- ```
---@param F Formula
---@param options? SearchOptions|{heat?: number, witnesses?: integer, optional?: Graph}
--- heat is 0.1, with 3000 witnesses a step
---@return Formula smallest
function search.improve(F, options)
  local o = settle(F, options, {
    effort = 10, steps = false, pool = false, nearby = 3, noise = 3, conflicts = 200000, heat = 0.1, witnesses = 3000,
    optional = false,
  })
  check.argument("heat", o.heat, "number(0..0.99)")
  local offer = 8
  return walk(F, o, function(arena, set)
    local costs = {}
    for g, group in ipairs(arena.groups) do costs[g] = math.ceil(1000 * #group * (1 - o.heat * math.random())) end
    local lighter, settled = arena.oracle:lighten(set, candidates(arena, set, math.floor(offer)),
      {costs = costs, witnesses = o.witnesses, conflicts = o.conflicts})
    offer = settled and math.min(offer * 1.5, #costs) or math.max(offer * 0.75, 3)
    return lighter
  end)
end

--- Keeps one pattern of each kind, where renaming the colors and moving the points by a symmetry make no difference.
--- A graph with that symmetry which allows none of these allows none of the others either.
--- The result names no clique, so a point that two graphs share counts only if the patterns are on it.
--- ```lua
--- local patterns = {on = {point(-1, 0), point(0, 0), point(1, 0)}, rows = {{1, 1, 2}, {3, 3, 1}, {1, 2, 2}}}
--- print(#search.distinct_patterns(patterns).rows, #search.distinct_patterns(patterns, geom.turn(1/2)).rows) --> 2  1
--- ```
---@param patterns Patterns on points
---@param symmetry? Isometry|Isometry[] generators of a group that maps these points to each other
---@return Patterns
function search.distinct_patterns(patterns, symmetry)
  local points, permutations = check.argument("patterns", patterns, "Patterns").on, {}
  if type(points) == "table" then points = graph.of(points) end
  for i, isometry in ipairs(geom.group(symmetry or {})) do
    permutations[i] = points:indices(points:map(isometry))
    if #permutations[i] < #points then error("the symmetry must map the patterns' points to each other", 2) end
  end
  local function key(row, permutation)
    local names, count, renamed = {}, 0, {}
    for i, position in ipairs(permutation) do
      local color = row[position]
      if not names[color] then names[color], count = count + 1, count + 1 end
      renamed[i] = names[color]
    end
    return table.concat(renamed, " ")
  end
  local rows, seen = {}, {}
  for _, row in ipairs(patterns.rows) do
    if not seen[key(row, permutations[1])] then rows[#rows + 1] = row end
    for _, permutation in ipairs(permutations) do seen[key(row, permutation)] = true end
  end
  return {on = patterns.on, rows = rows}
end

--- Lists the pieces of a graph that triangles and four-cycles hold together, the largest first, as lists of indices.
--- Pieces may share vertices. A graph like Heule's falls into its two parts, whose edges have different directions.
--- ```lua
--- local pieces = search.pieces(shapes.moser())
--- print(#pieces, #pieces[1], #pieces[2]) --> 2  4  4
--- ```
---@param G Graph
---@return integer[][]
function search.pieces(G)
  local n, neighbors, parent = #check.argument("G", G, "Graph"), {}, {}
  for v = 1, n do neighbors[v] = G:neighbors(v) end
  local function class(u, v) -- of an edge, by union and find
    local edge = math.min(u, v) * (n + 1) + math.max(u, v)
    while parent[edge] do
      parent[edge] = parent[parent[edge]] or parent[edge]
      edge = parent[edge]
    end
    return edge
  end
  for v = 1, n do
    local via = {} -- for each vertex within two steps, the first step of a way there
    for _, a in ipairs(neighbors[v]) do via[a] = a end
    for _, a in ipairs(neighbors[v]) do
      for _, w in ipairs(neighbors[a]) do
        via[w] = via[w] or a
        local first, second = class(v, a), class(v, via[w])
        if w ~= v and first ~= second then parent[first] = second end
      end
    end
  end
  local pieces, piece_of = {}, {}
  for v = 1, n do
    for _, a in ipairs(neighbors[v]) do
      local piece = piece_of[class(v, a)] or {}
      if #piece == 0 then pieces[#pieces + 1], piece_of[class(v, a)] = piece, piece end
      if piece[#piece] ~= v then piece[#piece + 1] = v end
    end
  end
  table.sort(pieces, function(a, b) return #a > #b end)
  while #pieces > 0 and #pieces[#pieces] == 2 do pieces[#pieces] = nil end
  return pieces
end

--- Puts a graph into a population, a list of distinct graphs from small to large, ahead of those of its size.
--- The largest leaves when there are more than `capacity`.
--- ```lua
--- local population = {shapes.golomb()}
--- search.admit(population, shapes.moser(), 8)
--- print(#population, #population[1]) --> 2  7
--- ```
---@param population Graph[]
---@param G Graph
---@param capacity integer
function search.admit(population, G, capacity)
  check.argument("G", G, "Graph")
  local place = 1
  for i, member in ipairs(check.argument("population", population, "Graph[]")) do
    if member == G then return end
    if #member < #G then place = i + 1 end
  end
  table.insert(population, place, G)
  population[check.argument("capacity", capacity, "integer(1..)") + 1] = nil
end

return search
