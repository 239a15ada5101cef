package cnf

import (
	"fmt"
	"io"

	"github.com/spindle-udg/spindle/runtime/internal/dimacs"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// ReadModel reads a solver's model of f, indexed by variable, and checks it. The text is the
// competitions' "s" and "v" lines, MiniSat's result file, or only literals. A variable
// that it leaves out is false.
func (f *Formula) ReadModel(name string, r io.Reader) ([]bool, error) {
	text, err := textio.Text(name, r, maxFileBytes)
	if err != nil {
		return nil, err
	}
	model, given := make([]bool, f.Vars()+1), make([]bool, f.Vars()+1)
	words, ended, empty := dimacs.NewScanner(name, text), false, true
	for words.Next() {
		switch words.Word() {
		case "s", "v", "SAT", "SATISFIABLE":
			continue
		case "UNSAT", "UNSATISFIABLE", "UNKNOWN", "INDET", "INDETERMINATE":
			return nil, words.Errorf("the solver's answer is %s, so there is no model", words.Word())
		case "p":
			return nil, words.Errorf("this is a formula, not a solver's model")
		}
		l, err := words.Int("literal", MaxVars)
		variable := int(max(l, -l))
		switch {
		case err != nil:
			return nil, err
		case ended:
			return nil, words.Errorf("%d follows the 0 that ends the model", l)
		case variable > f.Vars():
			return nil, words.Errorf("the formula has %d variables, so the literal %d is from another", f.Vars(), l)
		case given[variable] && model[variable] != (l > 0):
			return nil, words.Errorf("variable %d is both true and false", variable)
		}
		model[variable], given[variable], ended, empty = l > 0, true, l == 0, false
	}
	if err := words.Err(); err != nil {
		return nil, err
	}
	if empty {
		return nil, fmt.Errorf("%s: there are no literals; was the solver told to print its model?", name)
	}
	if clause := f.Falsified(model); clause >= 0 && !ended {
		return nil, fmt.Errorf("%s: the model lacks its final 0, and does not satisfy clause %d", name, clause+1)
	} else if clause >= 0 {
		return nil, fmt.Errorf("%s: the model does not satisfy clause %d", name, clause+1)
	}
	return model, nil
}
