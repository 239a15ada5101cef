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

// Load gives lane i the start i modulo their number, or that of lane i - 64 if there are at most 64.
// There must be at least one start, and those past Width are left out.
func (s *Swarm) Load(starts []Packed) {
	distinct, bits := words, 3
	if len(starts) <= 64 {
		distinct = 1
	}
	if s.colors == 4 {
		bits = 2
	}
	var rows [64]Packed
	var square [64]uint64
	for word := range distinct {
		for row := range rows {
			rows[row] = starts[(64*word+row)%len(starts)]
		}
		for block := range starts[0] {
			for bit, plane := range s.planes[:bits] {
				for row := range square {
					square[row] = rows[row][block][bit]
				}
				transpose(&square)
				for row := range min(64, len(s.neighbors)-64*block) {
					plane[64*block+row][word] = square[row]
				}
			}
		}
	}
	for v := range s.neighbors {
		x, y, z := &s.planes[0][v], &s.planes[1][v], &s.planes[2][v]
		for word := range words {
			x[word], y[word], z[word] = x[word&(distinct-1)], y[word&(distinct-1)], z[word&(distinct-1)]
			if bits == 2 {
				z[word] = x[word] ^ y[word]
			}
		}
	}
	s.enforce()
	s.age, s.starts, s.work = 0, len(starts), s.work+int64((12+9*distinct)*len(s.neighbors))
}

// Origin returns the index of the start that the last Load gave to a lane.
func (s *Swarm) Origin(lane int) int {
	if s.starts <= 64 {
		lane %= 64
	}
	return lane % s.starts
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
