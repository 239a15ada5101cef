package sat

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// reduce forgets the least promising idle lemmas and strengthens the best ones.
func (s *Solver) reduce(ctx context.Context) {
	s.backtrack(0)
	plan := &s.schedule
	plan.reductions++
	plan.nextReduction = s.stats.Conflicts + int64(reduceConflicts*math.Sqrt(float64(plan.reductions)))

	idle := make([]ref, 0, len(s.lemmas))
	for _, c := range s.lemmas {
		if h := s.header(c); h.used > 0 {
			h.used--
		} else if h.glue > keptGlue {
			idle = append(idle, c)
		}
	}
	slices.SortFunc(idle, func(a, b ref) int {
		x, y := s.header(a), s.header(b)
		return cmp.Or(cmp.Compare(y.glue, x.glue), cmp.Compare(y.size, x.size), cmp.Compare(a, b))
	})
	s.fixUnits()
	for _, c := range idle[:len(idle)*3/4] {
		s.discard(c)
	}
	s.collect()
	if s.vivify(ctx) && !s.refuted {
		s.fixUnits()
		s.collect()
	}
}

// fixUnits states the propagated literals of level 0 as lemmas, so that their reasons can go.
func (s *Solver) fixUnits() {
	for i, l := range s.trail {
		if assigned := &s.assignments[l.variable()]; assigned.reason != 0 {
			assigned.reason = 0
			s.traceLemma(s.trail[i : i+1])
		}
	}
}

// collect compacts the arena and rebuilds the watches, without discarded and
// satisfied clauses. The solver is on level 0, fully propagated, with its units fixed.
func (s *Solver) collect() {
	for l := range s.triggers {
		s.triggers[l].watches = s.triggers[l].watches[:0]
	}
	fresh := append(s.spare[:0], 0)
	move := func(clauses []ref) []ref {
		kept := clauses[:0]
		for _, c := range clauses {
			if s.header(c).flags&flagGarbage != 0 {
				continue
			}
			if slices.ContainsFunc(s.literals(c), func(l literal) bool { return s.values[l] > 0 }) {
				s.discard(c)
				continue
			}
			kept = append(kept, ref(len(fresh)))
			fresh = append(fresh, s.arena[c:c+headerWords+ref(s.header(c).size)]...)
		}
		return kept
	}
	s.originals, s.lemmas = move(s.originals), move(s.lemmas)
	s.arena, s.spare = fresh, s.arena
	for _, c := range s.originals {
		s.watchClause(c)
	}
	for _, c := range s.lemmas {
		s.watchClause(c)
	}
}
