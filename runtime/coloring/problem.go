// Package coloring asks whether graphs can be colored.
//
// A [Problem] is a graph, a number of colors and further constraints; [NewProblem] makes the plain one.
//
//   - To decide it, call [Problem.Solve], whose [Options] choose the engine. [ChromaticNumber] tries each number of
//     colors, and [Witnesses] shows that every vertex is needed.
//   - To learn what all colorings have in common, call [Problem.Patterns] or [Problem.ForcedPairs].
//   - For a SAT solver, [Problem.Encode] gives a formula and [Problem.Decode] reads its model. [Problem.Vertices] and
//     [Problem.Restore] lead from an unsatisfiable core back to a subgraph.
//   - [Problem.Falsifying] and [Problem.Blocking] turn a clause of your own into constraints.
//   - [Problem.Induced] and [Problem.On] ask the same of another graph.
//
// Package subgraph answers many questions about the subgraphs of one problem.
package coloring

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/graph"
)

// MaxColors is the largest number of colors.
const MaxColors = 64

const maxEdgeClauses = 500_000_000

// Coloring holds the color of each vertex, from 0.
type Coloring []int8

// Check returns an error unless c is a proper coloring of g with at most that many colors.
func (c Coloring) Check(g *graph.Graph, colors int) error {
	if len(c) != g.Order() {
		return fmt.Errorf("the coloring has %d entries for %d vertices", len(c), g.Order())
	}
	for v, color := range c {
		if color < 0 || int(color) >= colors {
			return fmt.Errorf("vertex %d has color %d, outside 1 to %d", v+1, int(color)+1, colors)
		}
		for _, w := range g.Neighbors(v) {
			if c[w] == color {
				return fmt.Errorf("the adjacent vertices %d and %d both have color %d", v+1, w+1, color+1)
			}
		}
	}
	return nil
}

// Assignment gives a vertex a color.
type Assignment struct {
	Vertex int32
	Color  int8
}

// Pattern is a coloring of some vertices.
type Pattern []Assignment

// Problem asks for a proper coloring of Graph that meets further constraints.
type Problem struct {
	Graph  *graph.Graph
	Colors int
	// Clique breaks the symmetry of the colors: its vertices get 0, 1, ... in turn.
	// Blocked and Fixed name colors, and so are relative to it.
	Clique []int32
	// AtMostOne adds the redundant clauses that forbid two colors on one vertex.
	AtMostOne bool
	// Blocked patterns must not occur.
	Blocked []Pattern
	// Same and Different are pairs of vertices whose colors must agree, or differ.
	Same, Different [][2]int32
	Fixed           []Assignment
}

// Validate returns an error unless every constraint names vertices and colors
// that exist, the clique is one, and the encoding is within cnf.MaxVars.
func (p *Problem) Validate() error {
	n := p.Graph.Order()
	if p.Colors < 1 || p.Colors > MaxColors {
		return fmt.Errorf("the number of colors must be from 1 to %d, not %d", MaxColors, p.Colors)
	}
	if n*p.Colors > cnf.MaxVars || p.Graph.EdgeCount()*p.Colors > maxEdgeClauses {
		return fmt.Errorf(
			"%d vertices and %d edges in %d colors are past the limits of %d variables and %d edge clauses",
			n, p.Graph.EdgeCount(), p.Colors, cnf.MaxVars, maxEdgeClauses)
	}
	if slices.ContainsFunc(p.Constrained(), func(v int32) bool { return v < 0 || int(v) >= n }) {
		return errors.New("a constraint names a vertex that the graph lacks")
	}
	for _, a := range slices.Concat(p.Fixed, slices.Concat(p.Blocked...)) {
		if a.Color < 0 || int(a.Color) >= p.Colors {
			return fmt.Errorf("a constraint names color %d, outside 1 to %d", int(a.Color)+1, p.Colors)
		}
	}
	if len(p.Clique) > p.Colors {
		return fmt.Errorf("the clique has %d vertices for %d colors", len(p.Clique), p.Colors)
	}
	for i, v := range p.Clique {
		for _, w := range p.Clique[:i] {
			if !p.Graph.Adjacent(int(v), int(w)) {
				return fmt.Errorf("the vertices %d and %d of the clique are not adjacent", w+1, v+1)
			}
		}
	}
	return nil
}
