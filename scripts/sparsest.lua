-- The fewest edges: a unit-distance graph need not have every pair at distance 1 as an edge.
--
-- Edges go until each one that is left is needed. Then a few come back at a time, in the hope that more can go.
-- A graph that is slow to refute is searched by presuming, and only the end is proved.
local p = run.parameters{
  description = "Leaves out edges until each is needed, trades them for fewer, and certifies the result.",
  {"graph", nil, "a graph file, in any format; the graph.json of an earlier run goes on from there", required = true},
  {"colors", 4, "the number of colors that do not suffice", type = "integer"},
  {"rounds", 2, "rounds of trading; with --time, as many as fit", type = "integer"},
  {"width", 2, "attempts in a round", type = "integer"},
  {"trades", 40, "trades in an attempt", type = "integer"},
  {"mode", "auto", "whether the search refutes each step, or presumes", choices = {"auto", "refute", "presume"}},
}
assert(p.width >= 1 and p.trades >= 0, "width must be at least 1, and trades at least 0")
run.stopping() -- from here on, Ctrl-C still ends with a certified graph

local G = graph.read(p.graph)
run.log(("starting from %s: %s"):format(p.graph, tostring(G)))
local presume = p.mode == "presume" or not sparse.is_quick(G, p.colors) and p.mode == "auto"
if presume then run.log "presuming: nothing is proved until the end" end

-- Runs attempts in parallel, each on an oracle of its own, and returns the one with the fewest edges.
local function best_of(attempt, count, best)
  local results = run.map(attempt, count, {label = "attempts", interruptible = true})
  for i = 1, count do
    if results[i] and results[i]:size() <= best:size() then best = results[i] end
  end
  run.best((best:graph()))
  return best
end

local start = coloring.edge_oracle(G, p.colors)
local oracle = best_of(function() return sparse.reduce(start:fork(), {presume = presume}) end, 1, start)
for _ in campaign.rounds(p.rounds) do
  local from = oracle
  oracle = best_of(function() return sparse.trade(from, {trades = p.trades, presume = presume}) end, p.width, from)
end
sparse.finish(oracle:fork(), {presume = presume})
