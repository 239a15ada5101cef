package sat_test

import (
	"context"
	"fmt"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/sat"
)

func Example() {
	solver := sat.New(sat.Options{})
	solver.AddClause(1, 2)
	solver.AddClause(-1, 2)
	fmt.Println(solver.Solve(context.Background(), nil, 0), solver.Value(2))

	// An assumption holds for one call only.
	fmt.Println(solver.Solve(context.Background(), []cnf.Lit{-2}, 0), solver.Failed())
	// Output:
	// sat true
	// unsat [-2]
}
