--- The frame of a long search: rounds of parallel attempts, the choice of what to try next, and a certified end.
--- A population is a list of graphs from small to large, as search.admit keeps it.
local check = require "check"
local campaign = {}

--- Counts rounds for a `for` loop: so many, and under --time as many more as fit.
--- Once the run is asked to stop, no round starts but the first.
--- ```lua
--- for round in campaign.rounds(2) do print(round) end
--- --> 1
--- --> 2
--- ```
---@param count integer
---@return function
function campaign.rounds(count)
  check.argument("count", count, "integer(0..)")
  local round = 0
  return function()
    if round > 0 and run.stopping() or round >= count and not run.more() then return nil end
    round = round + 1
    return round
  end
end

--- Runs attempt(input) in parallel, as run.map does, and returns the smallest graph or formula that comes back.
--- Among equals it takes the last. An attempt may return nil, and so does one that is interrupted.
--- If no result is as small as `from`, that is returned.
--- ```lua
--- local function shape(name) return shapes[name]() end
--- print(#campaign.best_of(shape, {"golomb", "moser"}), #campaign.best_of(shape, {}, {from = shapes.V31()})) --> 7  31
--- ```
---@param attempt function
---@param inputs any[]|integer a count n stands for 1 to n
---@param options? {from?: Graph|Formula, label?: string} the label is for the progress bar
---@return Graph|Formula|nil
function campaign.best_of(attempt, inputs, options)
  local o = check.options(options, {from = false, label = "attempts"})
  local function size(result)
    check.argument("result", result, "Graph|Formula")
    return pcall(check.argument, "result", result, "Graph") and #result or trim.size(result)
  end
  local results, best = run.map(attempt, inputs, {label = o.label, interruptible = true}), o.from or nil
  for i = 1, type(inputs) == "table" and #inputs or inputs do
    if results[i] and (not best or size(results[i]) <= size(best)) then best = results[i] end
  end
  return best
end

--- Chooses where an attempt starts and which route it takes. A route is whatever the attempt understands.
--- While the population is empty, the plan is the route `routes.first` with no graph: a fresh start. After that it
--- goes on from the best graph, and the attempts of a round take the routes in `routes.later` in turn.
--- With `explore` it may go on from a runner-up, and half of the time it starts afresh, unless `afresh` is false.
--- ```lua
--- local routes = {first = "trim", later = {"turn", "mirror"}}
--- print(campaign.plan({}, routes, 1, 1).route, campaign.plan({shapes.moser()}, routes, 2, 2).route) --> trim  mirror
--- ```
---@param population Graph[]
---@param routes {first: any, later: any[]}
---@param round integer
---@param number integer of the attempt within its round
---@param options? {explore?: boolean, afresh?: boolean}
---@return {from?: Graph, route: any}
function campaign.plan(population, routes, round, number, options)
  local size = #check.argument("population", population, "Graph[]")
  local later = check.argument("routes.later", check.argument("routes", routes, "table").later, "any[]")
  local o = check.options(options, {explore = false, afresh = true})
  if size == 0 then return {route = routes.first} end
  local rank = 1
  if o.explore then
    local heads = math.random(2) == 1
    if heads and o.afresh then return {route = routes.first} end
    rank = math.min(math.random(size), math.random(size)) -- favors the smaller graphs
  end
  -- Attempt 1 of round 2 takes the first of the later routes, and each round begins one route further on.
  local turn = (check.argument("round", round, "integer") - 2) + (check.argument("number", number, "integer") - 1)
  return {from = population[rank], route = later[turn % #later + 1]}
end

--- Certifies G as run.finish does. If it should be vertex-critical and is not, minimizes it and certifies that.
--- ```lua
--- local certificate, G = campaign.finish(shapes.moser():union{point(2, 0)}, {colors = 3})
--- --> certified: a 4-chromatic unit-distance graph, 8 vertices, ...
--- --> certified: a 4-chromatic unit-distance graph, 7 vertices, 11 edges, vertex-critical
--- ```
---@param G Graph
---@param options {colors: integer, critical?: boolean} the colors must not suffice; critical is true by default
---@return Certificate
---@return Graph certified
function campaign.finish(G, options)
  local claim = check.options(options, {colors = false, critical = true})
  check.argument("colors", claim.colors or nil, "integer(1..)")
  local certificate = run.finish(G, claim)
  if not certificate.removable_vertex then return certificate, G end
  G = search.minimize(coloring.encode(G, claim.colors)):graph()
  return run.finish(G, claim), G
end

return campaign
