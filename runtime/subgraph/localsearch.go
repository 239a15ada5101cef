package subgraph

import (
	"math/rand/v2"
	"slices"

	"github.com/spindle-udg/spindle/runtime/coloring"
)

// The entries of a partial coloring that are not colors.
const (
	hole   = -1 // still needs a color
	absent = -2 // not part of the subgraph
)

const (
	initialWeight     = 40
	patternsPerWeight = 2
	// strayHoles is how many more holes than it began with make an extension hopeless.
	strayHoles = 8
)

// localSearch completes partial colorings. A move colors a hole and uncolors
// whatever is in its way (Blöchliger and Zufferey). A vertex gains weight each
// time that it is a hole, and moves spare heavy vertices.
type localSearch struct {
	colors    int
	neighbors [][]int32            // by edges and Different pairs
	allowed   []uint64             // by vertex: the colors that the clique and Fixed leave it
	blocked   [][]coloring.Pattern // by vertex and color: the patterns with that assignment
	random    *rand.Rand
	work      *int64

	initial  []int32 // the weights between searches
	weights  []int32
	tabuTill []int // by vertex and color
	step     int
	holes    []int32
	history  []coloring.Assignment // earlier entries, for undoing
	costs    []int32               // by entry - absent
}

func newLocalSearch(p *coloring.Problem, random *rand.Rand, work *int64) *localSearch {
	n, k := p.Graph.Order(), p.Colors
	s := &localSearch{
		colors: k, neighbors: make([][]int32, n), allowed: make([]uint64, n), blocked: make([][]coloring.Pattern, n*k),
		random: random, work: work, weights: make([]int32, n), tabuTill: make([]int, n*k), costs: make([]int32, k-absent),
	}
	for v := range n {
		s.neighbors[v], s.allowed[v] = slices.Clip(p.Graph.Neighbors(v)), 1<<k-1
	}
	for color, v := range p.Clique {
		s.allowed[v] &= 1 << color
	}
	for _, a := range p.Fixed {
		s.allowed[a.Vertex] &= 1 << a.Color
	}
	for _, pair := range p.Different {
		u, v := pair[0], pair[1]
		if u == v {
			s.allowed[v] = 0
		}
		s.neighbors[u] = append(s.neighbors[u], v)
		s.neighbors[v] = append(s.neighbors[v], u)
	}
	for _, pattern := range p.Blocked {
		s.block(pattern)
	}
	for _, pair := range p.Same {
		for a := range int8(k) {
			for b := range int8(k) {
				if a != b {
					s.block(coloring.Pattern{{Vertex: pair[0], Color: a}, {Vertex: pair[1], Color: b}})
				}
			}
		}
	}
	// A vertex in very many patterns is slow to recolor, and seldom can be.
	for v := range n {
		s.weights[v] = initialWeight + int32(len(slices.Concat(s.blocked[v*k:(v+1)*k]...))/patternsPerWeight)
	}
	s.initial = slices.Clone(s.weights)
	return s
}

func (s *localSearch) block(pattern coloring.Pattern) {
	for _, a := range pattern {
		slot := &s.blocked[int(a.Vertex)*s.colors+int(a.Color)]
		*slot = append(*slot, pattern)
	}
}

// completed returns a blocked pattern that giving v the color would complete, or nil.
func (s *localSearch) completed(colors coloring.Coloring, v int32, color int8) coloring.Pattern {
	patterns := s.blocked[int(v)*s.colors+int(color)]
	if len(patterns) == 0 {
		return nil
	}
	saved := colors[v]
	colors[v] = color
	i := slices.IndexFunc(patterns, func(pattern coloring.Pattern) bool {
		// Backward, since the patterns of a complement differ from an allowed one at their end.
		last := len(pattern) - 1
		for last >= 0 && colors[pattern[last].Vertex] == pattern[last].Color {
			last--
		}
		return last < 0
	})
	colors[v] = saved
	*s.work += int64(len(patterns)) * 4
	if i < 0 {
		return nil
	}
	return patterns[i]
}

// walk reports whether it filled every hole within that many moves. If visit is
// not nil it sees the holes after each move, and renews the moves by returning true.
func (s *localSearch) walk(colors coloring.Coloring, moves int, visit func(holes []int32) bool) bool {
	s.holes = s.holes[:0]
	for v, color := range colors {
		if color == hole {
			s.holes = append(s.holes, int32(v))
		}
	}
	for left := moves; left > 0 && len(s.holes) > 0; left-- {
		s.history = s.history[:0]
		s.move(colors)
		if visit != nil && len(s.holes) > 0 && visit(s.holes) {
			left = moves
		}
	}
	copy(s.weights, s.initial)
	*s.work += int64(len(colors)) * workPerVertex / 8
	return len(s.holes) == 0
}

// extend colors the absent ones among the vertices too, within that many
// moves beyond one for each, or else changes nothing.
func (s *localSearch) extend(colors coloring.Coloring, vertices []int32, moves int) bool {
	s.holes, s.history = s.holes[:0], s.history[:0]
	for _, v := range vertices {
		if colors[v] == absent {
			s.uncolor(colors, v)
		}
	}
	for moves += len(s.holes); moves > 0 && len(s.holes) > 0 && len(s.holes) <= len(vertices)+strayHoles; moves-- {
		s.move(colors)
	}
	for _, earlier := range slices.Backward(s.history) {
		if s.weights[earlier.Vertex] = s.initial[earlier.Vertex]; len(s.holes) > 0 {
			colors[earlier.Vertex] = earlier.Color
		}
	}
	return len(s.holes) == 0
}

func (s *localSearch) uncolor(colors coloring.Coloring, v int32) {
	s.history = append(s.history, coloring.Assignment{Vertex: v, Color: colors[v]})
	colors[v], s.holes = hole, append(s.holes, v)
}

func (s *localSearch) move(colors coloring.Coloring) {
	s.step++
	*s.work += workPerMove
	noise := s.random.Uint64() // its bits pick the hole, break ties, pick a victim and set the tenure
	slot := int(noise & 0xffff * uint64(len(s.holes)) >> 16)
	v := s.holes[slot]
	s.weights[v]++
	color, pattern := s.cheapestColor(colors, v, noise)
	if color == hole {
		return
	}
	s.holes[slot] = s.holes[len(s.holes)-1]
	colors[v], s.holes = color, s.holes[:len(s.holes)-1]
	evict := func(w int32) {
		s.tabuTill[int(w)*s.colors+int(colors[w])] = s.step + 1 + int(noise>>62)
		s.uncolor(colors, w)
	}
	for _, w := range s.neighbors[v] {
		if colors[w] == color {
			evict(w)
		}
	}
	for pattern != nil && colors[v] == color {
		if pattern = s.completed(colors, v, color); pattern != nil {
			evict(victim(pattern, noise))
		}
	}
}

func victim(pattern coloring.Pattern, noise uint64) int32 {
	return pattern[int(noise>>40&0xffff)%len(pattern)].Vertex
}

// cheapestColor returns the color for v that uncolors the least weight, or
// hole, and a blocked pattern that the color completes.
func (s *localSearch) cheapestColor(colors coloring.Coloring, v int32, noise uint64) (best int8, completes coloring.Pattern) {
	costs := s.costs
	clear(costs)
	for _, w := range s.neighbors[v] {
		costs[colors[w]-absent] += s.weights[w]
	}
	best = hole
	least := int64(1) << 62
	for color := range int8(s.colors) {
		cost := int64(costs[color-absent])<<3 | int64(noise>>(16+color&7*3)&7)
		if cost >= least || s.allowed[v]>>color&1 == 0 || cost > 7 && s.tabuTill[int(v)*s.colors+int(color)] >= s.step {
			continue
		}
		pattern := s.completed(colors, v, color)
		if pattern != nil {
			cost += int64(s.weights[victim(pattern, noise)]) << 3
		}
		if cost < least {
			best, least, completes = color, cost, pattern
		}
	}
	return best, completes
}
