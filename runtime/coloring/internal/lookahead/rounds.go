package lookahead

import "math/bits"

// The prover propagates in rounds, so that the order is the same with and without vectors. A round settles the first
// forced vertex of each color, and logs them: one slot for each color, with [board.nobody] where there was none.

// nobody is a vertex past the last, without neighbors.
func (b *board) nobody() uint16 { return uint16(64 * b.words) }

// adjacency returns the word of u's neighbors in which v has its bit.
func (b *board) adjacency(u, v int) uint64 { return b.rows[2*(u+1)*b.words+v>>6] }

// settle propagates s, and appends the rounds to a log that has room for them. It returns the first vertex without
// a color, or -1.
func (b *board) settle(s state, log []uint16) (longer []uint16, empty int) {
	if !b.vectorized || b.words != vectorWords {
		return b.settleWordByWord(s, log)
	}
	slots, empty := settleVector(&s[0], &b.rows[0], &log[:len(log)+1][len(log)])
	return log[:len(log)+slots], empty
}

func (b *board) settleWordByWord(s state, log []uint16) (longer []uint16, empty int) {
	words, nobody := b.words, b.nobody()
	domains, settled := s[:b.colors*words], s[b.colors*words:]
	for {
		round, quiet := log[len(log):len(log)+b.colors], true
		for color := range round {
			round[color] = nobody
		}
		for word := range words {
			var once, twice uint64
			for i := word; i < len(domains); i += words {
				twice |= once & domains[i]
				once |= domains[i]
			}
			if once != ^uint64(0) {
				return log, 64*word + bits.TrailingZeros64(^once)
			}
			forced := ^(twice | settled[word])
			for color := 0; forced != 0 && color < len(round); color++ {
				first := uint16(64*word + bits.TrailingZeros64(forced&domains[color*words+word]))
				if first == uint16(64*word+64) {
					first = nobody
				}
				round[color], quiet = min(round[color], first), false
			}
		}
		if quiet {
			return log, -1
		}
		for color, v := range round {
			if v != nobody {
				settled[v>>6] |= 1 << (v & 63)
				holders := domains[color*words:][:words]
				for i, neighbors := range b.rows[2*(int(v)+1)*words:][:words] {
					holders[i] &^= neighbors
				}
			}
		}
		log = log[:len(log)+b.colors]
	}
}
