package sat

import "github.com/spindle-udg/spindle/runtime/cnf"

// Marks on variables during conflict analysis.
const (
	markSeen      = 1 << iota // resolved on, or in the lemma
	markImplied               // in the lemma, or implied by its literals
	markPoisoned              // known not to be implied by the lemma
	markShrinking             // waits for resolution within its level
)

// levelUse describes the literals that the lemma has on one decision level.
type levelUse struct {
	count    int32
	earliest int32 // trail position
	latest   int32
	stamp    int64 // for counting glue
}

type analysis struct {
	marks    []uint8
	marked   []uint32
	levels   []levelUse
	involved []int32 // the levels with a count
	lemma    []literal
	block    []uint32
	binary   [1]literal
	stamp    int64
}

func (a *analysis) mark(v uint32, bits uint8) {
	if *at(a.marks, v) == 0 {
		a.marked = append(a.marked, v)
	}
	*at(a.marks, v) |= bits
}

func (a *analysis) clear() {
	for _, v := range a.marked {
		*at(a.marks, v) = 0
	}
	for _, level := range a.involved {
		a.levels[level].count = 0
	}
	a.marked, a.involved = a.marked[:0], a.involved[:0]
}

// antecedents returns the false literals of a reason. Those of a binary reason
// last until the next call.
func (s *Solver) antecedents(why reason) []literal {
	if why.isBinary() {
		s.analysis.binary[0] = why.other()
		return s.analysis.binary[:]
	}
	return s.literals(why.clause())[1:]
}

// learn derives the first-UIP lemma of a conflict, backjumps and asserts it.
func (s *Solver) learn(conflict []literal, clause ref) (glue int) {
	a := &s.analysis
	s.resolveToUIP(conflict, clause)
	seen := len(a.marked)
	glue = len(a.involved)
	s.minimize()
	s.bumpConflict(a.marked[:seen])
	a.clear()

	lemma, jump := a.lemma, int32(0)
	for i := 1; i < len(lemma); i++ {
		if level := s.assignments[lemma[i].variable()].level; level > jump {
			jump, lemma[1], lemma[i] = level, lemma[i], lemma[1]
		}
	}
	s.backtrack(jump)
	s.assign(lemma[0], s.addLemma(lemma, glue))
	return glue
}

// bumpConflict raises the scores of the variables seen in the analysis, of those
// that shrinking put into the lemma, and of the lemma's reasons (Liang et al.).
func (s *Solver) bumpConflict(seen []uint32) {
	a := &s.analysis
	for _, v := range seen {
		s.order.bump(v)
	}
	bumpOnce := func(v uint32) {
		if *at(a.marks, v)&markSeen == 0 {
			a.mark(v, markSeen)
			s.order.bump(v)
		}
	}
	for _, l := range a.lemma {
		bumpOnce(l.variable())
		if why := s.assignments[l.variable()].reason; why != 0 {
			for _, cause := range s.antecedents(why) {
				bumpOnce(cause.variable())
			}
		}
	}
	s.order.decay()
}

// addLemma stores a lemma and returns it as the reason for its first literal.
func (s *Solver) addLemma(lemma []literal, glue int) reason {
	s.traceLemma(lemma)
	switch len(lemma) {
	case 1:
		return 0
	case 2:
		s.attachBinary(lemma[0], lemma[1])
		return binaryReason(lemma[1])
	}
	return clauseReason(s.attach(lemma, flagLearned, glue))
}

// resolveToUIP leaves the lemma in s.analysis, with the asserting literal first.
func (s *Solver) resolveToUIP(lits []literal, clause ref) {
	a := &s.analysis
	a.lemma = append(a.lemma[:0], 0)
	current, position, open := s.level(), len(s.trail), 0
	for {
		if clause != 0 {
			s.touch(clause)
		}
		for _, l := range lits {
			v := l.variable()
			assigned := at(s.assignments, v)
			if *at(a.marks, v) != 0 || assigned.level == 0 {
				continue
			}
			a.marked = append(a.marked, v)
			if assigned.level == current {
				*at(a.marks, v) = markSeen
				open++
				continue
			}
			*at(a.marks, v) = markSeen | markImplied
			a.lemma = append(a.lemma, l)
			use := &a.levels[assigned.level]
			if use.count++; use.count == 1 {
				use.earliest, use.latest = assigned.position, assigned.position
				a.involved = append(a.involved, assigned.level)
			}
			use.earliest, use.latest = min(use.earliest, assigned.position), max(use.latest, assigned.position)
		}
		for position--; *at(a.marks, at(s.trail, position).variable()) == 0; {
			position--
		}
		pivot := s.trail[position]
		if open--; open == 0 {
			a.lemma[0] = pivot.not()
			return
		}
		why := s.assignments[pivot.variable()].reason
		if lits, clause = s.antecedents(why), 0; !why.isBinary() {
			clause = why.clause()
		}
	}
}

// touch notes that a lemma took part in a conflict, and lowers its glue if it
// now spans fewer levels (Audemard and Simon).
func (s *Solver) touch(c ref) {
	h := s.header(c)
	if h.flags&flagLearned == 0 {
		return
	}
	if h.glue > keptGlue {
		a := &s.analysis
		a.stamp++
		glue := -1
		for _, l := range s.literals(c) {
			if use := at(a.levels, int(at(s.assignments, l.variable()).level)); use.stamp != a.stamp {
				use.stamp = a.stamp
				glue++
			}
		}
		h.glue = uint16(min(glue, int(h.glue)))
	}
	if h.used = 1; h.glue <= goodGlue {
		h.used = 2
	}
}

// decisionsBehind calls visit with each decision that the false lits depend on.
func (s *Solver) decisionsBehind(lits []literal, visit func(decision literal)) {
	a := &s.analysis
	for next := 0; ; next++ {
		for _, l := range lits {
			if s.assignments[l.variable()].level > 0 {
				a.mark(l.variable(), markSeen)
			}
		}
		if next == len(a.marked) {
			break
		}
		if assigned := s.assignments[a.marked[next]]; assigned.reason != 0 {
			lits = s.antecedents(assigned.reason)
		} else {
			lits = nil
			visit(s.trail[assigned.position])
		}
	}
	a.clear()
}

// blameAssumptions records the assumptions that falsify lits.
func (s *Solver) blameAssumptions(lits []literal, also ...cnf.Lit) {
	s.failed = append(s.failed, also...)
	s.decisionsBehind(lits, func(assumption literal) { s.failed = append(s.failed, s.dimacs(assumption)) })
}
