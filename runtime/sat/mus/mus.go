// Package mus has the steps for finding a minimal unsatisfiable subset of a
// formula by deleting one clause at a time. The order is up to the caller.
package mus

import (
	"context"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/sat"
)

// Verdict is what is known of a clause.
type Verdict uint8

// A clause is Needed if the clauses that are left are satisfiable without it.
const (
	Unknown Verdict = iota
	Dropped
	Needed
)

func (v Verdict) String() string { return [...]string{"unknown", "dropped", "needed"}[v] }

// Minimizer holds an unsatisfiable subset of a formula's clauses, which only
// shrinks. One goroutine uses it at a time.
type Minimizer struct {
	formula     *cnf.Formula
	solver      *sat.Solver // holds each clause with the negation of its selector
	verdicts    []Verdict
	occurrences [][]int32 // clauses by literal; see slot
}

// New solves f. Unless the answer is Unsatisfiable it returns no Minimizer.
func New(ctx context.Context, f *cnf.Formula, seed uint64) (*Minimizer, sat.Status) {
	// A core mentions few of its variables.
	f = new(cnf.Renaming).Formula(f)
	m := &Minimizer{
		formula:     f,
		solver:      sat.New(sat.Options{Seed: seed}),
		verdicts:    make([]Verdict, f.Len()),
		occurrences: make([][]int32, 2*f.Vars()+1),
	}
	for i := range f.Len() {
		m.solver.AddClause(append(f.Clause(i), -m.selector(i))...)
		for _, l := range f.Clause(i) {
			m.occurrences[m.slot(l)] = append(m.occurrences[m.slot(l)], int32(i))
		}
	}
	status := m.solver.Solve(ctx, m.selectorsWithout(-1), 0)
	if status != sat.Unsatisfiable {
		return nil, status
	}
	m.keepOnly(m.solver.Failed())
	return m, status
}

func (m *Minimizer) selector(clause int) cnf.Lit { return cnf.Lit(m.formula.Vars() + clause + 1) }

func (m *Minimizer) slot(l cnf.Lit) int { return m.formula.Vars() + int(l) }

func (m *Minimizer) selectorsWithout(clause int) []cnf.Lit {
	var selectors []cnf.Lit
	for i, verdict := range m.verdicts {
		if verdict == Unknown && i != clause {
			selectors = append(selectors, m.selector(i))
		}
	}
	return selectors
}

// Kept returns the clauses that are not dropped, in ascending order.
func (m *Minimizer) Kept() []int32 {
	var kept []int32
	for i, verdict := range m.verdicts {
		if verdict != Dropped {
			kept = append(kept, int32(i))
		}
	}
	return kept
}

// Drop deletes the clause if the rest stays unsatisfiable. Either answer may
// settle other clauses too, which later calls then return at once. It gives
// Unknown after maxConflicts conflicts (0 for no limit) or when ctx is cancelled.
func (m *Minimizer) Drop(ctx context.Context, clause int, maxConflicts int64) Verdict {
	if m.verdicts[clause] != Unknown {
		return m.verdicts[clause]
	}
	// Any model of the rest falsifies the clause, so assuming that loses none
	// (van Maaren and Wieringa). But a refutation that relies on it says
	// nothing about which other clauses can go.
	assumptions := m.selectorsWithout(clause)
	for _, l := range m.formula.Clause(clause) {
		assumptions = append(assumptions, -l)
	}
	switch m.solver.Solve(ctx, assumptions, maxConflicts) {
	case sat.Satisfiable:
		m.rotate(ctx, clause, slices.Clone(m.solver.Model()))
	case sat.Unsatisfiable:
		failed := m.solver.Failed()
		if slices.ContainsFunc(failed, func(l cnf.Lit) bool { return l.Var() <= m.formula.Vars() }) {
			m.settle(clause, Dropped)
		} else {
			m.keepOnly(failed)
		}
	}
	return m.verdicts[clause]
}

// keepOnly is clause-set refinement: it drops the open clauses that a refutation did not use.
func (m *Minimizer) keepOnly(selectors []cnf.Lit) {
	used := make([]bool, len(m.verdicts))
	for _, s := range selectors {
		used[s-m.selector(0)] = true
	}
	for i, verdict := range m.verdicts {
		if verdict == Unknown && !used[i] {
			m.settle(i, Dropped)
		}
	}
}

func (m *Minimizer) settle(clause int, verdict Verdict) {
	m.verdicts[clause] = verdict
	if verdict == Needed {
		m.solver.AddClause(m.selector(clause))
	} else {
		m.solver.AddClause(-m.selector(clause))
	}
}

// rotate is recursive model rotation (Belov and Marques-Silva). The model
// falsifies only the given clause, which is thus needed. If flipping one of its
// variables falsifies only one other clause, that is needed too, and so on. It
// also walks through clauses that an earlier model settled (Wieringa).
func (m *Minimizer) rotate(ctx context.Context, clause int, model []bool) {
	type frame struct {
		untried []cnf.Lit
		flipped int // the variable to flip back afterwards; 0 is a spare
	}
	m.settle(clause, Needed)
	visited := map[int]bool{clause: true}
	for stack := []frame{{m.formula.Clause(clause), 0}}; len(stack) > 0 && ctx.Err() == nil; {
		top := &stack[len(stack)-1]
		if len(top.untried) == 0 {
			model[top.flipped] = !model[top.flipped]
			stack = stack[:len(stack)-1]
			continue
		}
		l := top.untried[0]
		top.untried = top.untried[1:]
		model[l.Var()] = l > 0
		next, found := m.onlyFalsified(-l, model)
		if !found || visited[next] {
			model[l.Var()] = l < 0
			continue
		}
		if visited[next] = true; m.verdicts[next] == Unknown {
			m.settle(next, Needed)
		}
		stack = append(stack, frame{m.formula.Clause(next), l.Var()})
	}
}

// onlyFalsified returns the kept clause with l that the model falsifies, if there is just one.
func (m *Minimizer) onlyFalsified(l cnf.Lit, model []bool) (clause int, found bool) {
	holds := func(l cnf.Lit) bool { return model[l.Var()] == (l > 0) }
	for _, i := range m.occurrences[m.slot(l)] {
		if m.verdicts[i] == Dropped || slices.ContainsFunc(m.formula.Clause(int(i)), holds) {
			continue
		}
		if found && clause != int(i) {
			return 0, false
		}
		clause, found = int(i), true
	}
	return clause, found
}
