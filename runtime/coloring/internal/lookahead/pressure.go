package lookahead

import "math/bits"

// The heuristic's constants, by the number of colors that a vertex has left.
// They were tuned on estimates of the tree size for the smallest known
// 5-chromatic unit-distance graphs; the optimum is flat.
var (
	pushBySize   = [MaxColors + 1]uint64{2: 16, 3: 5, 4: 2, 1, 1, 1, 1}
	rankBySize   = [MaxColors + 1]uint32{2: 100, 3: 70, 4: 10, 5, 3, 2, 1}
	weightBySize = [MaxColors + 1]uint32{2: 15, 3: 50, 4: 25, 12, 6, 3, 2}
)

const (
	maxWeight = 63
	maxRank   = 255
	usualRank = 20
	laneOnes  = 0x0001_0001_0001_0001
)

// pressures rates each vertex by how hard its neighbors compete for its
// colors. A neighbor pushes on the colors it has left, the harder the fewer they
// are. The four 16-bit lanes of a word hold the pushes; colors c and c+4 share one.
type pressures struct {
	neighbors [][]int32
	seen      state // the state that the fields below describe
	domains   []uint8
	pushes    []uint64
	weights   []uint8 // what it is worth to take a color from the vertex
	ranks     []uint8 // how promising it is to probe; 0 with one color left
	open      []int32
	byDomain  [1 << MaxColors]domainFactors
}

type domainFactors struct {
	push, lanes  uint64
	rank, weight uint32 // in units of 2^-16
	floor        uint64 // keeps the rank of an open vertex above 0
}

func (p *pressures) init(b *board, neighbors [][]int32) {
	n, degrees := len(neighbors), 0
	for _, list := range neighbors {
		degrees += len(list)
	}
	*p = pressures{
		neighbors: neighbors, seen: b.newState(), domains: make([]uint8, n),
		open: make([]int32, n), pushes: make([]uint64, n), weights: make([]uint8, (n+63)/64*64), ranks: make([]uint8, n),
	}
	// Scaling by the mean degree keeps ranks and weights within their bytes.
	scale := uint32(6400 * n / max(degrees, 4*n, 1))
	for domain := 1; domain < 1<<b.colors; domain++ {
		size := bits.OnesCount(uint(domain))
		factors := &p.byDomain[domain]
		for c := range b.colors {
			factors.lanes |= uint64(domain>>c&1) * 0xffff << (c % 4 * 16)
		}
		factors.push = factors.lanes & laneOnes * pushBySize[size]
		factors.floor = uint64(min(size-1, 1)) << 16
		factors.rank = rankBySize[size] * scale / uint32(size)
		factors.weight = weightBySize[size] * scale / uint32(size)
	}
}

// follow brings the ratings to state s, at a cost that grows with its
// difference from the last one. They depend on s alone.
func (p *pressures) follow(b *board, s state) {
	size, pushes := b.colors*b.words, p.pushes
	for word := range (len(pushes) + 63) / 64 {
		var changed uint64
		for i := word; i < size; i += b.words {
			changed |= p.seen[i] ^ s[i]
		}
		for changed &^= b.start[size+word]; changed != 0; changed &= changed - 1 {
			v := 64*word + bits.TrailingZeros64(changed)
			domain := b.domain(s, v)
			change := p.byDomain[domain].push - p.byDomain[p.domains[v]].push
			p.domains[v] = domain
			for _, u := range p.neighbors[v] {
				pushes[u] += change
			}
		}
	}
	copy(p.seen, s)
	domains, ranks, weights := p.domains[:len(pushes)], p.ranks[:len(pushes)], p.weights[:len(pushes)]
	for v, push := range pushes {
		factors := &p.byDomain[domains[v]]
		total := push & factors.lanes * laneOnes >> 48
		ranks[v] = uint8(min((total*uint64(factors.rank)+factors.floor)>>16, maxRank))
		weights[v] = uint8(min(total*uint64(factors.weight)>>16, maxWeight))
	}
}

// best fills chosen with the open vertices of highest rank, highest first.
func (p *pressures) best(chosen []int32) []int32 {
	// Most vertices rank low; leaving them out first makes the counting sort short.
	open := p.rankedAbove(usualRank)
	if len(open) < len(chosen) {
		open = p.rankedAbove(0)
	}
	var places [maxRank + 1]uint16
	for _, v := range open {
		places[p.ranks[v]]++
	}
	count, lowest := 0, maxRank+1
	for lowest > 1 && count < len(chosen) {
		lowest--
		places[lowest], count = uint16(count), count+int(places[lowest])
	}
	for _, v := range open {
		if rank := p.ranks[v]; int(rank) >= lowest && int(places[rank]) < len(chosen) {
			chosen[places[rank]] = v
			places[rank]++
		}
	}
	return chosen[:min(count, len(chosen))]
}

func (p *pressures) rankedAbove(floor int) []int32 {
	open, count := p.open, 0
	for v, rank := range p.ranks {
		open[count] = int32(v)
		count += (floor - int(rank)) >> 8 & 1
	}
	return open[:count]
}
