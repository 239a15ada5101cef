package sat

const maxMinimizeDepth = 200

// minimize shortens the lemma. The literals of a level give way to that level's
// unique implication point where this brings in no new literal from below
// (Feng and Bacchus; Fleury and Biere). Elsewhere, literals that the others
// imply are dropped (Sörensson and Biere).
func (s *Solver) minimize() {
	a := &s.analysis
	original := len(a.lemma)
	for _, level := range a.involved {
		if use := &a.levels[level]; use.count > 1 && (level > 1 || len(s.assumptions) == 0) {
			if point := s.shrinkLevel(level, use); point != 0 {
				a.lemma = append(a.lemma, point)
				use.latest = -1
			}
		}
	}
	kept := a.lemma[:1]
	for _, l := range a.lemma[1:original] {
		assigned := at(s.assignments, l.variable())
		if use := &a.levels[assigned.level]; use.latest >= 0 && (use.count == 1 || !s.followsFromLemma(assigned, 0)) {
			kept = append(kept, l)
		}
	}
	a.lemma = append(kept, a.lemma[original:]...)
}

// shrinkLevel returns one false literal that can stand for all of the lemma's on a level, or 0.
func (s *Solver) shrinkLevel(level int32, use *levelUse) (point literal) {
	a := &s.analysis
	a.block = a.block[:0]
	open := use.count
walk:
	for position := int(use.latest); ; position-- {
		pivot := *at(s.trail, position)
		if *at(a.marks, pivot.variable())&(markSeen|markShrinking) == 0 {
			continue
		}
		if open--; open == 0 {
			point = pivot.not()
			break
		}
		why := at(s.assignments, pivot.variable()).reason
		for _, l := range s.antecedents(why) {
			v := l.variable()
			if at(s.assignments, v).level != level {
				if !s.isImplied(v, 0) {
					break walk
				}
			} else if *at(a.marks, v)&(markSeen|markShrinking) == 0 {
				a.mark(v, markShrinking)
				a.block = append(a.block, v)
				open++
			}
		}
	}
	for _, v := range a.block {
		if a.marks[v] &^= markShrinking; point != 0 {
			a.marks[v] = a.marks[v]&^markPoisoned | markImplied
			use.earliest = min(use.earliest, s.assignments[v].position)
		}
	}
	return point
}

// isImplied reports whether the value of v follows from the lemma being false.
func (s *Solver) isImplied(v uint32, depth int) bool {
	a := &s.analysis
	if mark := *at(a.marks, v); mark&(markImplied|markPoisoned) != 0 {
		return mark&markImplied != 0
	}
	assigned := at(s.assignments, v)
	if assigned.level == 0 {
		return true
	}
	if at(a.levels, int(assigned.level)).count == 0 || depth > maxMinimizeDepth {
		return false
	}
	if s.followsFromLemma(assigned, depth+1) {
		a.mark(v, markImplied)
		return true
	}
	a.mark(v, markPoisoned)
	return false
}

// followsFromLemma reports whether all antecedents of an assignment are implied.
func (s *Solver) followsFromLemma(assigned *assignment, depth int) bool {
	why := assigned.reason
	// A propagated literal needs an earlier one of its own level.
	if why == 0 || assigned.position <= at(s.analysis.levels, int(assigned.level)).earliest {
		return false
	}
	if why.isBinary() {
		return s.isImplied(why.other().variable(), depth)
	}
	for _, l := range s.literals(why.clause())[1:] {
		if !s.isImplied(l.variable(), depth) {
			return false
		}
	}
	return true
}
