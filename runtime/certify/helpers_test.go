package certify

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/spindle-udg/spindle/runtime/graph"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readGraph(t testing.TB, path string) *graph.Graph {
	t.Helper()
	file, err := os.Open(path)
	must(t, err)
	defer file.Close()
	g, err := graph.Read(t.Context(), path, file, func(warning string) { t.Error(warning) })
	must(t, err)
	return g
}

func fromEdges(t testing.TB, order int, edges ...[2]int32) *graph.Graph {
	t.Helper()
	g, err := graph.FromEdges(order, edges)
	must(t, err)
	return g
}

// randomGraph has its edges among used vertices, which lie anywhere and include the last.
func randomGraph(t testing.TB, random *rand.Rand, order, used, edges int) *graph.Graph {
	places := append(random.Perm(order - 1)[:used-1], order-1)
	var list [][2]int32
	for range edges {
		if u, v := places[random.IntN(used)], places[random.IntN(used)]; u != v {
			list = append(list, [2]int32{int32(u), int32(v)})
		}
	}
	return fromEdges(t, order, list...)
}

// colorable tries every coloring of the vertices but absent that extends the given one.
func colorable(g *graph.Graph, colors, absent int, start ...int) bool {
	v := len(start)
	if v == g.Order() {
		return true
	}
	if v == absent {
		return colorable(g, colors, absent, append(start, -1)...)
	}
	for color := range colors {
		clash := slices.ContainsFunc(g.Neighbors(v), func(u int32) bool { return int(u) < v && start[u] == color })
		if !clash && colorable(g, colors, absent, append(start, color)...) {
			return true
		}
	}
	return false
}
