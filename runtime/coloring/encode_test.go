package coloring_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/coloringtest"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/proof"
	"github.com/spindle-udg/spindle/runtime/sat"
)

func decide(t *testing.T, f *cnf.Formula, assumptions ...cnf.Lit) (*sat.Solver, *proof.Proof, bool) {
	p := &proof.Proof{}
	solver := sat.New(sat.Options{Proof: p})
	solver.AddFormula(f)
	return solver, p, solver.Solve(t.Context(), assumptions, 0) == sat.Satisfiable
}

func hasColoring(p *coloring.Problem) bool { return len(coloringtest.Colorings(p, 1)) > 0 }

func TestEncodingAgainstBruteForce(t *testing.T) {
	colorable := 0
	for seed := range uint64(1000) {
		p := coloringtest.RandomProblem(rand.New(rand.NewPCG(seed, 1)), 9)
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		f := p.Encode()
		solver, refutation, satisfiable := decide(t, f)
		if satisfiable != hasColoring(p) {
			t.Fatalf("seed %d: satisfiable = %v, against brute force", seed, satisfiable)
		}
		if satisfiable {
			colorable++
			if colors := p.Decode(solver.Model()); colors.Check(p.Graph, p.Colors) != nil ||
				coloringtest.Violates(p, colors) {
				t.Fatalf("seed %d: the model decodes to %v", seed, colors)
			}
			continue
		}
		justification, err := proof.Justify(t.Context(), f, refutation, proof.Options{})
		if err != nil {
			t.Fatal(err)
		}
		core := f.Subset(justification.Core())
		if _, _, satisfiable := decide(t, p.Restore(core)); satisfiable || hasColoring(p.Induced(p.Vertices(core))) {
			t.Fatalf("seed %d: the core's vertices %v can be colored", seed, p.Vertices(core))
		}
	}
	if colorable < 200 || colorable > 800 {
		t.Errorf("%d of 1000 problems were colorable", colorable)
	}
}

func TestSelectorsDeleteVertices(t *testing.T) {
	for seed := range uint64(500) {
		p := coloringtest.RandomProblem(rand.New(rand.NewPCG(seed, 2)), 8)
		f, selectors := p.EncodeSelectable([][]int32{{0, 5}, {3}})
		if _, _, satisfiable := decide(t, f,
			selectors[1]); satisfiable != hasColoring(p.Induced([]int32{1, 2, 3, 4, 6, 7})) {
			t.Fatalf("seed %d: satisfiable = %v, against brute force", seed, satisfiable)
		}
	}
}

func TestPatternsAndTheirComplement(t *testing.T) {
	on := []int32{4, 0, 2}
	projections := func(p *coloring.Problem) (keys []int) {
		for _, colors := range coloringtest.Colorings(p, -1) {
			keys = append(keys, int(colors[4])*16+int(colors[0])*4+int(colors[2]))
		}
		slices.Sort(keys)
		return slices.Compact(keys)
	}
	for seed := range uint64(200) {
		p := coloringtest.RandomProblem(rand.New(rand.NewPCG(seed, 3)), 7)
		patterns, err := p.Patterns(t.Context(), on, 64)
		var keys []int
		for _, pattern := range patterns {
			keys = append(keys, int(pattern[0].Color)*16+int(pattern[1].Color)*4+int(pattern[2].Color))
		}
		if want := projections(p); err != nil || !slices.Equal(keys, want) {
			t.Fatalf("seed %d: patterns %v, %v; want %v", seed, keys, err, want)
		}
		free := &coloring.Problem{Graph: p.Graph, Colors: p.Colors, Blocked: coloring.Complement(patterns, p.Colors)}
		if allowed := projections(free); !slices.Equal(allowed, keys) {
			t.Fatalf("seed %d: the complement leaves %v, not %v", seed, allowed, keys)
		}
	}
}
