package mus_test

import (
	"context"
	"fmt"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/sat/mus"
)

func Example() {
	f := cnf.New(2)
	f.Add(1)
	f.Add(1, 2)
	f.Add(-1)
	minimizer, _ := mus.New(context.Background(), f, 1)
	for clause := range f.Len() {
		minimizer.Drop(context.Background(), clause, 0)
	}
	fmt.Println(minimizer.Kept())
	// Output: [0 2]
}
