package sat

import "github.com/spindle-udg/spindle/runtime/cnf"

// phases hold the low bit of the literal to decide for each variable.
type phases struct {
	saved  []uint8 // the last value (Pipatsrisawat and Darwiche)
	target []uint8 // the value on the longest trail without conflict (Biere and Fleury)
	length int     // of that trail
}

func (p *phases) reserve(count int) {
	for len(p.saved) < count {
		p.saved, p.target = append(p.saved, uint8(kInit)), append(p.target, uint8(kInit))
	}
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
	if kPhase == 1 {
		return literal(2 * v)
	}
	if kPhase == 2 {
		return literal(2*v + 1)
	}
	if s.schedule.stable && kTarget > 0 {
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
