package tabu

import (
	"context"
	"math/rand/v2"
	"slices"
)

// Hole is the color of the one vertex that a witness leaves out.
const Hole = -1

// In moves.
const (
	swapInterval = 8
	halfLife     = 100 // of the weights
)

// Walk moves the hole of a witness, a proper coloring of all vertices but one,
// through the graph. It calls found with each witness whose hole is at a wanted
// vertex, which is then no longer wanted, and stops after patience moves without one.
//
// A move colors a hole and uncolors the neighbors in its way (Blöchliger and
// Zufferey); with one such neighbor that is Marques-Silva and Lynce's model
// rotation. A hole that is not wanted gains weight, which drives the holes to
// wanted vertices. Swaps of Kempe chains keep changing the coloring.
func Walk(ctx context.Context, neighbors [][]int32, colors int, witness []int8, wanted []bool, patience int, seed uint64, found func(hole int, witness []int8)) {
	w := walker{
		neighbors: neighbors, colors: colors, wanted: wanted, random: rand.New(rand.NewPCG(seed, 1)),
		coloring: slices.Clone(witness), holes: []int32{int32(slices.Index(witness, Hole))},
		weights: slices.Repeat([]int32{1}, len(witness)), tabuUntil: make([]int, len(witness)*colors),
	}
	left := 0
	for _, is := range wanted {
		if is {
			left++
		}
	}
	for deadline := patience; w.moves < deadline && left > 0 && len(w.holes) > 0; w.moves++ {
		if w.moves%pollInterval == 0 && ctx.Err() != nil {
			return
		}
		if len(w.holes) == 1 {
			if hole := w.holes[0]; wanted[hole] {
				wanted[hole], left, deadline = false, left-1, w.moves+patience
				found(int(hole), slices.Clone(w.coloring))
			}
			if w.moves%swapInterval == 0 && colors > 1 {
				w.swapChain()
			}
		}
		if w.moves%halfLife == 0 {
			for v := range w.weights {
				w.weights[v] = (w.weights[v] + 1) / 2
			}
		}
		w.move()
	}
}

type walker struct {
	neighbors [][]int32
	colors    int
	wanted    []bool
	random    *rand.Rand
	coloring  []int8
	holes     []int32
	weights   []int32
	tabuUntil []int // by vertex and color
	moves     int
	chain     []int32
}

func (w *walker) move() {
	place := w.random.IntN(len(w.holes))
	if w.wanted[w.holes[place]] { // a second draw lets wanted holes stay longer
		place = w.random.IntN(len(w.holes))
	}
	v := w.holes[place]
	if !w.wanted[v] {
		w.weights[v]++
	}
	var costs [1 + 64]int32
	for _, u := range w.neighbors[v] {
		costs[1+w.coloring[u]] += w.weights[u]
	}
	color, least, noise := int8(Hole), int64(1)<<62, w.random.Uint64()
	for c := range w.colors {
		cost := int64(costs[1+c])<<4 | int64(noise>>(4*c&63)&15)
		if cost < least && (costs[1+c] == 0 || w.tabuUntil[int(v)*w.colors+c] <= w.moves) {
			color, least = int8(c), cost
		}
	}
	if color == Hole {
		return
	}
	w.holes = slices.Delete(w.holes, place, place+1)
	w.coloring[v] = color
	for _, u := range w.neighbors[v] {
		if w.coloring[u] == color {
			w.coloring[u], w.holes = Hole, append(w.holes, u)
			w.tabuUntil[int(u)*w.colors+int(color)] = w.moves + 2 + w.random.IntN(4)
		}
	}
}

// swapChain exchanges two colors on the Kempe chain through a random vertex.
func (w *walker) swapChain() {
	start, other := int32(w.random.IntN(len(w.coloring))), int8(w.random.IntN(w.colors))
	own := w.coloring[start]
	if own == Hole || own == other {
		return
	}
	// A vertex that has been swapped clashes with exactly its unswapped neighbors on the chain.
	w.coloring[start], w.chain = other, append(w.chain[:0], start)
	for i := 0; i < len(w.chain); i++ {
		v := w.chain[i]
		for _, u := range w.neighbors[v] {
			if w.coloring[u] == w.coloring[v] {
				w.coloring[u], w.chain = own+other-w.coloring[v], append(w.chain, u)
			}
		}
	}
}
