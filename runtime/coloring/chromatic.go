package coloring

import (
	"context"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/sat"
)

// Chromatic is a coloring with as few colors as could be found.
type Chromatic struct {
	Colors   int
	Coloring Coloring
	// Fewer is the answer for one color less. If it is Unsatisfiable, Colors is
	// the chromatic number; if it is Unknown, only an upper bound.
	Fewer Answer
}

// ChromaticNumber takes away one color after another, so that only the last
// question needs a refutation.
func ChromaticNumber(ctx context.Context, g *graph.Graph, o Options) (Chromatic, error) {
	if g.Order() == 0 {
		return Chromatic{Coloring: Coloring{}, Fewer: Answer{Status: sat.Unsatisfiable}}, nil
	}
	// Tabu search starts with a greedy coloring, which nearly always does.
	const firstMoves = 1_000_000
	problem := &Problem{Graph: g, Colors: MaxColors}
	answer, err := problem.Solve(ctx, Options{Engine: Tabu, Budget: firstMoves, Seed: o.Seed})
	if err == nil && answer.Status != sat.Satisfiable {
		err = fmt.Errorf("found no coloring with %d colors, which is the limit", MaxColors)
	}
	var best Chromatic
	for err == nil && answer.Status == sat.Satisfiable {
		used := slices.Compact(slices.Sorted(slices.Values(answer.Coloring)))
		best = Chromatic{Colors: len(used), Coloring: answer.Coloring}
		for v, color := range best.Coloring {
			best.Coloring[v] = int8(slices.Index(used, color))
		}
		answer, err = NewProblem(g, best.Colors-1).Solve(ctx, o)
	}
	best.Fewer = answer
	return best, err
}

// NewProblem asks for any coloring of g. Where [Clique] gives a triangle, it
// takes the one with most edges at it instead: a refutation can be half as long.
func NewProblem(g *graph.Graph, colors int) *Problem {
	p := &Problem{Graph: g, Colors: colors, Clique: Clique(g, colors)}
	if len(p.Clique) != 3 {
		return p
	}
	degree := func(v int32) int { return g.Degree(int(v)) }
	most := degree(p.Clique[0]) + degree(p.Clique[1]) + degree(p.Clique[2])
	budget := 1 << 22 // pairs of neighbors, which bounds the time for a huge graph
	for u := range int32(g.Order()) {
		around := g.Neighbors(int(u))
		for i := 0; i < len(around) && 3*degree(u) > most && budget > 0; i++ {
			budget -= i
			for _, w := range around[:i] {
				if sum := degree(u) + degree(around[i]) + degree(w); sum > most && g.Adjacent(int(around[i]), int(w)) {
					most, p.Clique = sum, []int32{u, w, around[i]}
				}
			}
		}
	}
	return p
}
