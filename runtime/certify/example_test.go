package certify_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/spindle-udg/spindle/runtime/certify"
	"github.com/spindle-udg/spindle/runtime/graph"
)

func Example() {
	ctx := context.Background()
	pentagon, err := graph.FromEdges(5, [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}})
	if err != nil {
		log.Fatal(err)
	}
	folder, err := os.MkdirTemp("", "certificate")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)

	if _, err := certify.Certify(ctx, pentagon, certify.Options{Folder: folder, Critical: true}); err != nil {
		fmt.Println(err)
	}
	if c, err := certify.Recheck(ctx, folder); err == nil {
		fmt.Println(c.ChromaticNumber, c.Proved, c.Critical)
	}
	// Output: 3 true true
}
