package tabu

import (
	"context"
	"math/bits"
	"slices"
)

// Greedy colors by Brélaz's DSATUR: next comes a vertex that sees most colors.
// A vertex may take the colors that are bits of allowed[v], which is not 0. One
// that finds them all taken gets the least used, so the result may have
// conflicts. Greedy returns nil if ctx is cancelled.
func Greedy(ctx context.Context, neighbors [][]int32, allowed []uint64) []int8 {
	coloring, taken := make([]int8, len(neighbors)), make([]uint64, len(neighbors))
	var waiting [65][]int32 // by the number of colors ruled out; stale entries are skipped
	enter := func(v int32) {
		level := bits.OnesCount64(taken[v])
		waiting[level] = append(waiting[level], v)
	}
	for _, v := range byFallingDegree(neighbors) {
		coloring[v], taken[v] = -1, ^allowed[v]
		enter(v)
	}
	for level, colored := 64, 0; level >= 0; {
		if len(waiting[level]) == 0 {
			level--
			continue
		}
		v := waiting[level][0]
		if waiting[level] = waiting[level][1:]; coloring[v] >= 0 {
			continue
		}
		if colored++; colored%pollInterval == 0 && ctx.Err() != nil {
			return nil
		}
		if coloring[v] = int8(bits.TrailingZeros64(^taken[v])); level == 64 {
			coloring[v] = leastUsed(coloring, neighbors[v], allowed[v])
		}
		for _, u := range neighbors[v] {
			if bit := uint64(1) << coloring[v]; coloring[u] < 0 && taken[u]&bit == 0 {
				taken[u] |= bit
				enter(u)
			}
		}
		level = 64
	}
	return coloring
}

func byFallingDegree(neighbors [][]int32) []int32 {
	order := make([]int32, len(neighbors))
	for v := range order {
		order[v] = int32(v)
	}
	slices.SortStableFunc(order, func(u, v int32) int { return len(neighbors[v]) - len(neighbors[u]) })
	return order
}

func leastUsed(coloring []int8, neighbors []int32, allowed uint64) int8 {
	var uses [1 + 64]int
	for _, u := range neighbors {
		uses[1+coloring[u]]++
	}
	best := bits.TrailingZeros64(allowed)
	for ; allowed != 0; allowed &= allowed - 1 {
		if c := bits.TrailingZeros64(allowed); uses[1+c] < uses[1+best] {
			best = c
		}
	}
	return int8(best)
}
