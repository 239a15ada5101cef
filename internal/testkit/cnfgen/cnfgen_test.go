package cnfgen

import (
	"testing"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/sat"
)

// Without its last clause, a pigeon's or the miter's claim, each is satisfiable.
func TestFormulasAreUnsatisfiableByTheirLastClause(t *testing.T) {
	for name, f := range map[string]*cnf.Formula{"pigeonhole": Pigeonhole(4), "miter": MultiplierMiter(4)} {
		solver := sat.New(sat.Options{})
		for i := range f.Len() - 1 {
			solver.AddClause(f.Clause(i)...)
		}
		before := solver.Solve(t.Context(), nil, 0)
		solver.AddClause(f.Clause(f.Len() - 1)...)
		if after := solver.Solve(t.Context(), nil, 0); before != sat.Satisfiable || after != sat.Unsatisfiable {
			t.Errorf("%s: %v, then %v", name, before, after)
		}
	}
}
