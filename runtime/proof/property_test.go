package proof_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/cnfgen"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
)

// untidyClause may repeat a literal or hold its negation.
func untidyClause(random *rand.Rand, vars, width int) []cnf.Lit {
	lits := make([]cnf.Lit, width)
	for i := range lits {
		lits[i] = cnf.Lit((1 + random.IntN(vars)) * (1 - 2*random.IntN(2)))
	}
	return lits
}

// randomDerivation returns a small formula and random valid steps: RUP and RAT
// lemmas, some on new variables, and deletions that every checker honors.
func randomDerivation(random *rand.Rand) (*cnf.Formula, steps) {
	vars := 4 + random.IntN(4)
	f := cnf.New(vars)
	for range vars * (4 + random.IntN(4)) {
		f.Add(untidyClause(random, vars, 3+random.IntN(2))...)
	}
	var s steps
	for n, tries := naiveOf(f), 0; tries < 150 && !n.implies(nil); tries++ {
		step := testStep{false, untidyClause(random, vars+2, 1+random.IntN(3))}
		if random.IntN(12) == 0 {
			step = testStep{true, n[random.IntN(len(n))]}
		}
		if step.deletion && !n.mayFixLiteral(step.lits) || !step.deletion && n.allows(step.lits) {
			s, n = append(s, step), n.take(step)
		}
	}
	return f, s
}

// requireSound holds everything that a justification yields against the naive checker.
func requireSound(t *testing.T, f *cnf.Formula, j *proof.Justification, seed uint64) {
	t.Helper()
	core := f.Subset(j.Core())
	if naiveOf(core).satisfiable() {
		t.Fatalf("seed %d: the core is satisfiable", seed)
	}
	for _, p := range []*proof.Proof{j.Proof(), shuffled(t, j, seed, int(seed%4))} {
		for _, g := range []*cnf.Formula{f, core} {
			if valid, step := naiveOf(g).check(stepsOf(p)); !valid {
				t.Fatalf("seed %d: step %d fails\n%s\n%s", seed, step, written(g.Write), drat(p))
			}
			justify(t, g, p, proof.Options{After: j, Explore: int(seed % 3)})
		}
	}
	var replayed proof.Proof
	if err := checkLRAT(f, written(j.WriteLRAT), &replayed); err != nil {
		t.Fatalf("seed %d: LRAT: %v", seed, err)
	}
	justify(t, f, &replayed, proof.Options{})
}

func TestRandomDerivations(t *testing.T) {
	var refuted, withRAT int
	for seed := range uint64(600) {
		f, s := randomDerivation(rand.New(rand.NewPCG(seed, 0)))
		valid, _ := naiveOf(f).check(s)
		j, err := proof.Justify(t.Context(), f, s.proof(),
			proof.Options{Free: func(i int) bool { return uint64(i%5) < seed%6 }})
		if valid != (err == nil) {
			t.Fatalf("seed %d: got %v, the naive checker %v", seed, err, valid)
		}
		if valid {
			requireSound(t, f, j, seed)
			if refuted++; j.HasRAT() {
				withRAT++
			}
		}
	}
	if refuted < 100 || withRAT < 50 {
		t.Errorf("only %d refutations, %d with RAT", refuted, withRAT)
	}
}

func TestSpoiledProofs(t *testing.T) {
	rejected := 0
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 1))
		f, s := randomDerivation(random)
		// Without deletions both checkers mean exactly the same by a failing step.
		exact := seed%2 == 0
		s = slices.DeleteFunc(s, func(step testStep) bool { return exact && step.deletion })
		for range 1 + random.IntN(4) {
			spoiled := testStep{false, untidyClause(random, f.Vars()+1, random.IntN(3))}
			if !exact && len(s) > 0 && random.IntN(2) == 0 {
				spoiled = testStep{true, s[random.IntN(len(s))].lits}
			}
			s = slices.Insert(s, random.IntN(len(s)+1), spoiled)
		}
		valid, failing := naiveOf(f).check(s)
		j, err := proof.Justify(t.Context(), f, s.proof(), proof.Options{})
		var failure *proof.Failure
		switch {
		case err == nil: // perhaps because the spoiled step is not needed
			requireSound(t, f, j, seed)
		case !errors.As(err, &failure), exact && (valid || failure.Step != failing):
			t.Fatalf("seed %d: got %v, the naive checker %v at step %d", seed, err, valid, failing)
		default:
			rejected++
		}
	}
	if rejected < 300 {
		t.Errorf("only %d proofs were rejected", rejected)
	}
}

// Longer proofs reach the cooling of lemmas and the window of likely ones.
func TestSolverProofsSurviveOptimization(t *testing.T) {
	for seed := range uint64(12) {
		f := cnfgen.Random(seed, 130, 650, 3)
		superset := cnfgen.Pad(seed, f, 300)
		j := justify(t, f, refute(f, seed), proof.Options{})
		for pass := range 4 {
			j = justify(t, superset, shuffled(t, j, seed, 40*pass), proof.Options{After: j, Explore: pass})
			if err := checkLRAT(superset, written(j.WriteLRAT), nil); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		if refute(superset.Subset(j.Core()), seed) == nil {
			t.Fatalf("seed %d: the core is satisfiable", seed)
		}
	}
}

// No change to an LRAT proof may make it refute a satisfiable formula.
func TestSpoiledLRAT(t *testing.T) {
	tried := 0
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 2))
		f, s := randomDerivation(random)
		j, err := proof.Justify(t.Context(), f, s.proof(), proof.Options{})
		if err != nil {
			continue
		}
		weakened, core := cnf.New(0), j.Core()
		victim := int(core[random.IntN(len(core))])
		for i := range f.Len() {
			if i == victim || !slices.Contains(core, int32(i)) {
				weakened.Add(append(f.Clause(i), 20)...)
			} else {
				weakened.Add(f.Clause(i)...)
			}
		}
		if !naiveOf(weakened).satisfiable() {
			continue
		}
		tried++
		words := strings.Split(written(j.WriteLRAT), " ")
		for range 10 {
			if checkLRAT(weakened, strings.Join(words, " "), nil) == nil {
				t.Fatalf("seed %d: refuted a satisfiable formula", seed)
			}
			words[random.IntN(len(words))] = strconv.Itoa(random.IntN(60) - 20)
		}
	}
	if tried < 50 {
		t.Errorf("only %d proofs were tried", tried)
	}
}
