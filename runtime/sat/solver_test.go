package sat_test

import (
	"context"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/cnfgen"
	"github.com/spindle-udg/spindle/internal/testkit/published"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
	"github.com/spindle-udg/spindle/runtime/sat"
)

// drawClause may repeat a variable, with either sign.
func drawClause(random *rand.Rand, variables, size int) []cnf.Lit {
	clause := make([]cnf.Lit, size)
	for i := range clause {
		clause[i] = cnf.Lit((1 + random.IntN(variables)) * (1 - 2*random.IntN(2)))
	}
	return clause
}

func withUnits(f *cnf.Formula, units []cnf.Lit) *cnf.Formula {
	f = f.Clone()
	for _, l := range units {
		f.Add(l)
	}
	return f
}

// checkAnswer holds a model against the clauses, and a refutation against the proof checker.
func checkAnswer(
	t *testing.T, s *sat.Solver, status sat.Status, f *cnf.Formula, assumptions []cnf.Lit, p *proof.Proof,
) {
	t.Helper()
	switch status {
	case sat.Satisfiable:
		if i := withUnits(f, assumptions).Falsified(s.Model()); i >= 0 {
			t.Fatalf("the model falsifies clause %d", i)
		}
	case sat.Unsatisfiable:
		for _, l := range s.Failed() {
			if !slices.Contains(assumptions, l) {
				t.Fatalf("%d failed, but is not among %v", l, assumptions)
			}
		}
		if err := proof.Check(t.Context(), withUnits(f, s.Failed()), p); err != nil {
			t.Fatalf("with the failed assumptions %v: %v", s.Failed(), err)
		}
	default:
		t.Fatal("no answer")
	}
}

func TestIncrementalAgainstBruteForce(t *testing.T) {
	answers := map[sat.Status]int{}
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 1))
		variables := 1 + random.IntN(10)
		f, p := cnf.New(variables), &proof.Proof{}
		s := sat.New(sat.Options{Seed: seed, Randomize: seed%2 == 0, Proof: p})
		s.AddFormula(f)
		for range 8 {
			for range 1 + random.IntN(variables) {
				clause := drawClause(random, variables, []int{1, 2, 2, 3, 3, 3, 3, 4, 5}[random.IntN(9)])
				f.Add(clause...)
				s.AddClause(clause...)
			}
			assumptions := drawClause(random, variables, random.IntN(4))
			status := s.Solve(t.Context(), assumptions, 0)
			if want := cnfgen.Satisfiable(withUnits(f, assumptions)); want != (status == sat.Satisfiable) {
				t.Fatalf("seed %d: %v, but brute force says satisfiable = %v", seed, status, want)
			}
			checkAnswer(t, s, status, f, assumptions, p)
			answers[status]++
		}
	}
	if answers[sat.Satisfiable] < 1000 || answers[sat.Unsatisfiable] < 1000 {
		t.Errorf("lopsided answers: %v", answers)
	}
}

// These run long enough for restarts, reductions and vivification, also between assumptions.
func TestThresholdFormulas(t *testing.T) {
	var conflicts int64
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 2))
		f, p := cnf.New(180), &proof.Proof{}
		for range 755 {
			f.Add(drawClause(random, 180, 3)...)
		}
		s := sat.New(sat.Options{Seed: seed, Randomize: true, Proof: p})
		s.AddFormula(f)
		for _, count := range []int{6, 3, 1, 0} {
			assumptions := drawClause(random, 180, count)
			status := sat.Unknown
			for status == sat.Unknown {
				status = s.Solve(t.Context(), assumptions, 700)
			}
			checkAnswer(t, s, status, f, assumptions, p)
		}
		conflicts += s.Stats().Conflicts
	}
	if conflicts < 30000 {
		t.Errorf("only %d conflicts: the formulas are too easy to reach every technique", conflicts)
	}
}

func readPublished(t testing.TB, name string) *cnf.Formula {
	file, err := os.Open(published.Path(t, "derived/"+name+".cnf"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	f, err := cnf.Read(name, file)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestSeedsRepeat(t *testing.T) {
	f := readPublished(t, "F4plus")
	solve := func(seed uint64) sat.Stats {
		p := &proof.Proof{}
		s := sat.New(sat.Options{Seed: seed, Randomize: true, Proof: p})
		s.AddFormula(f)
		checkAnswer(t, s, s.Solve(t.Context(), nil, 0), f, nil, p)
		return s.Stats()
	}
	if first, again, other := solve(1), solve(1), solve(2); first != again || first == other {
		t.Errorf("seed 1 gave %v and %v, seed 2 gave %v", first, again, other)
	}
}

func TestLimitsGiveUnknown(t *testing.T) {
	s := sat.New(sat.Options{})
	s.AddFormula(readPublished(t, "440-4"))
	if status := s.Solve(t.Context(), nil, 100); status != sat.Unknown || s.Stats().Conflicts > 120 {
		t.Errorf("a budget of 100 gave %v after %d conflicts", status, s.Stats().Conflicts)
	}
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if status := s.Solve(ctx, nil, 0); status != sat.Unknown {
		t.Errorf("cancelling gave %v", status)
	}
}

func TestEmptyClauseAndLargeVariable(t *testing.T) {
	s := sat.New(sat.Options{})
	s.AddClause(-5_000_000, 7)
	if s.Solve(t.Context(), []cnf.Lit{5_000_000}, 0) != sat.Satisfiable || !s.Value(7) || s.Value(-5_000_000) {
		t.Error("5000000 should imply 7")
	}
	s.AddClause()
	if s.Solve(t.Context(), []cnf.Lit{1}, 0) != sat.Unsatisfiable || len(s.Failed()) > 0 {
		t.Error("the empty clause should refute without an assumption")
	}
}

// F4+ takes some 2,000 conflicts if the search starts at its blocked patterns, and else up to 40,000.
func TestF4PlusInAnyOrderAndNumbering(t *testing.T) {
	file, err := os.Open(published.Path(t, "derived/F4plus.cnf"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	f, err := cnf.Read(file.Name(), file)
	if err != nil {
		t.Fatal(err)
	}
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 2))
		names, s := random.Perm(f.Vars()), sat.New(sat.Options{})
		for _, i := range random.Perm(f.Len()) {
			clause := slices.Clone(f.Clause(i))
			for k, l := range clause {
				clause[k] = cnf.Lit(names[l.Var()-1]+1) * (l / cnf.Lit(l.Var()))
			}
			s.AddClause(clause...)
		}
		if status := s.Solve(t.Context(), nil, 5000); status != sat.Unsatisfiable {
			t.Errorf("seed %d: %v after 5000 conflicts", seed, status)
		}
	}
}
