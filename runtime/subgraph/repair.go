package subgraph

import (
	"math/rand/v2"
	"slices"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/coloring/repair"
)

const (
	hole   = repair.Hole
	absent = repair.Absent
)

// newRepair puts every constraint of a problem as edges, allowed colors and blocked patterns.
func newRepair(p *coloring.Problem, random *rand.Rand, work *int64) *repair.Search {
	neighbors, allowed := adjacency(p), slices.Repeat([]uint64{1<<p.Colors - 1}, p.Graph.Order())
	for color, v := range p.Clique {
		allowed[v] &= 1 << color
	}
	for _, a := range p.Fixed {
		allowed[a.Vertex] &= 1 << a.Color
	}
	for _, pair := range p.Different {
		u, v := pair[0], pair[1]
		if u == v {
			allowed[v] = 0
		}
		neighbors[u] = append(slices.Clip(neighbors[u]), v)
		neighbors[v] = append(slices.Clip(neighbors[v]), u)
	}
	blocked := make([]repair.Pattern, len(p.Blocked))
	for i, pattern := range p.Blocked {
		blocked[i] = make(repair.Pattern, len(pattern))
		for j, a := range pattern {
			blocked[i][j] = repair.Assignment(a)
		}
	}
	for _, pair := range p.Same {
		for a := range int8(p.Colors) {
			for b := range int8(p.Colors) {
				if a != b {
					blocked = append(blocked, repair.Pattern{{Vertex: pair[0], Color: a}, {Vertex: pair[1], Color: b}})
				}
			}
		}
	}
	return repair.New(neighbors, p.Colors, allowed, blocked, random, work)
}
