package plot_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/plot"
)

func Example() {
	ctx := context.Background()
	triangle, err := graph.Read(ctx, "triangle.vtx", strings.NewReader("{0, 0}\n{1, 0}\n{1/2, Sqrt[3]/2}\n"), nil)
	if err != nil {
		log.Fatal(err)
	}
	drawing := plot.Drawing{Graph: triangle, Title: "A triangle", Coloring: []int8{0, 1, 2}}
	var svg strings.Builder
	if err := drawing.Write(ctx, "triangle.svg", &svg); err != nil { // The name only picks the format.
		log.Fatal(err)
	}
	fmt.Println(strings.Count(svg.String(), "<circle"), "vertices are drawn")
	// Output: 3 vertices are drawn
}
