package repair

import (
	"context"
	"slices"
)

const (
	movesPerStretch = 40 // after which the weights are reset
	swapsPerStretch = 4
	wantedWeight    = initialWeight * 3 / 4
)

// Roam moves the one hole of a coloring through the graph. It calls found with each coloring whose only
// hole is at a wanted vertex, which is then no longer wanted. It stops after patience moves without one.
//
// A move that uncolors one neighbor is Marques-Silva and Lynce's model rotation.
// Wanted vertices are light, which draws the holes to them, and swaps of Kempe
// chains keep changing the coloring. The search must have no constraints.
func (s *Search) Roam(ctx context.Context, colors []int8, wanted []bool, patience int, found func(colors []int8)) {
	left := 0
	for v, is := range wanted {
		if is {
			s.initial[v], s.weights[v], left = wantedWeight, wantedWeight, left+1
		}
	}
	deadline := s.step + patience
	visit := func(holes []int32) bool {
		if v := holes[0]; len(holes) == 1 && wanted[v] {
			wanted[v], s.initial[v], left, deadline = false, initialWeight, left-1, s.step+patience
			found(slices.Clone(colors))
		}
		return false
	}
	visit([]int32{int32(slices.Index(colors, Hole))})
	for colored := false; !colored && left > 0 && s.step < deadline && ctx.Err() == nil; {
		colored = s.Walk(colors, movesPerStretch, visit)
		for i := 0; i < swapsPerStretch && len(s.holes) == 1; i++ {
			s.swapChain(colors)
		}
	}
}

// swapChain exchanges two colors on the Kempe chain through a random vertex.
func (s *Search) swapChain(colors []int8) {
	start, other := int32(s.random.IntN(len(colors))), int8(s.random.IntN(s.colors))
	own := colors[start]
	if own < 0 || own == other {
		return
	}
	// A vertex that has been swapped clashes with exactly its unswapped neighbors on the chain.
	colors[start], s.chain = other, append(s.chain[:0], start)
	for i := 0; i < len(s.chain); i++ {
		v := s.chain[i]
		for _, u := range s.neighbors[v] {
			if colors[u] == colors[v] {
				colors[u], s.chain = own+other-colors[v], append(s.chain, u)
			}
		}
	}
}
