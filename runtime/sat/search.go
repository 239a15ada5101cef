package sat

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// pollInterval is the number of propagations between looks at the context.
const pollInterval = 1 << 13

// Solve decides the clauses under the assumptions. It gives up after
// maxConflicts further conflicts (0 for no limit), when ctx is cancelled, or
// when the clauses take 8 GB. Lemmas are kept for later calls.
func (s *Solver) Solve(ctx context.Context, assumptions []cnf.Lit, maxConflicts int64) Status {
	s.assumptions = s.appendInternal(s.assumptions[:0], assumptions)
	s.failed, s.model = s.failed[:0], s.model[:0]
	limit := int64(math.MaxInt64)
	if maxConflicts > 0 && maxConflicts < limit-s.stats.Conflicts {
		limit = s.stats.Conflicts + maxConflicts
	}
	defer s.backtrack(0)
	return s.search(ctx, limit)
}

func (s *Solver) search(ctx context.Context, conflictLimit int64) Status {
	base := int32(min(len(s.assumptions), 1)) // the level of the assumptions
	for nextPoll := int64(0); !s.refuted; {
		if s.stats.Propagations >= nextPoll {
			if ctx.Err() != nil || int64(len(s.arena)) > maxArenaWords-1<<26 {
				return Unknown
			}
			nextPoll = s.stats.Propagations + pollInterval
		}
		conflict, clause := s.propagate()
		switch {
		case conflict != nil && s.level() == 0:
			s.refute()
		case conflict != nil && s.level() == base:
			s.blameAssumptions(conflict)
			return Unsatisfiable
		case conflict != nil:
			s.stats.Conflicts++
			if s.schedule.stable {
				s.updateTarget()
			}
			s.schedule.observe(s.learn(conflict, clause))
		case s.stats.Conflicts >= conflictLimit:
			return Unknown
		case s.stats.Conflicts >= s.schedule.nextReduction:
			s.reduce(ctx)
		case s.level() < base:
			if !s.assume() {
				return Unsatisfiable
			}
		case s.restartDue():
			s.restart(base)
		case !s.decide():
			s.saveModel()
			return Satisfiable
		}
	}
	return Unsatisfiable
}

// assume assigns all assumptions on one level, and reports whether none was already false.
func (s *Solver) assume() bool {
	s.newLevel()
	for _, l := range s.assumptions {
		if s.values[l] < 0 {
			s.blameAssumptions([]literal{l}, s.dimacs(l))
			return false
		}
		if s.values[l] == 0 {
			s.assign(l, 0)
		}
	}
	return true
}

func (s *Solver) decide() bool {
	v := s.nextVariable()
	if v == 0 {
		return false
	}
	s.stats.Decisions++
	s.newLevel()
	s.assign(s.decision(v), 0)
	return true
}

func (s *Solver) saveModel() {
	s.model = extend(s.model, s.largestName+1)
	for v, name := range s.names {
		s.model[name] = s.values[2*v] > 0
	}
}

// GaveUp returns the cause of an Unknown answer from a search without a budget.
func GaveUp(ctx context.Context) error {
	return cmp.Or(ctx.Err(), errors.New("the solver's clauses passed their limit of 8 GB"))
}
