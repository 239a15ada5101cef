package repair

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Walk and Extend are held against brute force by the tests of package subgraph.

func TestRoamRoundsAnOddCycle(t *testing.T) {
	const order = 21
	neighbors, witness := make([][]int32, order), make([]int8, order)
	for v := range int32(order) {
		neighbors[v], witness[v] = []int32{(v + 1) % order, (v + order - 1) % order}, int8(v%2)
	}
	witness[0] = Hole
	wanted, visited := slices.Repeat([]bool{true}, order), map[int]bool{}
	s := New(neighbors, 2, slices.Repeat([]uint64{3}, order), nil, rand.New(rand.NewPCG(1, 1)), new(int64))
	s.Roam(t.Context(), witness, wanted, 10_000, func(found []int8) {
		hole := slices.Index(found, Hole)
		visited[hole] = true
		for v, color := range found {
			if color == found[(v+1)%order] || color == Hole && v != hole {
				t.Fatalf("%v is no witness for %d", found, hole)
			}
		}
	})
	if len(visited) != order || slices.Contains(wanted, true) {
		t.Errorf("%d visits leave %v", len(visited), wanted)
	}
}
