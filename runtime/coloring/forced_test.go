package coloring_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/coloringtest"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/coloring"
)

func TestForcedPairsAgainstBruteForce(t *testing.T) {
	var alike, apart int
	for seed := range uint64(600) {
		p := coloringtest.RandomProblem(rand.New(rand.NewPCG(seed, 4)), 8)
		among := []int32{0, 1, 2, 3, 4, 5, 6, 7}[seed%3:]
		all := coloringtest.Colorings(p, -1)
		same, different, err := p.ForcedPairs(t.Context(), among)
		if len(all) == 0 {
			if !errors.Is(err, coloring.ErrNoColoring) {
				t.Fatalf("seed %d: no coloring, but the error is %v", seed, err)
			}
			continue
		}
		var wantSame, wantDifferent [][2]int32
		for i, u := range among {
			for _, v := range among[i+1:] {
				if !slices.ContainsFunc(all, func(c coloring.Coloring) bool { return c[u] != c[v] }) {
					wantSame = append(wantSame, [2]int32{u, v})
				}
				canAgree := slices.ContainsFunc(all, func(c coloring.Coloring) bool { return c[u] == c[v] })
				if !canAgree && !p.Graph.Adjacent(int(u), int(v)) {
					wantDifferent = append(wantDifferent, [2]int32{u, v})
				}
			}
		}
		if err != nil || !slices.Equal(same, wantSame) || !slices.Equal(different, wantDifferent) {
			t.Fatalf("seed %d: got %v and %v, %v; want %v and %v", seed, same, different, err, wantSame, wantDifferent)
		}
		alike, apart = alike+len(same), apart+len(different)
	}
	if alike < 100 || apart < 100 {
		t.Errorf("only %d pairs were alike and %d apart", alike, apart)
	}
}

func TestFalsifyingAgainstBruteForce(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 5))
		p := coloringtest.RandomProblem(random, 5)
		clause := make([]cnf.Lit, random.IntN(6))
		for i := range clause {
			clause[i] = cnf.Lit((1 + random.IntN(5*p.Colors)) * (1 - 2*random.IntN(2)))
		}
		want := slices.DeleteFunc(coloringtest.Colorings(p, -1), func(c coloring.Coloring) bool {
			return !slices.ContainsFunc(clause, func(l cnf.Lit) bool {
				return (int(c[(l.Var()-1)/p.Colors]) == (l.Var()-1)%p.Colors) == (l > 0)
			})
		})
		patterns, err := p.Falsifying(clause)
		f := p.Encode()
		got := coloringtest.Colorings(p.Blocking(patterns, f), -1)
		if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("seed %d: the clause %v leaves %d colorings, not %d (%v)", seed, clause, len(got), len(want), err)
		}
		if _, _, satisfiable := decide(t, f); satisfiable != (len(want) > 0) {
			t.Fatalf("seed %d: satisfiable = %v, against brute force", seed, satisfiable)
		}
	}
}
