--- Makes unsatisfiable formulas smaller by optimizing their proofs.
--- The algorithms are those of Heule's "Trimming Graphs Using Clausal Proof Optimization".
--- The size of a coloring formula is its number of vertices, and that of any other its number of clauses.
--- Without a seed, each function draws one from math.random.
local check = require "check"
local trim = {}

local WINDOW = 300 -- lemmas by which each step of optimization may put off a deletion further
local SLACK = 1.01 -- by which factor the whole formula may enlarge a core, for the sake of variety

-- Fills in the options, and adds random(), a stream of seeds that leaves math.random alone.
local function settle(options, defaults)
  defaults.seed = false
  local o = check.options(options, defaults)
  for _, name in ipairs{"rounds", "patience", "steps", "tries", "conflicts"} do
    if o[name] then check.argument(name, o[name], "integer(1..)") end
  end
  local modulus = 2 ^ 31 - 1 -- Park and Miller's generator
  local state = check.argument("seed", o.seed or math.random(modulus), "seed") % (modulus - 1) + 1
  function o.random()
    state = state * 48271 % modulus
    return state
  end
  return o
end

local function smaller(J, K)
  if J:size() ~= K:size() then return J:size() < K:size() end
  return J:lemmas() < K:lemmas()
end

-- Keeps the history and the smallest core of a loop. record(core, J) tells whether to go on.
local function recorder(o)
  check.argument("on_round", o.on_round or nil, "function|nil")
  local log, best_round = {history = {}}, 0
  function log.record(core, J)
    local round, size = #log.history + 1, trim.size(core)
    if not log.best or size < trim.size(log.best) then log.best, best_round = core, round end
    local row = {round = round, size = size, best = trim.size(log.best), clauses = #core, lemmas = J and J:lemmas()}
    log.history[round] = row
    if o.on_round and o.on_round(row, core) == false then return false end
    return round < o.rounds and round - best_round < (o.patience or o.rounds)
  end
  return log
end

--- Returns the number of vertices of a coloring formula, and the number of clauses of any other.
--- ```lua
--- print(trim.size(coloring.encode(shapes.moser(), 3)), trim.size(sat.formula{{1}, {-1}})) --> 7  2
--- ```
---@param F Formula
---@return integer
function trim.size(F)
  return #(check.argument("F", F, "Formula"):graph() or F)
end

--- Solves F several times and returns the proof with the smallest core: the paper's ComputeProof.
--- A try is given up once it has taken twice the conflicts of the quickest. A satisfiable formula is an error.
--- ```lua
--- local P, J = trim.best_proof(coloring.encode(shapes.golomb(), 3), {tries = 8})
--- print(#P == J:lemmas(), J:size()) --> true  9
--- ```
---@param F Formula
---@param options? {tries?: integer, seed?: integer} tries is 4 by default
---@return Proof
---@return Justification
function trim.best_proof(F, options)
  check.argument("F", F, "Formula")
  local o = settle(options, {tries = 4})
  local best, budget
  for _ = 1, o.tries do
    local answer = sat.solve(F, {proof = true, seed = o.random(), conflicts = budget})
    if answer.status == "sat" then error("the formula is satisfiable, so it has no core", 2) end
    if answer.proof then
      local J = proof.justify(answer.proof, F)
      if not best or smaller(J, best) then best = J end
      budget = math.min(budget or 2 ^ 31 - 1, 2 * answer.conflicts + 1)
    end
  end
  return assert(best, "the solver ran out of memory"):shuffle{window = WINDOW, seed = o.random()}, best
end

--- Justifies and shuffles a proof over and over, and returns the best one: the paper's OptimizeProof.
--- It stops after a step without progress, or with patience = n after n of them in a row.
--- The options after and explore are those of proof.justify, for the first step.
--- The history has a row {step, size, clauses, lemmas} for each step.
--- ```lua
--- local F = coloring.encode(shapes.moser() + shapes.hexagon(1), 3)
--- local P, J, history = trim.optimize(sat.refute(F), F)
--- print(proof.check(P, J:core()), J:size() <= history[1].size) --> true  true
--- ```
---@param P Proof
---@param F Formula that P refutes
---@param options? {steps?: integer, patience?: integer, after?: Justification, explore?: integer, seed?: integer}
--- steps is at most 20 by default
---@return Proof
---@return Justification
---@return table[] history
function trim.optimize(P, F, options)
  check.argument("P", P, "Proof")
  check.argument("F", F, "Formula")
  local o = settle(options, {steps = 20, patience = 1, after = false, explore = 0})
  local J, best, best_step, history = o.after or nil, nil, 0, {}
  for step = 1, o.steps do
    J = proof.justify(P, F, {after = J, explore = step == 1 and o.explore or 0})
    history[step] = {step = step, size = J:size(), clauses = #J:core(), lemmas = J:lemmas()}
    if not best or smaller(J, best) then best, best_step = J, step end
    if step == o.steps or step - best_step >= o.patience then break end
    P = J:shuffle{window = step * WINDOW, seed = o.random()}
  end
  return best:shuffle{window = WINDOW, seed = o.random()}, best, history
end

--- Returns a small core of F by the paper's TrimFormulaPlain: solve, optimize the proof, take its core, and repeat.
--- A round takes the best of `tries` proofs and optimizes it for up to `steps` steps. With `restore`, the edge and
--- symmetry clauses among the remaining vertices are put back. It ends after `rounds` rounds, after `patience` in a
--- row without progress, or when on_round(row, core) returns false.
--- The history has a row {round, size, best, clauses, lemmas} for each round.
--- ```lua
--- local F = coloring.encode(shapes.moser() + shapes.hexagon(1), 3)
--- local core, history = trim.plain(F, {rounds = 3})
--- print(sat.solve(core).status, #core:graph() < #F:graph(), #history) --> unsat  true  3
--- ```
---@param F Formula an unsatisfiable formula
---@param options? TrimOptions
---@return Formula core the smallest of any round
---@return table[] history
function trim.plain(F, options)
  local o = settle(options, {rounds = 20, patience = false, tries = 2, steps = 2, restore = true, on_round = false})
  local core, log = F, recorder(o)
  repeat
    local P, J = trim.best_proof(core, {tries = o.tries, seed = o.random()})
    J = select(2, trim.optimize(P, core, {after = J, steps = o.steps, seed = o.random()}))
    core = o.restore and J:core():restore() or J:core()
  until not log.record(core, J)
  return log.best, log.history
end

--- Returns a small core of F by the paper's TrimFormulaInteract, which also optimizes each proof against all of F.
--- A clause that is out of the core comes back if it can stand in for clauses with up to `explore` uses, so a round may
--- end larger than it began. That number starts at 4 by default, and falls to 1. `from` is a core of F to start with.
--- The other options and the results are those of trim.plain.
--- ```lua
--- local core = trim.interact(sat.formula{{1, 2}, {3}, {-1}, {-2}, {3, 4}})
--- print(#core) --> 3
--- ```
---@param F Formula an unsatisfiable formula
---@param options? TrimOptions|{explore?: integer, from?: Formula}
---@return Formula core the smallest of any round
---@return table[] history
function trim.interact(F, options)
  local o = settle(options, {
    rounds = 20, patience = false, tries = 2, steps = 2, restore = true, on_round = false, explore = 4, from = false,
  })
  check.argument("explore", o.explore, "integer(0..)")
  local core, log = o.from or F, recorder(o)
  repeat
    local P, J = trim.best_proof(core, {tries = o.tries, seed = o.random()})
    P, J = trim.optimize(P, core, {after = J, steps = o.steps, seed = o.random()})
    local explore = math.ceil(o.explore * (1 - #log.history / o.rounds))
    local _, K = trim.optimize(P, F, {after = J, steps = o.steps + 1, explore = explore, seed = o.random()})
    if K:size() <= J:size() * SLACK then J = K end
    core = o.restore and J:core():restore() or J:core()
  until not log.record(core, J)
  return log.best, log.history
end

--- Drops clauses in a random order until every one that is left is needed: the destructive method.
--- Trim F first, since it asks the solver about nearly every clause. To drop vertices instead, see search.minimize.
--- With a budget of conflicts for each question, the core may fall short of minimal.
--- ```lua
--- local core, minimal = trim.minimize(sat.formula{{1}, {-1, 2}, {-2}, {-1, 2}, {3}})
--- print(#core, minimal) --> 3  true
--- ```
---@param F Formula an unsatisfiable formula
---@param options? {conflicts?: integer, seed?: integer}
---@return Formula core
---@return boolean minimal
function trim.minimize(F, options)
  check.argument("F", F, "Formula")
  local o = settle(options, {conflicts = false})
  local M, order, undecided = proof.minimizer(F, {seed = o.random()}), {}, {}
  for i = 1, #F do
    local k = o.random() % i + 1
    order[i] = order[k]
    order[k] = i
  end
  for done, clause in ipairs(order) do
    if M:drop(clause, {conflicts = o.conflicts or nil}) == "unknown" then undecided[#undecided + 1] = clause end
    run.progress("minimizing", done, #order)
  end
  local minimal = true
  for _, clause in ipairs(undecided) do -- later answers may have settled it
    minimal = M:drop(clause, {conflicts = o.conflicts}) ~= "unknown" and minimal
  end
  return M:core(), minimal
end

--- Unites a core's graph with its images under a symmetry and shrinks the union, over and over.
--- The paper does so with turns by 120 degrees. shrink(F, seed) returns a core of F; by default trim.interact does.
--- It ends as trim.plain does, after at most 5 rounds by default.
--- ```lua
--- local F = coloring.encode(shapes.moser(), 3)
--- print(sat.solve((trim.symmetrize(F, geom.turn(1/3), {rounds = 1}))).status) --> unsat
--- ```
---@param F Formula an unsatisfiable coloring formula, or a core of one
---@param generators Number|Isometry|(Number|Isometry)[] of the symmetry, as for Graph:closure
---@param options? {shrink?: function, rounds?: integer, patience?: integer, on_round?: function, seed?: integer}
---@return Formula core the smallest of any round, or F if none is smaller
---@return table[] history
function trim.symmetrize(F, generators, options)
  local o = settle(options, {
    rounds = 5, patience = false, on_round = false,
    shrink = function(union, seed) return trim.interact(union, {seed = seed}) end,
  })
  if not check.argument("F", F, "Formula"):graph() then error("the formula must come from coloring.encode", 2) end
  local core, log = F, recorder(o)
  log.best = F
  repeat
    core = o.shrink(F:on(core:restore():graph():closure(generators)), o.random())
  until not log.record(core)
  return log.best, log.history
end

return trim
