package graph_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/spindle-udg/spindle/runtime/graph"
)

func Example() {
	points := strings.NewReader("{0, 0}\n{1, 0}\n{1/2, Sqrt[3]/2}\n{2, 0}\n")
	g, err := graph.Read(context.Background(), "triangle.vtx", points, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Order(), g.EdgeCount(), g.Neighbors(1))

	// The name chooses the format.
	if err := g.Induced([]int32{1, 3}).Write("tail.edge", os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 4 4 [0 2 3]
	// p edge 2 1
	// e 1 2
}
