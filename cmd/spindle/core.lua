-- The strategy of `spindle core`. It returns a core and a function that makes it minimal, or nothing.
local F, method, rounds = ...

local answer = sat.solve(F, {proof = true})
if answer.status == "sat" then return end
local core = proof.core(answer.proof, F)

local options = {rounds = rounds, patience = 5}
function options.on_round(row)
  run.progress(("trimming, at %d clauses"):format(row.best), row.round, rounds)
end
if method == "interact" then
  options.from = core
  core = trim.interact(F, options)
else
  core = trim.plain(core, options)
end

return core, function()
  local minimal = trim.minimize(core)
  assert(proof.check(sat.refute(minimal), minimal)) -- trimming checks its proofs, but minimizing makes none
  return minimal
end
