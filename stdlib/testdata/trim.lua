local t = require "testing"

local function unsatisfiable(F) return sat.solve(F).status == "unsat" end

local function random_formula(variables, count)
  local clauses = {}
  for i = 1, count do
    clauses[i] = {}
    for k = 1, 3 do clauses[i][k] = math.random(variables) * (2 * math.random(0, 1) - 1) end
  end
  return sat.formula(clauses)
end

math.randomseed(1)
local plain = random_formula(40, 320)
local colored = coloring.encode(shapes.moser() + shapes.hexagon(1), 3)

for _, method in ipairs{trim.plain, trim.interact} do
  for _, F in ipairs{plain, colored} do
    local core, history = method(F, {rounds = 4, seed = 7})
    assert(unsatisfiable(core) and trim.size(core) < trim.size(F) / 2)
    t.equal(#history, 4)
    t.equal(history[4].best, trim.size(core))
    t.equal(select(2, method(F, {rounds = 4, seed = 7})), history, "the same seed")
  end

  local restored = method(colored, {rounds = 2})
  t.equal(#restored, #restored:restore())
  t.equal(coloring.chromatic_number((restored:graph())), 4)
  local bare = method(colored, {rounds = 2, restore = false})
  assert(unsatisfiable(bare) and #bare < #bare:restore())

  t.equal(#select(2, method(plain, {on_round = function(row) return row.round < 2 end})), 2)
  t.equal(#select(2, method(sat.formula{{1}, {-1}}, {patience = 3})), 4)
  t.fails("satisfiable", method, sat.formula{{1}})
  t.fails("round", method, plain, {round = 1})
  t.fails("tries", method, plain, {tries = 0})
  t.fails("Formula", method, shapes.moser())
end

-- Only interact can bring back a clause that its start lacks.
local detour = sat.formula{{1}, {-1, 2}, {-2, 3}, {-3, 4}, {-4}, {-1}}
t.equal(#trim.interact(detour, {from = detour:subset{1, 2, 3, 4, 5}, rounds = 1}), 2)

local P, J, steps = trim.optimize(sat.refute(plain), plain, {steps = 6, patience = 6})
t.equal(#steps, 6)
assert(proof.check(P, J:core()) and J:size() <= steps[1].size)

local minimal, certain = trim.minimize(plain)
assert(certain and unsatisfiable(minimal))
for dropped = 1, #minimal do
  local rest = {}
  for i = 1, #minimal do
    if i ~= dropped then rest[#rest + 1] = i end
  end
  assert(not unsatisfiable(minimal:subset(rest)))
end
local hasty, hasty_is_minimal = trim.minimize(random_formula(90, 450), {conflicts = 1})
assert(unsatisfiable(hasty) and not hasty_is_minimal)
t.fails("satisfiable", trim.minimize, sat.formula{{1}})

local union_size
local symmetric = trim.symmetrize(coloring.encode(shapes.golomb():union(shapes.moser()), 3), geom.turn(1/3), {
  rounds = 1,
  shrink = function(union, seed)
    union_size = trim.size(union)
    return trim.plain(union, {seed = seed, rounds = 3})
  end,
})
t.equal(union_size, #shapes.golomb():union(shapes.moser()):closure(geom.turn(1/3)))
assert(unsatisfiable(symmetric) and trim.size(symmetric) <= 10)
t.fails("coloring.encode", trim.symmetrize, plain, geom.turn(1/3))

t.fails("bad argument 'P': expected a Proof", trim.optimize, 1, sat.formula{{1}})
t.fails("bad argument 'F': expected a Formula", trim.minimize, 3)
