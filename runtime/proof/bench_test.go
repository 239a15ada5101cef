package proof_test

import (
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/published"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
)

var publishedProofs = []struct{ name, formula, proof string }{
	{"517", "heule/517-4-sbp.cnf", "heule/517-4-sbp.drat"},
	{"529", "derived/529-4.cnf", "heule/529-4-sbp.drat"},
	{"553", "heule/553-4-sbp.cnf", "heule/553-4-sbp.drat"},
}

// BenchmarkCheck reads and checks Heule's proofs.
func BenchmarkCheck(b *testing.B) {
	for _, files := range publishedProofs {
		b.Run(files.name, func(b *testing.B) {
			for b.Loop() {
				f := mustRead(b, published.Path(b, files.formula), cnf.Read)
				p := mustRead(b, published.Path(b, files.proof), proof.Read)
				if err := proof.Check(b.Context(), f, p); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
