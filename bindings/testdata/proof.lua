local t = require "testing"

local F = sat.formula{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}, {1, 3}, {1, -3}}
local P = proof.read(t.write("p.drat", "1 2 3 0\n1 0\n0\n"))
t.equal(#P, 3)
t.equal({proof.check(P, F)}, {true})
t.equal({proof.check(P, F:subset{1, 2, 3})},
  {false, "step 3 (line 3): the empty clause does not follow by unit propagation"})
t.fails("step 3", proof.justify, P, F:subset{1, 2, 3})

t.equal(proof.justify(P, F, {prefer = {F:subset{2, 1}}}):indices(), {1, 2, 3, 4})
local J = proof.justify(P, F, {prefer = {F:subset{6, 5}}})
t.equal(J:indices(), {3, 4, 5, 6})
t.equal(J:lemmas(), 2)
t.equal(proof.justify(J:shuffle(), F, {after = J}):indices(), {3, 4, 5, 6})
t.fails("needs the option after", proof.justify, P, F, {explore = 1})

P:write("p.bin.zst", {binary = true})
t.equal(#proof.read("p.bin.zst"), 3)
J:write_lrat("p.lrat")
assert(proof.check(proof.read("p.lrat", F), F))
t.fails("along with its formula", proof.read, "p.lrat")
t.fails("names no clause", proof.read, "p.lrat", F:subset{1, 2})
t.fails("bad.drat:2:", proof.read, t.write("bad.drat", "1 0\nx"))

-- The lemma 4 is RAT only, and the proof needs it.
local rat = proof.justify(proof.read(t.write("rat.drat", "4 0\n-4 1 0\n")), F)
assert(rat:has_rat() and proof.check(rat:shuffle{window = 5}, F))

t.equal(run.map(function(p) return proof.check(p, F) and #p end, {P, J:proof()}), {3, 2})
t.fails("clause", function() proof.minimizer(F):drop(7) end)
