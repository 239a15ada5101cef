package tabu

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// planted returns a random graph that the colors v mod colors color properly.
func planted(order, edges, colors int) [][]int32 {
	random, neighbors := rand.New(rand.NewPCG(1, 1)), make([][]int32, order)
	for edges > 0 {
		u, v := random.IntN(order), random.IntN(order)
		if u%colors != v%colors && !slices.Contains(neighbors[u], int32(v)) {
			neighbors[u], neighbors[v], edges = append(neighbors[u], int32(v)), append(neighbors[v], int32(u)), edges-1
		}
	}
	for _, list := range neighbors {
		slices.Sort(list)
	}
	return neighbors
}

func conflicts(neighbors [][]int32, coloring []int8) (count int) {
	for v, list := range neighbors {
		for _, u := range list {
			if int(u) < v && coloring[u] == coloring[v] {
				count++
			}
		}
	}
	return count
}

func start(tb testing.TB, neighbors [][]int32, colors int) *Search {
	allowed := slices.Repeat([]uint64{1<<colors - 1}, len(neighbors))
	allowed[0] = 2
	return New(neighbors, colors, allowed, Greedy(tb.Context(), neighbors, allowed), 1)
}

func TestFindsPlantedColorings(t *testing.T) {
	for _, size := range []struct{ order, edges, colors int }{{200, 1200, 4}, {20_000, 105_000, 5}} {
		neighbors := planted(size.order, size.edges, size.colors)
		s := start(t, neighbors, size.colors)
		if _, left := s.Best(); left == 0 {
			t.Fatalf("%v: too easy", size)
		}
		found := s.Run(t.Context(), 2_000_000)
		if coloring, left := s.Best(); !found || left != 0 || conflicts(neighbors, coloring) != 0 || coloring[0] != 1 {
			t.Errorf("%v: %d conflicts are left, and the fixed vertex has color %d", size, left, coloring[0])
		}
	}
}

func TestCountsTheConflictsOfItsBest(t *testing.T) {
	neighbors := planted(300, 3000, 6)
	s := start(t, neighbors, 3)
	for range 20 {
		found := s.Run(t.Context(), 100)
		if coloring, left := s.Best(); found || left != conflicts(neighbors, coloring) {
			t.Fatalf("reports %d conflicts for %d", left, conflicts(neighbors, coloring))
		}
	}
}

func BenchmarkMove(b *testing.B) {
	s := start(b, planted(100_000, 1_000_000, 7), 5)
	b.ResetTimer()
	s.Run(b.Context(), int64(b.N))
}
