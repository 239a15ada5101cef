package sat

import "math/bits"

// average is an exponential moving average that starts as a plain mean.
type average struct {
	value, count float64
}

func (a *average) add(sample, window float64) {
	a.count = min(a.count+1, window)
	a.value += (sample - a.value) / a.count
}

// schedule says when to restart and to reduce. The search alternates between a
// focused mode that restarts whenever recent lemmas are poor (Audemard and
// Simon) and a stable one that restarts rarely (Oh).
type schedule struct {
	stable             bool
	switches           int64
	nextSwitch         int64
	fastGlue, slowGlue average
	sinceRestart       int64
	stableRestarts     uint64
	reductions         int64
	nextReduction      int64
	vivifiedAt         int64 // propagations
}

func (s *schedule) reset() {
	*s = schedule{nextSwitch: modeConflicts, nextReduction: 2 * reduceConflicts}
}

func (s *schedule) observe(glue int) {
	s.sinceRestart++
	s.fastGlue.add(float64(glue), fastWindow)
	s.slowGlue.add(float64(glue), slowWindow)
}

// luby returns term i, from 0, of 1 1 2 1 1 2 4 ... (Luby, Sinclair and Zuckerman).
func luby(i uint64) int64 {
	for i++; i&(i+1) != 0; {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return int64(i+1) / 2
}

func (s *Solver) restartDue() bool {
	plan := &s.schedule
	if s.stats.Conflicts >= plan.nextSwitch {
		plan.stable = !plan.stable
		plan.switches++
		plan.nextSwitch = s.stats.Conflicts + modeConflicts*(1+plan.switches/2)
		return true
	}
	if plan.stable {
		return plan.sinceRestart >= stableRestartConflicts*luby(plan.stableRestarts)
	}
	return plan.sinceRestart >= 2 && plan.fastGlue.value > restartMargin*plan.slowGlue.value
}

// restart keeps the decisions that would be taken again (van der Tak, Ramos and Heule).
func (s *Solver) restart(level int32) {
	s.stats.Restarts++
	s.schedule.sinceRestart = 0
	if s.schedule.stable {
		s.schedule.stableRestarts++
		s.phases.length = 0
	}
	scores := s.order.scores
	next := scores[s.nextVariable()]
	for level < s.level() && scores[s.trail[s.levels[level]].variable()] > next {
		level++
	}
	s.backtrack(level)
}
