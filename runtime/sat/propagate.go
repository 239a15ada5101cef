package sat

func (s *Solver) level() int32 { return int32(len(s.levels)) }

func (s *Solver) newLevel() { s.levels = append(s.levels, int32(len(s.trail))) }

func (s *Solver) assign(l literal, why reason) {
	s.values[l], s.values[l.not()] = 1, -1
	s.assignments[l.variable()] = assignment{s.level(), int32(len(s.trail)), why}
	s.trail = append(s.trail, l)
}

// propagate runs unit propagation, and returns a falsified clause or nil.
func (s *Solver) propagate() (conflict []literal, clause ref) {
	start := s.binaryHead
	for clause == 0 {
		if s.propagateBinaries() {
			conflict = s.conflict[:]
			break
		}
		if s.clauseHead == len(s.trail) {
			break
		}
		if clause = s.propagateClauses(); clause != 0 {
			conflict = s.literals(clause)
		}
	}
	s.stats.Propagations += int64(s.binaryHead - start)
	return conflict, clause
}

// propagateBinaries reports a conflict, which it leaves in s.conflict.
//
// Whether an implied literal is open or already true is a coin toss, so no branch asks.
// A true one is assigned again, to the unused variable 0 and past the end of the trail.
func (s *Solver) propagateBinaries() bool {
	values, trail := s.values, s.trail
	head, end, level := s.binaryHead, len(trail), s.level()
	for ; head < end; head++ {
		cause := *at(trail, head)
		for _, l := range at(s.triggers, cause).implied {
			value := *at(values, l)
			if value < 0 {
				s.conflict = [2]literal{l, cause.not()}
				s.trail, s.binaryHead = trail[:end], head
				return true
			}
			open := uint32(value) - 1 // all ones or all zeros
			*at(values, l), *at(values, l.not()) = 1, -1
			*at(s.assignments, l.variable()&open) = assignment{level, int32(end), binaryReason(cause.not())}
			*at(trail, end) = l
			end += int(open & 1)
		}
	}
	s.trail, s.binaryHead = trail[:end], head
	return false
}

// propagateClauses visits watches until a literal's list has implied something.
func (s *Solver) propagateClauses() (conflict ref) {
	values := s.values
	for end := len(s.trail); s.clauseHead < end && len(s.trail) == end && conflict == 0; s.clauseHead++ {
		falsified := at(s.trail, s.clauseHead).not()
		watches := &at(s.triggers, falsified.not()).watches
		list, kept := *watches, 0
	visit:
		for i := 0; i < len(list); i++ {
			w := list[i]
			*at(list, kept) = w
			kept++
			if *at(values, w.blocker) > 0 {
				continue
			}
			h, lits := s.header(w.clause), s.arena[w.clause+headerWords:]
			other := *at(lits, 0) ^ *at(lits, 1) ^ falsified
			value := *at(values, other)
			if value > 0 {
				at(list, kept-1).blocker = other
				continue
			}
			for k, left := h.position, h.size-2; left > 0; left-- {
				l := *at(lits, k)
				if candidate := *at(values, l); candidate >= 0 {
					h.position = k
					if candidate > 0 {
						at(list, kept-1).blocker = l
						continue visit
					}
					*at(lits, 0), *at(lits, 1), *at(lits, k) = other, l, falsified
					moved := &at(s.triggers, l.not()).watches
					*moved = append(*moved, watch{other, w.clause})
					kept--
					continue visit
				}
				if k++; k == h.size {
					k = 2
				}
			}
			if value < 0 {
				conflict = w.clause
				kept += copy(list[kept:], list[i+1:])
				break
			}
			*at(lits, 0), *at(lits, 1) = other, falsified
			s.assign(other, clauseReason(w.clause))
		}
		*watches = (*watches)[:kept]
	}
	return conflict
}

// backtrack undoes the levels above level, and remembers their values as phases.
func (s *Solver) backtrack(level int32) {
	if level < s.level() {
		for _, l := range s.trail[s.levels[level]:] {
			*at(s.phases.saved, l.variable()) = uint8(l & 1)
		}
		s.undo(level)
	}
}

func (s *Solver) undo(level int32) {
	if level >= s.level() {
		return
	}
	start := int(s.levels[level])
	for _, l := range s.trail[start:] {
		*at(s.values, l), *at(s.values, l.not()) = 0, 0
		s.order.insert(l.variable())
	}
	s.trail, s.levels = s.trail[:start], s.levels[:level]
	s.binaryHead, s.clauseHead = start, start
}
