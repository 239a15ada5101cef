// Package tabu finds colorings by local search. It can never show that there is none.
package tabu

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
)

const (
	pollInterval = 1024
	sampleSize   = 4
	maxTenure    = 3
)

// Search gives a vertex in conflict a better color and forbids the way back for
// a few moves, as Hertz and de Werra's TabuCol does. It looks at a sample of the
// conflicts, so that a move costs the same in a graph of any size. Where no
// color is better, the edges in conflict gain weight for a while (Morris's
// breakout): on unit-distance graphs that leaves far fewer conflicts than long tenures do.
type Search struct {
	neighbors [][]int32
	allowed   []uint64
	colors    int
	random    *rand.Rand

	coloring  []int8
	weights   [][]int32  // parallel to neighbors
	raised    [][2]int32 // a ring of the edges that have gained weight, the oldest at raises
	raises    int
	around    []int32 // by vertex and color: the weight of the edges to neighbors that have it
	tabuUntil []int64 // by vertex and color
	troubled  []int32 // the vertices in conflict
	places    []int32 // by vertex: its place in troubled, or -1
	conflicts int
	moves     int64

	best        []int8
	fewest      int
	sinceBest   []int32 // the vertices whose color may differ from best
	isSinceBest []bool
}

// New returns a search that starts from the given colors, and keeps each vertex
// to those that are bits of allowed[v]. The lists of neighbors are sorted.
func New(neighbors [][]int32, colors int, allowed []uint64, start []int8, seed uint64) *Search {
	n := len(neighbors)
	s := &Search{
		neighbors: neighbors, allowed: allowed, colors: colors, random: rand.New(rand.NewPCG(seed, 0)),
		coloring: slices.Clone(start), best: slices.Clone(start), isSinceBest: make([]bool, n),
		weights: make([][]int32, n), raised: make([][2]int32, n),
		around: make([]int32, n*colors), tabuUntil: make([]int64, n*colors), places: slices.Repeat([]int32{-1}, n),
	}
	for v, list := range neighbors {
		s.weights[v] = slices.Repeat([]int32{1}, len(list))
		for _, u := range list {
			s.around[v*colors+int(start[u])]++
		}
		s.conflicts += int(s.around[v*colors+int(start[v])])
		s.refile(int32(v))
	}
	s.conflicts /= 2
	s.fewest = s.conflicts
	return s
}

// Best returns the coloring with the fewest conflicting edges so far, and their number.
func (s *Search) Best() (coloring []int8, conflicts int) { return slices.Clone(s.best), s.fewest }

// Run makes at most that many more moves and reports whether the coloring is proper.
func (s *Search) Run(ctx context.Context, moves int64) bool {
	for ; moves > 0 && s.conflicts > 0; moves-- {
		if s.moves++; s.moves%pollInterval == 0 && ctx.Err() != nil {
			return false
		}
		if v, color, change := s.choose(); change < 0 || change == 0 && s.random.IntN(4) > 0 {
			s.recolor(v, color)
		} else {
			s.raiseConflicts(v)
		}
		if s.conflicts < s.fewest {
			s.keepBest()
		}
	}
	return s.conflicts == 0
}

// choose returns the best move in a sample, and how it changes the weight in
// conflict. Without any move it returns a vertex in conflict, and a positive change.
func (s *Search) choose() (vertex int32, color int8, change int32) {
	const tieBits = 16
	vertex = s.troubled[s.random.IntN(len(s.troubled))]
	least, noise := int64(1)<<(30+tieBits), s.random.Uint64()
	for i := range min(sampleSize, len(s.troubled)) {
		v := s.troubled[i]
		if len(s.troubled) > sampleSize {
			v = s.troubled[s.random.IntN(len(s.troubled))]
		}
		around, tabuUntil := s.around[int(v)*s.colors:], s.tabuUntil[int(v)*s.colors:]
		now := around[s.coloring[v]]
		for options := s.allowed[v] &^ (1 << s.coloring[v]); options != 0; options &= options - 1 {
			c := bits.TrailingZeros64(options)
			noise = noise*6364136223846793005 + 1442695040888963407 // Knuth's congruential step
			cost := int64(around[c]-now)<<tieBits | int64(noise>>(64-tieBits))
			if cost < least && tabuUntil[c] <= s.moves {
				vertex, color, least = v, int8(c), cost
			}
		}
	}
	return vertex, color, int32(least >> tieBits)
}

func (s *Search) raiseConflicts(v int32) {
	for _, u := range s.neighbors[v] {
		if s.coloring[u] != s.coloring[v] {
			continue
		}
		oldest := &s.raised[s.raises]
		if oldest[0] != oldest[1] { // else the ring is not full yet
			s.reweigh(*oldest, -1)
		}
		*oldest, s.raises = [2]int32{u, v}, (s.raises+1)%len(s.raised)
		s.reweigh(*oldest, 1)
	}
}

func (s *Search) reweigh(edge [2]int32, change int32) {
	for end, v := range edge {
		u := edge[1-end]
		place, _ := slices.BinarySearch(s.neighbors[v], u)
		s.weights[v][place] += change
		s.around[int(v)*s.colors+int(s.coloring[u])] += change
	}
}

func (s *Search) recolor(v int32, color int8) {
	old, weights := s.coloring[v], s.weights[v]
	s.coloring[v] = color
	s.tabuUntil[int(v)*s.colors+int(old)] = s.moves + 1 + s.random.Int64N(maxTenure)
	for i, u := range s.neighbors[v] {
		s.around[int(u)*s.colors+int(old)] -= weights[i]
		s.around[int(u)*s.colors+int(color)] += weights[i]
		switch s.coloring[u] {
		case old:
			s.conflicts--
			s.refile(u)
		case color:
			s.conflicts++
			s.refile(u)
		}
	}
	s.refile(v)
	if !s.isSinceBest[v] {
		s.isSinceBest[v], s.sinceBest = true, append(s.sinceBest, v)
	}
}

// refile puts v into troubled or takes it out, as fits.
func (s *Search) refile(v int32) {
	switch place, inConflict := s.places[v], s.around[int(v)*s.colors+int(s.coloring[v])] > 0; {
	case inConflict && place < 0:
		s.places[v], s.troubled = int32(len(s.troubled)), append(s.troubled, v)
	case !inConflict && place >= 0:
		last := s.troubled[len(s.troubled)-1]
		s.troubled[place], s.places[last] = last, place
		s.places[v], s.troubled = -1, s.troubled[:len(s.troubled)-1]
	}
}

func (s *Search) keepBest() {
	for _, v := range s.sinceBest {
		s.best[v], s.isSinceBest[v] = s.coloring[v], false
	}
	s.sinceBest, s.fewest = s.sinceBest[:0], s.conflicts
}
