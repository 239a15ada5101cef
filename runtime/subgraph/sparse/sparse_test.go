package sparse

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/sat"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A triangle with a tail needs three colors, and its tail is not why.
func Example() {
	g, _ := graph.FromEdges(4, [][2]int32{{0, 1}, {0, 2}, {1, 2}, {2, 3}})
	oracle, _ := New(g, 2, 1)
	for _, e := range oracle.Open() {
		if status, _ := oracle.Decide(context.Background(), e, coloring.Options{}); status == sat.Unsatisfiable {
			oracle.Drop(e)
		}
	}
	fmt.Println(oracle.Graph(context.Background()))
	// Output: abstract graph with 3 vertices and 3 edges <nil>
}

// colorable tries every coloring of the kept edges but one.
func colorable(o *Oracle, without int32, start ...int) bool {
	v := len(start)
	for color := 0; v < o.pool.Order() && color < o.colors; color++ {
		clashes := func(e int32) bool {
			return e != without && o.kept[e] && int(o.edges[e][1]) == v && start[o.edges[e][0]] == color
		}
		if !slices.ContainsFunc(o.incident[v], clashes) && colorable(o, without, append(start, color)...) {
			return true
		}
	}
	return v == o.pool.Order()
}

func TestOracleAgreesWithBruteForce(t *testing.T) {
	ctx, random, answers := t.Context(), rand.New(rand.NewPCG(7, 7)), map[sat.Status]int{}
	for round := range 30 {
		var edges [][2]int32
		for range 24 + 16*(round%3) {
			pair := random.Perm(9)
			edges = append(edges, [2]int32{int32(pair[0]), int32(pair[1])})
		}
		o := must(New(must(graph.FromEdges(9, edges)), 2+round%3, uint64(round)))
		for range 40 {
			switch e := random.Int32N(int32(len(o.edges))); {
			case !o.kept[e]:
				o.Restore(e)
			case colorable(o, none):
			case random.IntN(8) == 0:
				o.Fork(1).Drop(e)
				o.Rotate(ctx, 6)
				o = must(Unmarshal(ctx, must(o.MarshalBinary())))
			default:
				o.Walk(ctx, e, random.Int64N(2))
				status := must(o.Decide(ctx, e, coloring.Options{Engine: coloring.Lookahead}))
				if answers[status]++; (status == sat.Satisfiable) != colorable(o, e) || o.Needed(e) != colorable(o, e) {
					t.Fatalf("round %d, edge %d: got %v", round, e, status)
				}
				if status == sat.Unsatisfiable {
					o.Drop(e)
					continue
				}
				fork := o.Fork(1)
				fork.Drop(e)
				if mending, broken := fork.Broken(); !broken || !slices.Contains(mending, e) {
					t.Fatalf("round %d: a needed edge goes unnoticed", round)
				}
			}
			for e := range int32(len(o.edges)) {
				if o.Needed(e) && !colorable(o, e) {
					t.Fatalf("round %d: edge %d has a false witness", round, e)
				}
			}
		}
	}
	if answers[sat.Satisfiable] < 20 || answers[sat.Unsatisfiable] < 20 {
		t.Errorf("too few questions: %v", answers)
	}
}

func TestWitnessesRefuseAColorableGraph(t *testing.T) {
	edge := must(graph.FromEdges(2, [][2]int32{{0, 1}}))
	if _, _, err := Witnesses(t.Context(), edge, 2, coloring.Options{Start: []coloring.Coloring{{0, 1}}}); err == nil {
		t.Error("it passes")
	}
}
