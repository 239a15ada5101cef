package bindings

import (
	"os"
	"testing"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/proof"
)

// Run folders hold formulas and proofs in these encodings, so every version must stay readable.
func TestStoredFormulaAndProofOfVersion1(t *testing.T) {
	load := func(typeName, path string) any {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := kit.Decode(t.Context(), typeName, data[:len(data)-1]); err == nil {
			t.Errorf("%s was accepted without its last byte", path)
		}
		value, err := kit.Decode(t.Context(), typeName, data)
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	// The wheel in three colors, with two opposite points alike, less the clause of its center.
	f := load("Formula", "testdata/formula-v1.json").(*formula)
	if got, want := f.String(), "formula with 21 variables and 51 clauses (7 vertices, 3 colors)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if whole, err := f.asked.on(t.Context(), f.problem.Graph); err != nil || whole.clauses.Len() != 52 {
		t.Errorf("asking again gave %v, %v", whole, err)
	}
	if err := proof.Check(t.Context(), f.clauses, load("Proof", "testdata/proof-v1.bin").(*proof.Proof)); err != nil {
		t.Error(err)
	}
}
