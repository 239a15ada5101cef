package graph

import (
	"context"
	"errors"

	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
)

// ErrAbstract says that something needs points, and the graph has none.
var ErrAbstract = errors.New("the graph is abstract: it has edges but no coordinates")

// FromPoints returns the unit-distance graph of a set: vertex v is point v, and
// the edges are all pairs at distance exactly 1.
func FromPoints(ctx context.Context, points *geom.Set) (*Graph, error) {
	edges, err := points.UnitPairs(ctx)
	if err != nil {
		return nil, err
	}
	g, err := fromValidEdges(ctx, points.Len(), edges)
	if err != nil {
		return nil, err
	}
	g.points = points
	return g, nil
}

// HasPoints reports whether the vertices have coordinates.
func (g *Graph) HasPoints() bool { return g.points != nil }

// Points returns the points, or nil if the graph is abstract.
func (g *Graph) Points() *geom.Set { return g.points }

// Point returns the point of vertex v. The graph must have points.
func (g *Graph) Point(v int) exact.Number { return g.points.At(v) }

// Position returns the coordinates of vertex v as floats. The graph must have points.
func (g *Graph) Position(v int) (x, y float64) { return g.points.Position(v) }

// Find returns the vertex at p. An abstract graph has none.
func (g *Graph) Find(p exact.Number) (v int, ok bool) {
	if g.points == nil {
		return -1, false
	}
	return g.points.Find(p)
}

// UnitVectors returns the vectors along the edges, in both directions.
func (g *Graph) UnitVectors(ctx context.Context) (*geom.Set, error) {
	if g.points == nil {
		return nil, ErrAbstract
	}
	return g.points.Differences(ctx, g.Edges())
}

// Nearby returns the absent points that are one of the given steps away from at
// least degree vertices, and for each the number of such vertices. With the
// graph's UnitVectors as steps, these are the points worth adding to it.
func (g *Graph) Nearby(ctx context.Context, steps *geom.Set, degree int) (*geom.Set, []int32, error) {
	if g.points == nil {
		return nil, nil, ErrAbstract
	}
	reached, ways, err := g.points.SumCounts(ctx, steps)
	if err != nil {
		return nil, nil, err
	}
	present, err := reached.Locate(ctx, g.points)
	if err != nil {
		return nil, nil, err
	}
	for _, i := range present {
		if i >= 0 {
			ways[i] = 0
		}
	}
	var kept, counts []int32
	for i, count := range ways {
		if int(count) >= max(degree, 1) {
			kept, counts = append(kept, int32(i)), append(counts, count)
		}
	}
	return reached.Subset(kept), counts, nil
}
