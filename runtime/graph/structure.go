package graph

import "slices"

// Components returns the connected components. Each is increasing, and so are their first vertices.
func (g *Graph) Components() [][]int32 {
	var components [][]int32
	seen := make([]bool, g.Order())
	for first := range seen {
		if seen[first] {
			continue
		}
		seen[first] = true
		component := []int32{int32(first)}
		for i := 0; i < len(component); i++ {
			for _, u := range g.Neighbors(int(component[i])) {
				if !seen[u] {
					seen[u], component = true, append(component, u)
				}
			}
		}
		slices.Sort(component)
		components = append(components, component)
	}
	return components
}

// Core returns, in increasing order, the vertices that are left when those with
// fewer than degree neighbors are removed again and again.
func (g *Graph) Core(degree int) []int32 {
	left := make([]int, g.Order())
	var removed []int32
	for v := range left {
		if left[v] = g.Degree(v); left[v] < degree {
			removed = append(removed, int32(v))
		}
	}
	for i := 0; i < len(removed); i++ {
		for _, u := range g.Neighbors(int(removed[i])) {
			if left[u]--; left[u] == degree-1 {
				removed = append(removed, u)
			}
		}
	}
	var core []int32
	for v := range left {
		if left[v] >= degree {
			core = append(core, int32(v))
		}
	}
	return core
}
