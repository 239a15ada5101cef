package proof_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/cnfgen"
	"github.com/spindle-udg/spindle/internal/testkit/published"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
)

func TestFixtures(t *testing.T) {
	f := mustRead(t, "testdata/all8.cnf", cnf.Read)
	for name, want := range map[string]string{
		"plain": "<nil>", "binary": "<nil>", "untidy": "<nil>", "deletes-unit": "<nil>", "no-final-step": "<nil>",
		"bare-claim":   "step 1 (line 1): the empty clause does not follow by unit propagation",
		"uses-deleted": "step 2 (line 2): the lemma [1 2] does not follow by unit propagation, and is not RAT on 1",
	} {
		p := mustRead(t, "testdata/"+name+".drat", proof.Read)
		if got := fmt.Sprint(proof.Check(t.Context(), f, p)); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestPublishedProof(t *testing.T) {
	p := mustRead(t, published.Path(t, "heule/529-4-sbp.drat"), proof.Read)
	if err := proof.Check(t.Context(), mustRead(t, published.Path(t, "derived/529-4.cnf"), cnf.Read), p); err != nil {
		t.Error(err)
	}
	withoutUnits := mustRead(t, published.Path(t, "heule/529-4.cnf"), cnf.Read)
	if failure := new(proof.Failure); !errors.As(proof.Check(t.Context(), withoutUnits, p), &failure) ||
		failure.Step == 0 {
		t.Errorf("without the units: %v", failure)
	}
}

func TestFormulasThatNeedNoLemma(t *testing.T) {
	for want, f := range map[string]*cnf.Formula{
		"[1]":     formulaOf([]cnf.Lit{1}, nil, []cnf.Lit{-1}),
		"[1 2]":   formulaOf([]cnf.Lit{1, -1}, []cnf.Lit{2, 2}, []cnf.Lit{-2}),
		"[0 1 2]": formulaOf([]cnf.Lit{-1, 2}, []cnf.Lit{-2}, []cnf.Lit{1}),
	} {
		j := justify(t, f, &proof.Proof{}, proof.Options{})
		if got := fmt.Sprint(j.Core()); got != want {
			t.Errorf("got the core %s, want %s", got, want)
		}
		requireSound(t, f, j, 0)
	}
}

func TestUnusedLemmasAndLiteralsGo(t *testing.T) {
	f := mustRead(t, "testdata/all8.cnf", cnf.Read)
	j := justify(t, f, proofOf(t, "1 2 3 4 0\n1 2 0\n1 0\n2 0\n"), proof.Options{})
	if got := drat(j.Proof()); strings.Contains(got, "4") {
		t.Errorf("an unused lemma is left:\n%s", got)
	}
	f = formulaOf([]cnf.Lit{1, 2}, []cnf.Lit{1, -2}, []cnf.Lit{-1, 3}, []cnf.Lit{-1, -3}, []cnf.Lit{-4})
	if got := drat(justify(t, f, proofOf(t, "4 1 0\n"), proof.Options{}).Proof()); got != "1 0\n0\n" {
		t.Errorf("an unused literal is left:\n%s", got)
	}
}

func TestOptionsChooseAmongJustifications(t *testing.T) {
	// The lemma 1 follows from the clauses 2 and 3, and also from 4 and 5.
	f := formulaOf([]cnf.Lit{-1, 4}, []cnf.Lit{-1, -4}, []cnf.Lit{1, 2}, []cnf.Lit{1, -2},
		[]cnf.Lit{1, 3}, []cnf.Lit{1, -3})
	p := proofOf(t, "1 0\n")
	for first := int32(2); first <= 4; first += 2 {
		want := []int32{0, 1, first, first + 1}
		x := f.Clause(int(first))[1]
		rewritten := formulaOf([]cnf.Lit{-x, 1, 1}, []cnf.Lit{x, 1})
		for name, o := range map[string]proof.Options{
			"Prefer": {Prefer: []*cnf.Formula{rewritten, f}},
			"Free":   {Free: func(i int) bool { return i/2 == int(first/2) }},
			"After":  {After: justify(t, f.Subset(want), p, proof.Options{})},
		} {
			if got := justify(t, f, p, o).Core(); !slices.Equal(got, want) {
				t.Errorf("%s: got %v, want %v", name, got, want)
			}
		}
		o := proof.Options{After: justify(t, f.Subset(want), p, proof.Options{}), Explore: 2}
		if got := justify(t, f, p, o).Core(); slices.Equal(got, want) {
			t.Errorf("Explore kept %v", got)
		}
	}
}

func TestShuffleFollowsItsSeed(t *testing.T) {
	f := cnfgen.Pigeonhole(5)
	j := justify(t, f, refute(f, 1), proof.Options{})
	if first := drat(shuffled(t, j, 1, 9)); first != drat(shuffled(t, j, 1, 9)) || first == drat(shuffled(t, j, 2, 9)) {
		t.Error("the same seed must give the same proof, and another seed another")
	}
}

func TestHugeVariablesTakeNoMemory(t *testing.T) {
	const x = cnf.MaxVars
	f := formulaOf([]cnf.Lit{x, 2}, []cnf.Lit{x, -2}, []cnf.Lit{-x, 2}, []cnf.Lit{-x, -2})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	j := justify(t, f, proofOf(t, "99999999 0\nd 77777777 0\n100000000 0\n"), proof.Options{})
	var replayed proof.Proof
	if err := checkLRAT(f, written(j.WriteLRAT), &replayed); err != nil ||
		!strings.Contains(drat(&replayed), "d 100000000 -2 0") {
		t.Errorf("got %v and\n%s", err, drat(&replayed))
	}
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 10<<20 {
		t.Errorf("allocated %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

func TestCancellationIsNoVerdict(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	f := cnfgen.Pigeonhole(4)
	// Free is asked once the proof is loaded.
	_, err := proof.Justify(ctx, f, refute(f, 1), proof.Options{Free: func(int) bool { cancel(); return false }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
