package coloring_test

import (
	"context"
	"fmt"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
)

// In three colors, the tips of a rhombus are always alike.
func ExampleProblem_ForcedPairs() {
	rhombus, err := graph.FromEdges(4, [][2]int32{{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}})
	if err != nil {
		panic(err)
	}
	fmt.Println(coloring.NewProblem(rhombus, 3).ForcedPairs(context.Background(), []int32{0, 1, 2, 3}))
	// Output: [[0 3]] [] <nil>
}
