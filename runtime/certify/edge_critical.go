package certify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/sat"
	"github.com/spindle-udg/spindle/runtime/subgraph/sparse"
)

func (c *Certificate) decideEdgeCriticality(
	ctx context.Context, search coloring.Options, known []coloring.Coloring,
) (err error) {
	search.Start = known
	spare := 0
	if c.edgeWitnesses, spare, err = sparse.Witnesses(ctx, c.Graph, c.ChromaticNumber-1, search); err != nil {
		return err
	}
	if spare < 0 {
		return c.checkEdgeWitnesses()
	}
	edge := c.Graph.Edges()[spare]
	c.SpareEdge = &edge
	return confirmSpareEdge(ctx, c.Graph, c.ChromaticNumber-1, edge, search)
}

// confirmSpareEdge proves that g less the edge has no coloring, unless proofs are not wanted.
func confirmSpareEdge(ctx context.Context, g *graph.Graph, colors int, edge [2]int32, search coloring.Options) error {
	rest, err := g.WithoutEdges(ctx, [][2]int32{edge})
	var answer coloring.Answer
	if err == nil && search.Check != nil {
		engines := coloring.Options{Seed: search.Seed, Map: search.Map, Progress: search.Progress, Check: search.Check}
		answer, err = coloring.NewProblem(rest, colors).Solve(ctx, engines)
	}
	if err == nil && search.Check != nil && answer.Status != sat.Unsatisfiable {
		err = fmt.Errorf("could not prove that the edge %d-%d can go", edge[0]+1, edge[1]+1)
	}
	return err
}

func (c *Certificate) checkEdgeWitnesses() error {
	for i, edge := range c.Graph.Edges() {
		if err := checkEdgeWitness(c.Graph, c.edgeWitnesses[i], c.ChromaticNumber-1, edge); err != nil {
			return fmt.Errorf("the coloring without the edge %d-%d: %w", edge[0]+1, edge[1]+1, err)
		}
	}
	c.EdgeCritical = true
	return nil
}

// checkEdgeWitness checks a coloring of g less one edge. That is one of g less either end: no other edge has both.
func checkEdgeWitness(g *graph.Graph, colored []int8, colors int, edge [2]int32) error {
	return cmp.Or(checkColoring(g, colored, colors, int(edge[0])), checkColoring(g, colored, colors, int(edge[1])))
}

// witnessesFromEdges returns a coloring of the graph less each vertex, if those for the edges give one, or else nil.
func (c *Certificate) witnessesFromEdges() (witnesses []coloring.Coloring) {
	witnesses = make([]coloring.Coloring, c.Graph.Order())
	for i, colors := range c.edgeWitnesses {
		for _, v := range c.Graph.Edges()[i] {
			witnesses[v] = slices.Clone(colors)
			witnesses[v][v] = -1
		}
	}
	if slices.ContainsFunc(witnesses, func(colors coloring.Coloring) bool { return colors == nil }) {
		return nil
	}
	return witnesses
}
