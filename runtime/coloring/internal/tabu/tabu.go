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
	sampleSize   = 32
)

// Search is Hertz and de Werra's TabuCol, with the tenure of Galinier and Hao:
// it gives a vertex in conflict the color that leaves fewest conflicts, and
// forbids the way back for a while. Where there are many conflicts it looks at a
// sample of them, so that a move costs the same in a graph of any size.
type Search struct {
	neighbors [][]int32
	allowed   []uint64
	colors    int
	random    *rand.Rand

	coloring  []int8
	around    []int32 // by vertex and color: the neighbors that have it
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
// to those that are bits of allowed[v].
func New(neighbors [][]int32, colors int, allowed []uint64, start []int8, seed uint64) *Search {
	n := len(neighbors)
	s := &Search{
		neighbors: neighbors, allowed: allowed, colors: colors, random: rand.New(rand.NewPCG(seed, 0)),
		coloring: slices.Clone(start), best: slices.Clone(start), isSinceBest: make([]bool, n),
		around: make([]int32, n*colors), tabuUntil: make([]int64, n*colors), places: slices.Repeat([]int32{-1}, n),
	}
	for v, list := range neighbors {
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
		if v, color := s.choose(); v >= 0 {
			s.recolor(v, color)
		}
		if s.conflicts < s.fewest {
			s.keepBest()
		}
	}
	return s.conflicts == 0
}

func (s *Search) choose() (vertex int32, color int8) {
	vertex = -1
	least, noise := int64(1)<<62, s.random.Uint64()
	sample := s.troubled
	if len(sample) > sampleSize {
		for i := range sampleSize {
			j := i + s.random.IntN(len(sample)-i)
			sample[i], sample[j] = sample[j], sample[i]
			s.places[sample[i]], s.places[sample[j]] = int32(i), int32(j)
		}
		sample = sample[:sampleSize]
	}
	for _, v := range sample {
		around, tabuUntil := s.around[int(v)*s.colors:], s.tabuUntil[int(v)*s.colors:]
		now := around[s.coloring[v]]
		for options := s.allowed[v] &^ (1 << s.coloring[v]); options != 0; options &= options - 1 {
			c := bits.TrailingZeros64(options)
			change := int(around[c] - now)
			noise = noise*6364136223846793005 + 1442695040888963407 // breaks ties
			if cost := int64(change)<<16 | int64(noise>>48); cost < least &&
				(tabuUntil[c] < s.moves || s.conflicts+change < s.fewest) {
				vertex, color, least = v, int8(c), cost
			}
		}
	}
	return vertex, color
}

func (s *Search) recolor(v int32, color int8) {
	old, first := s.coloring[v], int(v)*s.colors
	s.conflicts += int(s.around[first+int(color)] - s.around[first+int(old)])
	s.coloring[v] = color
	s.tabuUntil[first+int(old)] = s.moves + int64(1+s.random.IntN(10)+len(s.troubled)*6/10)
	for _, u := range s.neighbors[v] {
		s.around[int(u)*s.colors+int(old)]--
		s.around[int(u)*s.colors+int(color)]++
		if own := s.coloring[u]; own == old || own == color {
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
