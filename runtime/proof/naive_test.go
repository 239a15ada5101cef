package proof_test

import (
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// naive is DRAT by the definition, as a list of clauses with sorted literals.
type naive [][]cnf.Lit

func asSet(lits []cnf.Lit) []cnf.Lit { return slices.Compact(slices.Sorted(slices.Values(lits))) }

func naiveOf(f *cnf.Formula) (n naive) {
	for i := range f.Len() {
		n = append(n, asSet(f.Clause(i)))
	}
	return n
}

// propagate returns the literals that follow from the negation of clause, or nil for a conflict.
func (n naive) propagate(clause []cnf.Lit) map[cnf.Lit]bool {
	holds := map[cnf.Lit]bool{}
	for _, l := range clause {
		if holds[l] {
			return nil
		}
		holds[-l] = true
	}
	for known := -1; known < len(holds); {
		known = len(holds)
		for _, c := range n {
			count, open := 0, cnf.Lit(0)
			for _, l := range c {
				if !holds[-l] {
					count, open = count+1, l
				}
			}
			switch count {
			case 0:
				return nil
			case 1:
				holds[open] = true
			}
		}
	}
	return holds
}

func (n naive) implies(clause []cnf.Lit) bool { return n.propagate(clause) == nil }

func (n naive) allows(lemma []cnf.Lit) bool {
	if n.implies(lemma) {
		return true
	}
	return len(lemma) > 0 && !slices.ContainsFunc(n, func(c []cnf.Lit) bool {
		k := slices.Index(c, -lemma[0])
		return k >= 0 && !naive(nil).implies(c) && !n.implies(slices.Concat(lemma, c[:k], c[k+1:]))
	})
}

func (n naive) take(step testStep) naive {
	lits := asSet(step.lits)
	if !step.deletion {
		return append(n, lits)
	}
	if i := slices.IndexFunc(n, func(c []cnf.Lit) bool { return slices.Equal(c, lits) }); i >= 0 {
		return slices.Delete(n, i, i+1)
	}
	return n
}

// mayFixLiteral reports whether checkers might ignore the clause's deletion.
func (n naive) mayFixLiteral(clause []cnf.Lit) bool {
	holds := n.propagate(nil)
	return len(slices.DeleteFunc(asSet(clause), func(l cnf.Lit) bool { return holds[-l] })) <= 1
}

// check returns whether the steps refute the clauses, and if not the first that
// fails, from 1, or 0.
func (n naive) check(s steps) (valid bool, failing int) {
	for i, step := range s {
		if n.implies(nil) {
			break
		}
		if !step.deletion && !n.allows(step.lits) {
			return false, i + 1
		}
		n = n.take(step)
	}
	return n.implies(nil), 0
}

// satisfiable is the Davis-Putnam-Logemann-Loveland procedure.
func (n naive) satisfiable(negated ...cnf.Lit) bool {
	holds := n.propagate(negated)
	if holds == nil {
		return false
	}
	for _, c := range n {
		if !slices.ContainsFunc(c, func(l cnf.Lit) bool { return holds[l] }) {
			l := c[slices.IndexFunc(c, func(l cnf.Lit) bool { return !holds[-l] })]
			return n.satisfiable(append(negated, l)...) || n.satisfiable(append(negated, -l)...)
		}
	}
	return true
}
