package cnfgen

import "github.com/spindle-udg/spindle/runtime/cnf"

// Satisfiable tries every assignment, as a reference that shares nothing with the solver.
func Satisfiable(f *cnf.Formula) bool {
	model := make([]bool, f.Vars()+1)
	for bits := range 1 << f.Vars() {
		for v := range f.Vars() {
			model[v+1] = bits>>v&1 == 1
		}
		if f.Falsified(model) < 0 {
			return true
		}
	}
	return false
}
