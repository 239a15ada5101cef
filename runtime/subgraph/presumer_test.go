package subgraph

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/coloringtest"
	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
)

const testSweeps = 300

// randomPresumer drops the constraints of a random oracle's problem.
func randomPresumer(t *testing.T, seed uint64) (p *Presumer, all []int32, colorable func(set []int32) bool) {
	o, all, _ := randomOracle(seed)
	problem := &coloring.Problem{Graph: o.problem.Graph, Colors: o.problem.Colors}
	p, err := NewPresumer(problem, o.groups, nil, seed)
	if err != nil {
		t.Fatal(err)
	}
	return p, all, func(set []int32) bool {
		return len(coloringtest.Colorings(problem.Induced(p.Vertices(set)), 1)) > 0
	}
}

func without(set []int32, g int32) []int32 {
	return slices.DeleteFunc(slices.Clone(set), func(h int32) bool { return h == g })
}

// On graphs this small the walkers miss nothing, so presumptions must be right too.
func TestPresumerAgainstBruteForce(t *testing.T) {
	outcomes := map[Outcome]int{}
	for seed := range uint64(600) {
		p, all, colorable := randomPresumer(t, seed)
		random := rand.New(rand.NewPCG(seed, 3))
		for range 10 {
			random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
			count := 1
			for count < len(all) && colorable(all[:count]) {
				count++
			}
			set, offered := slices.Clone(all[:count]), all[count:]
			slices.Reverse(set[:1+random.IntN(count)])
			rest := without(set, set[0])
			if got := p.Colorable(t.Context(), set, set[0], testSweeps); got != colorable(rest) {
				t.Fatalf("seed %d: colorable is %v for %v", seed, got, rest)
			}
			if known := p.Coloring(set); known != nil {
				vertices := p.Vertices(set)
				var part coloring.Coloring
				for _, v := range vertices {
					part = append(part, known[v])
				}
				if err := part.Check(p.problem.Graph.Induced(vertices), p.problem.Colors); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
			if colorable(set) {
				continue
			}
			outcome, g := p.Exchange(t.Context(), set, set[0], offered, testSweeps)
			outcomes[outcome]++
			// Only for single vertices is every substitute found: other groups are taken to be orbits.
			serves := func(g int32) bool { return len(p.groups[g]) == 1 && !colorable(append(slices.Clone(rest), g)) }
			if (outcome == Spare) == colorable(rest) || outcome == Exchanged && colorable(append(rest, g)) ||
				outcome == Needed && slices.ContainsFunc(offered, serves) {
				t.Fatalf("seed %d: outcome %d with group %d, for %v", seed, outcome, g, set)
			}
		}
	}
	if min(outcomes[Spare], outcomes[Exchanged], outcomes[Needed]) < 5 {
		t.Errorf("lopsided outcomes: %v", outcomes)
	}
}

// Two copies of a graph whose coloring is planted, so that walkers from random colors need far more than one turn.
func TestLearntColoringsServeThroughTheirImages(t *testing.T) {
	const half = 600
	random := rand.New(rand.NewPCG(4, 4))
	var edges [][2]int32
	for range 6 * half {
		if u, v := random.Int32N(half), random.Int32N(half); u%4 != v%4 {
			edges = append(edges, [2]int32{u, v}, [2]int32{u + half, v + half})
		}
	}
	g, _ := graph.FromEdges(2*half, edges)
	planted, swap := slices.Repeat(coloring.Coloring{-1}, 2*half), make([]int32, 2*half)
	groups := make([][]int32, 2)
	for v := range int32(half) {
		planted[v], swap[v], swap[v+half] = int8(v%4), v+half, v
		groups[0], groups[1] = append(groups[0], v), append(groups[1], v+half)
	}
	for _, symmetries := range [][][]int32{nil, {swap}} {
		p, _ := NewPresumer(&coloring.Problem{Graph: g, Colors: 4}, groups, symmetries, 1)
		if p.Colorable(t.Context(), []int32{0}, None, 1) {
			t.Fatal("the graph is too easy for this test")
		}
		if err := p.Learn([]coloring.Coloring{planted}); err != nil {
			t.Fatal(err)
		}
		first, second := p.Colorable(t.Context(), []int32{0}, None, 1), p.Colorable(t.Context(), []int32{1}, None, 1)
		if !first || second != (symmetries != nil) {
			t.Errorf("with %d symmetries: the halves are colorable: %v, %v", len(symmetries), first, second)
		}
	}
}

func TestPresumerRefusesConstraints(t *testing.T) {
	g, _ := graph.FromEdges(2, nil)
	if _, err := NewPresumer(&coloring.Problem{Graph: g, Colors: 2, Same: [][2]int32{{0, 1}}},
		nil, nil, 1); err == nil {
		t.Error("a constraint was ignored")
	}
}

func Example() {
	// A triangle with a tail, in two colors. Each vertex is a group.
	g, _ := graph.FromEdges(4, [][2]int32{{0, 1}, {1, 2}, {0, 2}, {2, 3}})
	oracle := New(&coloring.Problem{Graph: g, Colors: 2}, [][]int32{{0}, {1}, {2}, {3}}, 1)
	fmt.Println(oracle.Test(context.Background(), []int32{0, 1, 2, 3}, 3, 0))
	fmt.Println(oracle.Test(context.Background(), []int32{0, 1, 2, 3}, 0, 0))
	// Output:
	// unsat [0 1 2]
	// sat []
}
