// Package cnf holds propositional formulas in conjunctive normal form, and
// reads and writes them as DIMACS.
//
// A [Formula] is built by [New] and [Formula.Add], or read by [Read] or
// [ReadWith], and written by [Formula.Write]. [Formula.Subset] takes a core, and
// [Formula.Falsified] checks a model. A [Renaming] numbers sparse variables densely.
package cnf

import "slices"

// Lit is a literal as in DIMACS: v or -v for a variable v >= 1.
type Lit int32

// Var returns the literal's variable.
func (l Lit) Var() int { return int(max(l, -l)) }

// Formula is a list of clauses, stored flat. Clauses and literals keep the
// order in which they were added, with any repetitions and tautologies. It is
// safe for concurrent use as long as nobody calls Add.
type Formula struct {
	vars int
	lits []Lit
	ends []int // clause i is lits[ends[i-1]:ends[i]]
}

// New returns a formula without clauses over the variables 1 to vars.
func New(vars int) *Formula { return &Formula{vars: vars} }

// Add appends a copy of the clause and grows Vars to cover it. No literal may be 0.
func (f *Formula) Add(lits ...Lit) {
	for _, l := range lits {
		f.vars = max(f.vars, l.Var())
	}
	f.lits = append(f.lits, lits...)
	f.ends = append(f.ends, len(f.lits))
}

// Vars returns the number of variables, used or not.
func (f *Formula) Vars() int { return f.vars }

// Len returns the number of clauses.
func (f *Formula) Len() int { return len(f.ends) }

// Clause returns clause i, counting from 0. The caller must not change it.
func (f *Formula) Clause(i int) []Lit {
	start, end := 0, f.ends[i]
	if i > 0 {
		start = f.ends[i-1]
	}
	return f.lits[start:end:end]
}

// Subset returns the given clauses, in the given order, over the same variables.
func (f *Formula) Subset(indices []int32) *Formula {
	subset := &Formula{vars: f.vars, ends: make([]int, len(indices))}
	for k, i := range indices {
		subset.lits = append(subset.lits, f.Clause(int(i))...)
		subset.ends[k] = len(subset.lits)
	}
	return subset
}

// Clone returns a copy that can grow on its own.
func (f *Formula) Clone() *Formula {
	return &Formula{f.vars, slices.Clone(f.lits), slices.Clone(f.ends)}
}

// Falsified returns the first clause that model does not satisfy, or -1. The
// model is indexed by variable; variables past its end are false.
func (f *Formula) Falsified(model []bool) int {
	holds := func(l Lit) bool { return (l.Var() < len(model) && model[l.Var()]) == (l > 0) }
	for i := range f.ends {
		if !slices.ContainsFunc(f.Clause(i), holds) {
			return i
		}
	}
	return -1
}
