package walkers

import "math/bits"

// Coloring returns the colors of a lane, with the given entry for each vertex that is not selected.
func (s *Swarm) Coloring(lane int, unselected int8) []int8 {
	coloring := make([]int8, len(s.neighbors))
	word, shift, mask := lane/64, lane%64, uint64(1)<<bits.Len(uint(s.colors-1))-1
	for v := range coloring {
		if !s.selected[v] {
			coloring[v] = unselected
			continue
		}
		bit := func(i int) uint64 { return s.planes[i][v][word] >> shift & 1 << i }
		coloring[v] = int8((bit(0) | bit(1) | bit(2)) & mask)
	}
	s.work += int64(2 * len(coloring))
	return coloring
}

// Conflicts counts, in each lane, the edges of the selected subgraph that lie within a color.
func (s *Swarm) Conflicts() (counts [Width]int) {
	var digits [words][64]uint64 // a binary counter in each lane
	for _, v := range s.vertices {
		for _, w := range s.neighbors[v] {
			if w > v || !s.selected[w] {
				continue
			}
			for word := range words {
				differ := func(i int) uint64 { return s.planes[i][v][word] ^ s.planes[i][w][word] }
				for digit, carry := 0, ^(differ(0) | differ(1) | differ(2)); carry != 0; digit++ {
					digits[word][digit], carry = digits[word][digit]^carry, digits[word][digit]&carry
				}
			}
		}
	}
	for word := range digits {
		transpose(&digits[word])
		for row, count := range digits[word] {
			counts[64*word+row] = int(count)
		}
	}
	s.work += 25 * int64(len(s.pass.program))
	return counts
}

// Welcomes reports whether, in one of the lanes, each of the vertices has a color that none of its selected
// neighbors has.
func (s *Swarm) Welcomes(vertices []int32, lanes Lanes) bool {
	for word, open := range lanes {
		for _, v := range vertices {
			if open != 0 {
				open &^= s.blocked(v, word)
			}
		}
		if open != 0 {
			return true
		}
	}
	return false
}

// blocked returns the lanes of one word in which the selected neighbors of v show every color.
func (s *Swarm) blocked(v int32, word int) uint64 {
	var seen [MaxColors]uint64
	for _, w := range s.neighbors[v] {
		if !s.selected[w] {
			continue
		}
		x, y, z := s.planes[0][w][word], s.planes[1][w][word], s.planes[2][w][word]
		if s.colors == 4 {
			z = 0
		}
		for i, low := range [...]uint64{^x &^ y, x &^ y, y &^ x, x & y} {
			seen[i], seen[4+i] = seen[i]|low&^z, seen[4+i]|low&z
		}
	}
	s.work += 3 * int64(len(s.neighbors[v]))
	all := ^uint64(0)
	for _, lanes := range seen[:s.colors] {
		all &= lanes
	}
	return all
}
