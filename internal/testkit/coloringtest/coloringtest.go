// Package coloringtest makes small coloring problems for tests, and solves them by brute force.
package coloringtest

import (
	"math/rand/v2"
	"slices"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
)

// RandomProblem returns a problem that is colorable about half of the time,
// with any mix of constraints. These may repeat a vertex or contradict each other.
func RandomProblem(random *rand.Rand, vertices int) *coloring.Problem {
	colors := 2 + random.IntN(3)
	vertex := func() int32 { return random.Int32N(int32(vertices)) }
	assignment := func() coloring.Assignment {
		return coloring.Assignment{Vertex: vertex(), Color: int8(random.IntN(colors))}
	}
	var edges [][2]int32
	for range vertices * colors * colors / 5 {
		if u, v := vertex(), vertex(); u != v {
			edges = append(edges, [2]int32{u, v})
		}
	}
	g, err := graph.FromEdges(vertices, edges)
	if err != nil {
		panic(err)
	}
	p := &coloring.Problem{Graph: g, Colors: colors, AtMostOne: random.IntN(2) == 0}
	p.Clique = coloring.Clique(g, random.IntN(colors+1))
	for range random.IntN(3) {
		p.Same = append(p.Same, [2]int32{vertex(), vertex()})
	}
	for range random.IntN(2) {
		p.Different = append(p.Different, [2]int32{vertex(), vertex()})
	}
	for range random.IntN(3) {
		p.Fixed = append(p.Fixed, assignment())
	}
	for range random.IntN(4) {
		p.Blocked = append(p.Blocked, coloring.Pattern{assignment(), assignment(), assignment()}[:1+random.IntN(3)])
	}
	return p
}

// Colorings lists the solutions of p, up to limit, without the encoder or a solver.
func Colorings(p *coloring.Problem, limit int) (found []coloring.Coloring) {
	var extend func(partial coloring.Coloring)
	extend = func(partial coloring.Coloring) {
		if len(found) == limit || Violates(p, partial) {
			return
		}
		if len(partial) == p.Graph.Order() {
			found = append(found, slices.Clone(partial))
			return
		}
		for color := range int8(p.Colors) {
			extend(append(partial, color))
		}
	}
	extend(make(coloring.Coloring, 0, p.Graph.Order()))
	return found
}

// Violates reports whether the colors of the first vertices already break an edge or a constraint.
func Violates(p *coloring.Problem, partial coloring.Coloring) bool {
	known := func(v int32) bool { return int(v) < len(partial) }
	wrong := func(a coloring.Assignment) bool { return known(a.Vertex) && partial[a.Vertex] != a.Color }
	some := func(pairs [][2]int32, equal bool) bool {
		return slices.ContainsFunc(pairs, func(pair [2]int32) bool {
			return known(pair[0]) && known(pair[1]) && (partial[pair[0]] == partial[pair[1]]) == equal
		})
	}
	for color, v := range p.Clique {
		if wrong(coloring.Assignment{Vertex: v, Color: int8(color)}) {
			return true
		}
	}
	for _, pattern := range p.Blocked {
		if !slices.ContainsFunc(pattern, func(a coloring.Assignment) bool { return !known(a.Vertex) || wrong(a) }) {
			return true
		}
	}
	return some(p.Graph.Edges(), true) || some(p.Different, true) || some(p.Same, false) ||
		slices.ContainsFunc(p.Fixed, wrong)
}
