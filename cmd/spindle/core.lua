-- The strategy of `spindle core`. It returns the core, and its size before and after.
local F, method, rounds, minimal = ...

local function show(row)
  run.progress(("trimming, at %d clauses"):format(row.best), row.round, rounds)
end

local core = trim[method](F, {rounds = rounds, patience = 5, on_round = show})
if minimal then
  core = trim.minimize(core)
  assert(proof.check(sat.refute(core), core)) -- trimming checks its proofs, but minimizing makes none
end
return core, #F, #core
