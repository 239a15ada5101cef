package coloring

import (
	"slices"

	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/graph"
)

// cliqueSeeds is the number of vertices from which a clique is grown.
const cliqueSeeds = 64

// Clique returns at most that many pairwise adjacent vertices, for breaking the
// symmetry of the colors: the paper's triangle (0, 0), (1, 0), (1/2, sqrt(3)/2)
// where g has it, and otherwise a large clique of high degrees, found greedily.
func Clique(g *graph.Graph, colors int) []int32 {
	best := paperTriangle(g)
	if best == nil {
		seeds := make([]int32, g.Order())
		for v := range seeds {
			seeds[v] = int32(v)
		}
		slices.SortStableFunc(seeds, func(u, v int32) int {
			return len(g.Neighbors(int(v))) - len(g.Neighbors(int(u)))
		})
		for _, seed := range seeds[:min(len(seeds), cliqueSeeds)] {
			if clique := growClique(g, seed, colors); len(clique) > len(best) {
				best = clique
			}
		}
	}
	return best[:min(len(best), colors)]
}

// growClique adds the common neighbor of highest degree, preferring one that is not the last.
func growClique(g *graph.Graph, seed int32, limit int) []int32 {
	clique, candidates := []int32{seed}, slices.Clone(g.Neighbors(int(seed)))
	slices.SortStableFunc(candidates, func(u, v int32) int {
		return len(g.Neighbors(int(v))) - len(g.Neighbors(int(u)))
	})
	for len(candidates) > 0 && len(clique) < limit {
		head := candidates[:min(len(candidates), cliqueSeeds)]
		next := candidates[max(0, slices.IndexFunc(head, func(u int32) bool {
			return slices.ContainsFunc(candidates, func(v int32) bool { return g.Adjacent(int(u), int(v)) })
		}))]
		clique = append(clique, next)
		candidates = slices.DeleteFunc(candidates, func(v int32) bool { return !g.Adjacent(int(next), int(v)) })
	}
	return clique
}

func paperTriangle(g *graph.Graph) []int32 {
	apex, err := exact.RootOfUnity(1, 6)
	if err != nil || !g.HasPoints() {
		return nil
	}
	var triangle []int32
	for _, corner := range []exact.Number{exact.Int(0), exact.Int(1), apex} {
		v, ok := g.Find(corner)
		if !ok || slices.ContainsFunc(triangle, func(u int32) bool { return !g.Adjacent(int(u), v) }) {
			return nil
		}
		triangle = append(triangle, int32(v))
	}
	return triangle
}
