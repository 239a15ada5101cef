package sat

import "github.com/spindle-udg/spindle/runtime/cnf"

// phases hold the low bit of the literal to decide for each variable. They
// start true, which in a coloring formula picks a color and propagates far.
type phases struct {
	saved  []uint8 // the last value (Pipatsrisawat and Darwiche)
	target []uint8 // the value on the longest trail without conflict (Biere and Fleury)
	length int     // of that trail
}

func (p *phases) reserve(count int) {
	p.saved, p.target = extend(p.saved, count), extend(p.target, count)
}

// updateTarget is called at a conflict: the levels below it were consistent.
func (s *Solver) updateTarget() {
	consistent := s.trail[:s.levels[s.level()-1]]
	if len(consistent) > s.phases.length {
		s.phases.length = len(consistent)
		for _, l := range consistent {
			s.phases.target[l.variable()] = uint8(l & 1)
		}
	}
}

func (s *Solver) decision(v uint32) literal {
	if s.schedule.stable {
		return literal(2*v) | literal(s.phases.target[v])
	}
	return literal(2*v) | literal(s.phases.saved[v])
}

// Prefer makes the solver try l first when it next decides on its variable.
func (s *Solver) Prefer(l cnf.Lit) {
	preferred := s.internal(l)
	v := preferred.variable()
	s.phases.saved[v], s.phases.target[v] = uint8(preferred&1), uint8(preferred&1)
}
