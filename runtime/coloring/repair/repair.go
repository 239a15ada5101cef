// Package repair completes partial colorings by local search. It can never show that there is none.
//
// A partial coloring is proper, but has holes. A move colors a hole and uncolors
// whatever is in its way (Blöchliger and Zufferey). A vertex gains weight each
// time that it is a hole, and moves spare heavy vertices. Where tabu search and
// the walkers start from nothing, this mends a coloring that nearly fits, in
// microseconds, and it understands blocked patterns.
//
// It is plumbing for the packages coloring and subgraph, and no part of the API for users.
package repair

import (
	"math/rand/v2"
	"slices"
)

// The entries of a partial coloring that are not colors.
const (
	Hole   = -1 // still needs a color
	Absent = -2 // not part of the subgraph
)

const (
	initialWeight     = 40
	patternsPerWeight = 2
	// strayHoles is how many more holes than it began with make an extension hopeless.
	strayHoles = 8
)

// The cost of a move and of a look at a vertex, in about nanoseconds.
const (
	workPerMove   = 80
	workPerVertex = 30
)

// Assignment gives a vertex a color.
type Assignment struct {
	Vertex int32
	Color  int8
}

// Pattern is a coloring of some vertices.
type Pattern []Assignment

// Search holds a graph and its constraints. The colorings are the caller's.
type Search struct {
	colors    int
	neighbors [][]int32
	allowed   []uint64    // by vertex
	blocked   [][]Pattern // by vertex and color: the patterns with that assignment
	random    *rand.Rand
	work      *int64

	initial  []int32 // the weights between searches
	weights  []int32
	tabuTill []int // by vertex and color
	step     int
	holes    []int32
	history  []Assignment // earlier entries, for undoing
	chain    []int32
	costs    []int32 // by entry - absent
}

// New returns a search on lists of neighbors. Vertex v may take the colors that are bits of allowed[v],
// and no blocked pattern may be completed. Every step adds its cost to work, in about nanoseconds.
func New(neighbors [][]int32, colors int, allowed []uint64, blocked []Pattern, random *rand.Rand, work *int64) *Search {
	n, k := len(neighbors), colors
	s := &Search{
		colors: k, neighbors: neighbors, allowed: allowed, blocked: make([][]Pattern, n*k), random: random, work: work,
		weights: make([]int32, n), tabuTill: make([]int, n*k), costs: make([]int32, k-Absent),
	}
	for _, pattern := range blocked {
		for _, a := range pattern {
			slot := &s.blocked[int(a.Vertex)*k+int(a.Color)]
			*slot = append(*slot, pattern)
		}
	}
	// A vertex in very many patterns is slow to recolor, and seldom can be.
	for v := range n {
		s.weights[v] = initialWeight + int32(len(slices.Concat(s.blocked[v*k:(v+1)*k]...))/patternsPerWeight)
	}
	s.initial = slices.Clone(s.weights)
	return s
}

// completed returns a blocked pattern that giving v the color would complete, or nil.
func (s *Search) completed(colors []int8, v int32, color int8) Pattern {
	patterns := s.blocked[int(v)*s.colors+int(color)]
	if len(patterns) == 0 {
		return nil
	}
	saved := colors[v]
	colors[v] = color
	i := slices.IndexFunc(patterns, func(pattern Pattern) bool {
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

// Walk reports whether it filled every hole within that many moves. If visit is
// not nil it sees the holes after each move, and renews the moves by returning true.
func (s *Search) Walk(colors []int8, moves int, visit func(holes []int32) bool) bool {
	s.holes = s.holes[:0]
	for v, color := range colors {
		if color == Hole {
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

// Extend colors the absent ones among the vertices too, within that many
// moves beyond one for each, or else changes nothing.
func (s *Search) Extend(colors []int8, vertices []int32, moves int) bool {
	s.holes, s.history = s.holes[:0], s.history[:0]
	for _, v := range vertices {
		if colors[v] == Absent {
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

func (s *Search) uncolor(colors []int8, v int32) {
	s.history = append(s.history, Assignment{Vertex: v, Color: colors[v]})
	colors[v], s.holes = Hole, append(s.holes, v)
}

func (s *Search) move(colors []int8) {
	s.step++
	*s.work += workPerMove
	noise := s.random.Uint64() // its bits pick the hole, break ties, pick a victim and set the tenure
	slot := int(noise & 0xffff * uint64(len(s.holes)) >> 16)
	v := s.holes[slot]
	s.weights[v]++
	color, pattern := s.cheapestColor(colors, v, noise)
	if color == Hole {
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

func victim(pattern Pattern, noise uint64) int32 {
	return pattern[int(noise>>40&0xffff)%len(pattern)].Vertex
}

// cheapestColor returns the color for v that uncolors the least weight, or
// hole, and a blocked pattern that the color completes.
func (s *Search) cheapestColor(colors []int8, v int32, noise uint64) (best int8, completes Pattern) {
	costs := s.costs
	clear(costs)
	for _, w := range s.neighbors[v] {
		costs[colors[w]-Absent] += s.weights[w]
	}
	best = Hole
	least := int64(1) << 62
	for color := range int8(s.colors) {
		cost := int64(costs[color-Absent])<<3 | int64(noise>>(16+color&7*3)&7)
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
