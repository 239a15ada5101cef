package plot

import (
	"fmt"

	"github.com/spindle-udg/spindle/runtime/graph"
)

// located is a graph that can have coordinates.
type located interface {
	HasPoints() bool
	Position(v int) (x, y float64)
}

func hasPoints(g *graph.Graph) bool {
	l, ok := any(g).(located)
	return ok && l.HasPoints()
}

func position(g *graph.Graph, v int) (x, y float64) { return any(g).(located).Position(v) }

func pointText(g *graph.Graph, v int) string {
	x, y := position(g, v)
	return fmt.Sprintf("about (%.6f, %.6f)", x, y)
}
