package mus

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/cnfgen"
	"github.com/spindle-udg/spindle/runtime/sat"
)

func TestDroppingEveryClauseLeavesAMinimalCore(t *testing.T) {
	for seed := range uint64(200) {
		f := cnfgen.Random(seed, 8, 55, 3)
		f.Add(1, -1)
		f.Add(2, 2, 3)
		if seed%50 == 0 {
			f.Add()
		}
		m, status := New(t.Context(), f, seed)
		if (status == sat.Satisfiable) != cnfgen.Satisfiable(f) {
			t.Fatalf("seed %d: got %v", seed, status)
		}
		if m == nil {
			continue
		}
		for _, clause := range rand.New(rand.NewPCG(seed, 0)).Perm(f.Len()) {
			m.Drop(t.Context(), clause, 0)
		}
		kept := m.Kept()
		if cnfgen.Satisfiable(f.Subset(kept)) {
			t.Fatalf("seed %d: the core is satisfiable", seed)
		}
		for k := range kept {
			if !cnfgen.Satisfiable(f.Subset(slices.Concat(kept[:k], kept[k+1:]))) {
				t.Fatalf("seed %d: clause %d is not needed", seed, kept[k])
			}
		}
	}
}

func TestRotationSettlesOtherClauses(t *testing.T) {
	m, _ := New(t.Context(), cnfgen.Pigeonhole(5), 1)
	m.Drop(t.Context(), 0, 0)
	if open := len(m.selectorsWithout(-1)); open > m.formula.Len()-10 {
		t.Errorf("%d of %d clauses are still open", open, m.formula.Len())
	}
}
