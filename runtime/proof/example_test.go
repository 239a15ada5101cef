package proof_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
)

func Example() {
	ctx := context.Background()
	f, _ := cnf.Read("f.cnf", strings.NewReader("p cnf 4 5\n3 4 0\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"))
	p, _ := proof.Read("f.drat", strings.NewReader("1 3 0\n1 0\n0\n"))
	j, err := proof.Justify(ctx, f, p, proof.Options{})
	if err == nil {
		j, err = j.Optimize(ctx, 1, nil)
	}
	if err != nil {
		panic(err)
	}
	fmt.Println("core", j.Core(), "and", j.Lemmas(), "lemmas")
	fmt.Println(proof.Check(ctx, f.Subset([]int32{0, 1}), &proof.Proof{}))
	// Output:
	// core [1 2 3 4] and 2 lemmas
	// the proof ends before it reaches a conflict
}
