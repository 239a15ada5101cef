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
	answer, err := (&Problem{Graph: g, Colors: MaxColors}).Solve(ctx, Options{Engine: Tabu, Budget: firstMoves, Seed: o.Seed})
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
		answer, err = plainProblem(g, best.Colors-1).Solve(ctx, o)
	}
	best.Fewer = answer
	return best, err
}

func plainProblem(g *graph.Graph, colors int) *Problem {
	return &Problem{Graph: g, Colors: colors, Clique: Clique(g, colors)}
}
