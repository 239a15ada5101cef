// Package coloring asks whether graphs can be colored: it encodes the question
// as a formula, searches for colorings directly, and tests subgraphs.
package coloring

import (
	"fmt"

	"github.com/spindle-udg/spindle/runtime/graph"
)

// MaxColors is the largest number of colors.
const MaxColors = 64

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

// restrict returns the problem on g, where vertex v is index[v], or absent if
// that is negative. A constraint goes when one of its vertices does, so a
// subgraph is never harder to color than the whole.
func (p *Problem) restrict(g *graph.Graph, index []int32) *Problem {
	moved := &Problem{Graph: g, Colors: p.Colors, AtMostOne: p.AtMostOne}
	assignments := func(list []Assignment) (kept []Assignment) {
		for _, a := range list {
			if index[a.Vertex] >= 0 {
				kept = append(kept, Assignment{index[a.Vertex], a.Color})
			}
		}
		return kept
	}
	pairs := func(list [][2]int32) (kept [][2]int32) {
		for _, pair := range list {
			if u, v := index[pair[0]], index[pair[1]]; u >= 0 && v >= 0 {
				kept = append(kept, [2]int32{u, v})
			}
		}
		return kept
	}
	moved.Same, moved.Different, moved.Fixed = pairs(p.Same), pairs(p.Different), assignments(p.Fixed)
	for _, pattern := range p.Blocked {
		if kept := assignments(pattern); len(kept) == len(pattern) {
			moved.Blocked = append(moved.Blocked, kept)
		}
	}
	for color, v := range p.Clique {
		switch {
		case index[v] < 0:
		case color == len(moved.Clique):
			moved.Clique = append(moved.Clique, index[v])
		case p.namesColors():
			moved.Fixed = append(moved.Fixed, Assignment{index[v], int8(color)})
		}
	}
	return moved
}

// namesColors reports whether a constraint other than the clique tells colors apart.
func (p *Problem) namesColors() bool { return len(p.Blocked)+len(p.Fixed) > 0 }

// Induced returns the problem on the given vertices, with the constraints that lie among them.
func (p *Problem) Induced(vertices []int32) *Problem {
	index := make([]int32, p.Graph.Order())
	for v := range index {
		index[v] = -1
	}
	for i, v := range vertices {
		index[v] = int32(i)
	}
	return p.restrict(p.Graph.Induced(vertices), index)
}
