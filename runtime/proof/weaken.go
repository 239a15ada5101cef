package proof

import (
	"context"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// maxWeakened stops a chain of lemmas with one user each from growing without end.
const maxWeakened = 64

// weakened returns the literals of each lemma, with those added that all of its
// users have. They are false wherever the lemma is used, so it serves as before.
// But it may now follow from fewer clauses, or from others.
func (j *Justification) weakened(ctx context.Context) [][]cnf.Lit {
	originals := int32(j.formula.Len())
	lemmas := make([][]cnf.Lit, len(j.lemmas)) // until its turn, what its users so far share
	hasUser := make([]bool, len(j.lemmas))
	stamps := make([]int32, j.literals)
	for i, d := range slices.Backward(j.lemmas) {
		if ctx.Err() != nil {
			return nil
		}
		stamp, lits := int32(i+1), slices.Clone(d.lits[:d.used])
		for _, l := range lits {
			stamps[j.internal(l)] = stamp
		}
		for _, l := range lemmas[i] {
			if x := j.internal(l); len(lits) < maxWeakened && stamps[x] != stamp && stamps[x^1] != stamp {
				lits, stamps[x] = append(lits, l), stamp
			}
		}
		lemmas[i] = lits
		for _, hint := range d.hints {
			switch k := hint - originals; {
			case k < 0:
			case hasUser[k]:
				lemmas[k] = slices.DeleteFunc(lemmas[k], func(l cnf.Lit) bool { return stamps[j.internal(l)] != stamp })
			default:
				lemmas[k], hasUser[k] = slices.Clone(lits), true
			}
		}
	}
	return lemmas
}
