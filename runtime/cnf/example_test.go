package cnf_test

import (
	"fmt"
	"strings"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

func Example() {
	f, err := cnf.Read("small.cnf", strings.NewReader("p cnf 2 2\n1 2 0\n-1 0\n"))
	if err != nil {
		panic(err)
	}
	f.Add(-2, 3)
	fmt.Println(f.Vars(), "variables,", f.Len(), "clauses")
	model := []bool{2: true} // and the other variables false
	fmt.Println("falsified:", f.Clause(f.Falsified(model)))
	// Output:
	// 3 variables, 3 clauses
	// falsified: [-2 3]
}
