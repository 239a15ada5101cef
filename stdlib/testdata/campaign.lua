local t = require "testing"

local rounds = {}
for round in campaign.rounds(3) do rounds[#rounds + 1] = round end
t.equal(table.concat(rounds, " "), "1 2 3")

local function row(n) return n > 0 and graph.from_edges(n, {}) or nil end
t.equal(#campaign.best_of(row, {5, 0, 3, 4}), 3)
t.equal(#campaign.best_of(row, {5, 4}, {from = row(2)}), 2)
t.equal(campaign.best_of(row, {0}), nil)
-- A formula counts by its vertices, though the Moser spindle has more clauses than eight lone points.
local function encoded(G) return coloring.encode(G, 3) end
t.equal(#campaign.best_of(encoded, {shapes.moser(), row(8)}):graph(), 7)

local routes, population = {first = "first", later = {"a", "b", "c"}}, {row(1), row(2), row(3)}
t.equal(campaign.plan({}, routes, 5, 1).route, "first")
local taken = {}
for number = 1, 4 do taken[number] = campaign.plan(population, routes, 3, number).route end
t.equal(table.concat(taken), "bcab")
local function starts(options)
  local counts = {[0] = 0, 0, 0, 0}
  for _ = 1, 300 do
    local size = #(campaign.plan(population, routes, 2, 1, options).from or {})
    counts[size] = counts[size] + 1
  end
  return counts
end
math.randomseed(1)
t.equal(starts{}[1], 300)
local counts = starts{explore = true}
t.equal(counts[0] > 100 and counts[1] > counts[3] and counts[3] > 0, true)
t.equal(starts{explore = true, afresh = false}[0], 0)

local certificate, G = campaign.finish(shapes.golomb(), {colors = 3})
t.equal(certificate.critical, true)
t.equal(#G, 9)
t.equal(#select(2, campaign.finish(shapes.golomb(), {colors = 3, critical = false})), 10)
t.fails("colors", campaign.finish, shapes.golomb())
