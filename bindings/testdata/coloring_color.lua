local t = require "testing"

local moser = shapes.moser()

for _, engine in ipairs{"auto", "tabu", "walkers", "cdcl", "lookahead"} do
  local found = coloring.color(moser, 4, {engine = engine, fixed = {{1, 4}, {point(1, 0), 2}}})
  t.equal(found.status, "sat")
  t.equal(coloring.check(moser, found.coloring, 4), true)
  t.equal(found.coloring[1], 4)

  local none = coloring.color(moser, 3, {engine = engine, budget = 1000, proof = true})
  local clash = coloring.color(moser, 4, {engine = engine, budget = 1000, proof = true, fixed = {{1, 1}, {1, 2}}})
  if engine == "tabu" or engine == "walkers" then
    t.equal(none.status, "unknown")
    t.equal(none.conflicts, 1)
    t.equal(#none.nearest, 7)
    t.equal(clash.status, "unknown")
  else
    t.equal(none.status, "unsat")
    t.equal(none.proved, true)
    t.equal(clash.status, "unsat")
  end
end

-- One step is enough from a coloring that is proper, and too little without it.
local G2167 = shapes.G2167()
local known = coloring.color(G2167, 4).coloring
local partial = {unpack(known)}
partial[1], partial[9] = nil, 0
for _, engine in ipairs{"auto", "tabu", "walkers", "cdcl"} do
  t.equal(coloring.color(G2167, 4, {engine = engine, budget = 1, start = known}).status, "sat")
  local budget = engine == "cdcl" and 100000 or 20
  t.equal(coloring.color(G2167, 4, {engine = engine, budget = budget, start = partial}).status, "sat")
end
t.equal(coloring.color(G2167, 4, {engine = "walkers", budget = 1}).status, "unknown")
t.equal(coloring.color(G2167, 4, {engine = "walkers", budget = 1, start = {{1, 1}, {}, known}}).status, "sat")
t.fails("a color from 0 to 4 for vertex 2", coloring.color, moser, 4, {start = {1, 5}})
t.fails("vertices from 1 to 7", coloring.color, moser, 4, {start = {[8] = 1}})
t.fails("walkers take at most 8 colors", coloring.color, moser, 9, {engine = "walkers"})

t.equal(coloring.color(moser, 3).proved, false)
t.equal(coloring.color(graph.of{}, 1).status, "sat")
t.equal(coloring.color(moser, 64, {engine = "tabu"}).status, "sat")
t.equal(coloring.color(shapes.G2167(), 4).status, "sat")

t.equal(coloring.chromatic_number(moser), 4)
t.equal(coloring.chromatic_number(shapes.golomb(), {engine = "cdcl"}), 4)
t.equal(coloring.chromatic_number(graph.of{}), 0)
t.fails("undecided", coloring.chromatic_number, moser, {engine = "tabu", budget = 100})

t.equal((coloring.check(moser, {1, 2})), false)
t.equal((coloring.check(moser, coloring.color(moser, 4).coloring, 3)), false)
t.fails("lookahead takes at most 8 colors", coloring.color, moser, 9, {engine = "lookahead"})
t.fails("expected a pair", coloring.color, moser, 4, {fixed = {{1}}})
t.fails("cannot find the solver", coloring.color, moser, 4, {solver = "no-such-solver"})

local made = coloring.certify(moser, "moser", {critical = true})
local again = coloring.recheck "moser"
t.equal(made.critical, true)
t.equal(again.critical, true)
t.equal(again.proof, "kept")
t.equal(table.concat(again.coloring, " "), table.concat(made.coloring, " "))
t.equal(coloring.certify(moser).proof, "dropped")
t.equal(coloring.certify(moser, {proof = false}).proof, "none")
t.fails("not a certificate", coloring.recheck, "absent")
