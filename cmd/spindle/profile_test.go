package main

import (
	"path/filepath"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/cnfgen"
	"github.com/spindle-udg/spindle/internal/testkit/published"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// BenchmarkTypicalWork is the load from which default.pgo is recorded: see docs/architecture.md.
func BenchmarkTypicalWork(b *testing.B) {
	miter := filepath.Join(b.TempDir(), "miter.cnf")
	if err := textio.WriteFile(miter, cnfgen.MultiplierMiter(8).Write); err != nil {
		b.Fatal(err)
	}
	expect := func(want int, args ...string) {
		if code := execute(args); code != want {
			b.Fatalf("spindle %q ended with %d, want %d", args, code, want)
		}
	}
	for b.Loop() {
		expect(exitUnsatisfiable, "solve", miter)
		for _, name := range []string{"F4plus", "510-4", "529-4"} {
			for _, seed := range []string{"1", "2", "3"} {
				expect(exitUnsatisfiable, "solve", "--seed", seed, published.Path(b, "derived/"+name+".cnf"))
			}
		}
		for _, name := range []string{"517", "553"} {
			expect(0, "check", published.Path(b, "heule/"+name+"-4-sbp.cnf"),
				published.Path(b, "heule/"+name+"-4-sbp.drat"))
		}
		expect(0, "run", "smallest", "rounds=1", "width=2", "effort=1", "--out", b.TempDir())
	}
}
