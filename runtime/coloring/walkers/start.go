package walkers

import "slices"

// Packed is a coloring in the form that loads quickly: for every 64 vertices, a word for each bit of the colors.
type Packed [][3]uint64

// Pack prepares a coloring for Load. It may be improper. A vertex whose entry
// is negative gets a color that the fewest of its colored neighbors have.
func (s *Swarm) Pack(coloring []int8) Packed {
	packed := make(Packed, (len(coloring)+63)/64)
	for v, color := range coloring {
		if color < 0 {
			var counts [MaxColors]int
			for _, w := range s.neighbors[v] {
				if coloring[w] >= 0 {
					counts[coloring[w]]++
				}
			}
			color = int8(slices.Index(counts[:], slices.Min(counts[:s.colors])))
			s.work += int64(2 * len(s.neighbors[v]))
		}
		for bit := range 3 {
			packed[v/64][bit] |= uint64(s.code(color)>>bit&1) << (v % 64)
		}
	}
	s.work += int64(4 * len(coloring))
	return packed
}

// Load deals the starts out to all lanes in turn. There must be at least one, and those past Width are left out.
func (s *Swarm) Load(starts []Packed) {
	n := len(s.neighbors)
	var square [64]uint64
	for block := range starts[0] {
		count := min(64, n-64*block)
		for bit, plane := range s.planes {
			for word := range words {
				for row := range square {
					square[row] = starts[(64*word+row)%len(starts)][block][bit]
				}
				transpose(&square)
				for row := range count {
					plane[64*block+row][word] = square[row]
				}
			}
		}
	}
	s.enforce()
	s.age, s.work = 0, s.work+int64(150*n)
}

// Scatter gives the lanes random colors.
func (s *Swarm) Scatter(lanes Lanes) {
	for v := range int32(len(s.neighbors)) {
		s.paint(v, 0, lanes)
		// Color c replaces the earlier ones with a chance of about 1/(c + 1).
		for color := int8(1); int(color) < s.colors; color++ {
			chosen := lanes
			for i := range chosen {
				chosen[i] &= s.random.Uint64()
				if color > 1 {
					chosen[i] &= s.random.Uint64()
				}
			}
			s.paint(v, color, chosen)
		}
	}
	s.enforce()
	s.work += int64(40 * s.colors * len(s.neighbors))
}
