package layout

import (
	"math"
	"testing"

	"github.com/spindle-udg/spindle/runtime/graph"
)

func TestEdgesAreShortAndVerticesApart(t *testing.T) {
	grid := func(side int32) (edges [][2]int32) {
		for v := range side * side {
			if v%side > 0 {
				edges = append(edges, [2]int32{v - 1, v})
			}
			if v >= side {
				edges = append(edges, [2]int32{v - side, v})
			}
		}
		return edges
	}
	for name, test := range map[string]struct {
		order int
		edges [][2]int32
	}{
		"edge":          {2, [][2]int32{{0, 1}}},
		"path":          {4, [][2]int32{{0, 1}, {1, 2}, {2, 3}}},
		"star":          {5, [][2]int32{{0, 1}, {0, 2}, {0, 3}, {0, 4}}},
		"K4":            {4, [][2]int32{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}},
		"components":    {7, [][2]int32{{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}}},
		"isolated":      {12, nil},
		"relaxed grid":  {100, grid(10)},
		"only by pivot": {900, grid(30)},
	} {
		g, err := graph.FromEdges(test.order, test.edges)
		if err != nil {
			t.Fatal(err)
		}
		x, y, err := Place(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		for u := range x {
			for v := range u {
				if distance := math.Hypot(x[u]-x[v], y[u]-y[v]); !(distance > 0.05) || g.Adjacent(u, v) &&
					distance > 2.5 {
					t.Errorf("%s: vertices %d and %d are %v apart", name, u, v, distance)
				}
			}
		}
	}
}
