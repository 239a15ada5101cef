package lookahead

import (
	"encoding/binary"
	"math/bits"
)

// The pressure on a color of a vertex says how much would follow if the vertex took it. It is the sum of what the
// neighbors push on that color. A neighbor pushes the harder the fewer colors it has, and the higher the pressure on
// its other colors, which it would be driven to. This is the recursive weight heuristic of Sid Mijnders, Boris de
// Wilde and Marijn Heule. A node takes one step of the recursion, starting from its parent's pressures.

// pressures holds four saturating bytes for each vertex, in an order that is the rater's own business. Colors c and
// c+4 share a byte.
type pressures []uint8

const (
	lanes = 4
	// Tables are looked up by a quarter of a sum of pressures.
	pushLevels = 64
	levels     = 128
	maxPush    = 42
	maxWeight  = 63
	maxRank    = 127
	// rootSteps of the recursion come before a node that has no parent.
	rootSteps = 2
)

// response is what a vertex with so many colors left makes of a level of pressure.
type response struct {
	push   [pushLevels]uint8 // on a color, by the pressure on the others
	rank   [levels]uint8     // how promising it is to probe; 0 only with one color left
	weight [levels]uint8     // what it is worth to take a color from the vertex
}

// line is a base plus a slope times a sum of pressures, in 256ths.
type line struct{ base, slope int }

func (l line) at(level int) int { return l.base + l.slope*(4*level+2) }

// The responses of a vertex with two, three and more colors. An evolution strategy tuned them on the estimated time
// to refute deNeve's 440-vertex graph, and the last row also suits those of Heule and Parts. The optimum is flat.
var tuned = [3]struct{ push, rank, weight line }{
	{line{1750, 115}, line{356, 100}, line{1000, 38}},
	{line{830, 6}, line{556, 56}, line{300, 70}},
	{line{480, 1}, line{256, 22}, line{25, 42}},
}

func newResponses(neighbors [][]int32) (bySize [MaxColors + 1]response) {
	n, degrees := len(neighbors), 0
	for _, list := range neighbors {
		degrees += len(list)
	}
	for size := 2; size <= MaxColors; size++ {
		lines, r := tuned[min(size, 4)-2], &bySize[size]
		for level := range pushLevels {
			// Scaling to a mean degree of 9.5 keeps the pressures within their bytes.
			scaled := int64(lines.push.at(level)) * 19 * int64(n) / int64(2*max(degrees, 4*n, 1))
			r.push[level] = uint8(min(scaled>>8, maxPush))
		}
		for level := range levels {
			r.rank[level] = uint8(min(lines.rank.at(level)>>8, maxRank))
			r.weight[level] = uint8(min(lines.weight.at(level)>>8, maxWeight))
		}
	}
	return bySize
}

// rater turns pressures into a choice of vertices to probe, and weights by which to judge the probes.
type rater struct {
	neighbors [][]int32
	bySize    [MaxColors + 1]response
	ranks     []uint8
	weights   []uint8
	open      []uint16
	gatherer  *gatherer // nil for the portable code
	// For the portable code:
	domains []uint8
	pushes  []uint64 // four lanes of 16 bits
}

func newRater(b *board, neighbors [][]int32) rater {
	n, padded := len(neighbors), 64*b.words
	r := rater{
		neighbors: neighbors, bySize: newResponses(neighbors), ranks: make([]uint8, padded),
		weights: make([]uint8, padded), open: make([]uint16, padded+32), domains: make([]uint8, padded),
		pushes: make([]uint64, n),
	}
	if b.vectorized && hasBytePermutes && n <= maxGathered {
		r.gatherer = newGatherer(neighbors, padded)
	}
	return r
}

func (r *rater) newPressures() pressures { return make(pressures, lanes*len(r.ranks)) }

// rate takes one step from the pressures before to those after, which may be the same slice, and sets the ranks and
// weights for state s.
func (r *rater) rate(b *board, s state, before, after pressures) {
	if r.gatherer != nil {
		r.rateWithVectors(s, before, after)
		return
	}
	b.domains(s, r.domains)
	for v := range r.pushes {
		domain := r.domains[v]
		mask := laneMasks[(domain|domain>>lanes)&15]
		own := spreadLanes(binary.LittleEndian.Uint32(before[lanes*v:])) & mask
		others := saturate(own*laneOnes>>48*laneOnes-own) >> 2
		push := &r.bySize[bits.OnesCount8(domain)].push
		r.pushes[v] = mask & (uint64(push[others&63]) | uint64(push[others>>16&63])<<16 |
			uint64(push[others>>32&63])<<32 | uint64(push[others>>48&63])<<48)
	}
	for v, around := range r.neighbors {
		domain := r.domains[v]
		if domain&(domain-1) == 0 {
			r.ranks[v], r.weights[v] = 0, 0
			continue
		}
		var sum uint64
		for _, u := range around[:min(len(around), maxPushers)] {
			sum += r.pushes[u]
		}
		sum = saturate(sum)
		binary.LittleEndian.PutUint32(after[lanes*v:], packLanes(sum))
		sum &= laneMasks[(domain|domain>>lanes)&15]
		halves := (sum + sum>>32 + laneOnes) >> 1 // means are rounded up, as by the vector instruction
		level := min((halves&255+halves>>16&255+1)>>1, levels-1)
		response := &r.bySize[bits.OnesCount8(domain)]
		r.ranks[v], r.weights[v] = response.rank[level], response.weight[level]
	}
}

const (
	laneOnes   = 0x0001_0001_0001_0001
	laneBytes  = 255 * laneOnes
	maxPushers = 256 // neighbors whose pushes fit a lane
)

var laneMasks = func() (masks [1 << lanes]uint64) {
	for colors := range masks {
		for c := range lanes {
			masks[colors] |= uint64(colors>>c&1) * 255 << (16 * c)
		}
	}
	return masks
}()

// saturate lowers the lanes to at most 255.
func saturate(wide uint64) uint64 {
	return (wide | (wide>>8&laneBytes+laneBytes)>>8&laneOnes*255) & laneBytes
}

func spreadLanes(packed uint32) uint64 { return (uint64(packed) | uint64(packed)<<24) & laneBytes }
func packLanes(wide uint64) uint32     { return uint32(wide | wide>>24) }

// best fills chosen with the open vertices of highest rank, highest first.
func (r *rater) best(chosen []uint16) []uint16 {
	open := r.contenders(len(chosen))
	var places [maxRank + 1]uint16
	highest := 0
	for _, v := range open {
		places[r.ranks[v]&maxRank]++
		highest = max(highest, int(r.ranks[v]))
	}
	count, lowest := 0, highest+1
	for lowest > 1 && count < len(chosen) {
		lowest--
		places[lowest], count = uint16(count), count+int(places[lowest])
	}
	for _, v := range open {
		if rank := r.ranks[v] & maxRank; int(rank) >= lowest && int(places[rank]) < len(chosen) {
			chosen[places[rank]] = v
			places[rank]++
		}
	}
	return chosen[:min(count, len(chosen))]
}

// contenders returns open vertices, in order, among which are that many of the highest rank. Leaving out the others
// makes the counting sort short.
func (r *rater) contenders(wanted int) []uint16 {
	if r.gatherer != nil {
		return r.open[:contendersVector(&r.open[0], &r.gatherer.vertices[0], &r.ranks[0], len(r.ranks), wanted)]
	}
	const usualRank = 20
	if open := r.rankedAbove(usualRank); len(open) >= wanted {
		return open
	}
	return r.rankedAbove(0)
}

func (r *rater) rankedAbove(floor int) []uint16 {
	open, count := r.open, 0
	for v, rank := range r.ranks[:len(r.neighbors)] {
		open[count] = uint16(v)
		count += (floor - int(rank)) >> 8 & 1
	}
	return open[:count]
}
