package sat

import (
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// The solver numbers variables in the order in which it meets them, so that its
// arrays stay dense for a core or a formula that names few but large variables.

const pageSize = 256

func extend[T any](s []T, length int) []T {
	return append(s, make([]T, max(0, length-len(s)))...)
}

// internal returns the solver's literal for l, and makes its variable if it is new.
func (s *Solver) internal(l cnf.Lit) literal {
	name := l.Var()
	s.largestName = max(s.largestName, name)
	s.numbers = extend(s.numbers, name/pageSize+1)
	page := &s.numbers[name/pageSize]
	if *page == nil {
		*page = new([pageSize]uint32)
	}
	v := &(*page)[name%pageSize]
	if *v == 0 {
		*v = s.newVariable(cnf.Lit(name))
		s.order.insert(*v)
	}
	if l < 0 {
		return literal(2**v + 1)
	}
	return literal(2 * *v)
}

// reserve makes room for so many variables in the largest arrays.
func (s *Solver) reserve(count int) {
	more := max(0, count+1-len(s.names))
	s.triggers, s.assignments = slices.Grow(s.triggers, 2*more), slices.Grow(s.assignments, more)
	s.analysis.levels = slices.Grow(s.analysis.levels, more)
}

func (s *Solver) newVariable(name cnf.Lit) uint32 {
	count := len(s.names) + 1
	s.names = append(s.names, name)
	s.values = extend(s.values, 2*count)
	s.triggers = extend(s.triggers, 2*count)
	s.assignments = extend(s.assignments, count)
	s.trail = slices.Grow(s.trail, count-len(s.trail))
	s.analysis.marks = extend(s.analysis.marks, count)
	s.analysis.levels = extend(s.analysis.levels, count+1)
	s.phases.reserve(count)
	s.order.reserve(count)
	s.order.scores[count-1] = firstScore * s.firstRank(name)
	return uint32(count - 1)
}

// firstRank, below 1, breaks the ties among variables that no conflict has met yet.
// Low numbers come first, as in MiniSat, so that the order of the clauses matters little.
func (s *Solver) firstRank(name cnf.Lit) float64 {
	if s.random != nil {
		return s.random.Float64()
	}
	return 1 / (1 + float64(name))
}

func (s *Solver) appendInternal(into []literal, lits []cnf.Lit) []literal {
	for _, l := range lits {
		into = append(into, s.internal(l))
	}
	return into
}

func (s *Solver) dimacs(l literal) cnf.Lit {
	if l&1 == 1 {
		return -s.names[l.variable()]
	}
	return s.names[l.variable()]
}

// external returns lits as the caller names them, valid until the next call.
func (s *Solver) external(lits []literal) []cnf.Lit {
	s.traced = s.traced[:0]
	for _, l := range lits {
		s.traced = append(s.traced, s.dimacs(l))
	}
	return s.traced
}
