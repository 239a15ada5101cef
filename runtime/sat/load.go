package sat

import "github.com/spindle-udg/spindle/runtime/cnf"

// AddFormula adds every clause of f.
func (s *Solver) AddFormula(f *cnf.Formula) {
	s.largestName = max(s.largestName, f.Vars())
	s.reserve(min(f.Vars(), f.Len()/4))
	binaries := make([][2]literal, 0, f.Len())
	keep := func(a, b literal) { binaries = append(binaries, [2]literal{a, b}) }
	if s.random == nil {
		for i := range f.Len() {
			s.add(f.Clause(i), keep)
		}
	} else {
		var clause []cnf.Lit
		for _, i := range s.random.Perm(f.Len()) {
			clause = append(clause[:0], f.Clause(i)...)
			s.random.Shuffle(len(clause), func(a, b int) { clause[a], clause[b] = clause[b], clause[a] })
			s.add(clause, keep)
		}
	}
	s.attachBinaries(binaries)
}

// attachBinaries lays the new implication lists side by side, each at its final size.
func (s *Solver) attachBinaries(clauses [][2]literal) {
	if len(clauses) >= len(s.names) { // or the pass over all literals would not pay
		counts, block := make([]int32, len(s.triggers)), make([]literal, 2*len(clauses))
		for _, c := range clauses {
			counts[c[0].not()]++
			counts[c[1].not()]++
		}
		for l, count := range counts {
			if t := &s.triggers[l]; t.implied == nil {
				t.implied, block = block[:0:count], block[count:]
			}
		}
	}
	for _, c := range clauses {
		s.attachBinary(c[0], c[1])
	}
}

// AddClause adds a clause, before or between calls of Solve. No literal may be 0.
func (s *Solver) AddClause(lits ...cnf.Lit) { s.add(lits, s.attachBinary) }

func (s *Solver) add(lits []cnf.Lit, binary func(a, b literal)) {
	clause := s.appendInternal(s.analysis.lemma[:0], lits)
	s.analysis.lemma = clause
	clause, needed := s.normalize(clause)
	if !needed || s.refuted {
		return
	}
	open := 0
	for i, l := range clause {
		if s.values[l] == 0 {
			clause[open], clause[i] = l, clause[open]
			open++
		}
	}
	// False literals stay in the clause: the proof knows it only as it was given.
	switch {
	case open == 0:
		s.refute()
	case open == 1:
		s.assign(clause[0], 0)
	case len(clause) == 2:
		binary(clause[0], clause[1])
	default:
		s.attach(clause, 0, 0)
		s.favor(clause)
	}
}

// normalize drops repeated literals. A tautology or a satisfied clause is not needed.
func (s *Solver) normalize(clause []literal) (_ []literal, needed bool) {
	marks, kept := s.analysis.marks, clause[:0]
	needed = true
	for _, l := range clause {
		sign := uint8(1) << (l & 1)
		switch {
		case s.values[l] > 0 || marks[l.variable()]&^sign != 0:
			needed = false
		case marks[l.variable()] == 0:
			marks[l.variable()] = sign
			kept = append(kept, l)
		}
	}
	for _, l := range kept {
		marks[l.variable()] = 0
	}
	return kept, needed
}

// favor starts the search at the variables that many longer clauses share, after the initial counts of Chaff
// (Moskewicz et al.). In a coloring formula these are the vertices that constraints name, and a search
// that starts elsewhere may take ten times as long.
func (s *Solver) favor(clause []literal) {
	if s.random == nil {
		for _, l := range clause {
			s.order.add(l.variable(), firstScore)
		}
	}
}
