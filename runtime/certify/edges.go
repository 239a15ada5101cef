package certify

import (
	"fmt"

	"github.com/spindle-udg/spindle/runtime/graph"
)

// EdgeDifference is how a list of edges differs from the unit pairs of some points.
type EdgeDifference struct {
	Points, Vertices int        // of the points' graph and of the listed one
	NotUnit          [][2]int32 // listed, but not of length 1
	Missing          [][2]int32 // of length 1, but not listed
}

// CompareEdges compares a graph with points to a listed one, vertex by vertex.
func CompareEdges(points, listed *graph.Graph) EdgeDifference {
	onlyIn := func(g, other *graph.Graph) (edges [][2]int32) {
		for _, edge := range g.Edges() {
			if int(edge[1]) >= other.Order() || !other.Adjacent(int(edge[0]), int(edge[1])) {
				edges = append(edges, edge)
			}
		}
		return edges
	}
	return EdgeDifference{points.Order(), listed.Order(), onlyIn(listed, points), onlyIn(points, listed)}
}

// None reports whether the two graphs are the same.
func (d EdgeDifference) None() bool {
	return d.Points == d.Vertices && len(d.NotUnit)+len(d.Missing) == 0
}

// Lines words each difference, with vertices from 1.
func (d EdgeDifference) Lines() (lines []string) {
	if d.Points != d.Vertices {
		lines = append(lines, fmt.Sprintf("%d vertices are listed for %d points", d.Vertices, d.Points))
	}
	for _, edge := range d.NotUnit {
		fault := "does not have length 1"
		if int(edge[1]) >= d.Points {
			fault = "ends at a vertex without a point"
		}
		lines = append(lines, fmt.Sprintf("the listed edge %d-%d %s", edge[0]+1, edge[1]+1, fault))
	}
	for _, edge := range d.Missing {
		lines = append(lines, fmt.Sprintf("the unit pair %d-%d is missing", edge[0]+1, edge[1]+1))
	}
	return lines
}
