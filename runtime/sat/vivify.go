package sat

import (
	"cmp"
	"context"
	"slices"
)

// vivify shortens good lemmas by falsifying their literals one by one and
// propagating (Piette, Hamadi and Saïs; Luo et al.). It reports whether any changed.
func (s *Solver) vivify(ctx context.Context) (changed bool) {
	plan := &s.schedule
	limit := s.stats.Propagations + (s.stats.Propagations-plan.vivifiedAt)/searchPerVivify
	for _, c := range s.vivifyCandidates() {
		if s.stats.Propagations > limit || s.refuted || ctx.Err() != nil {
			break
		}
		changed = s.vivifyClause(c.clause, c.lits) || changed
	}
	s.undo(0)
	plan.vivifiedAt = s.stats.Propagations
	return changed
}

type candidate struct {
	clause ref
	lits   []literal
}

// vivifyCandidates orders literals by frequency and clauses by their literals,
// so that neighbors share their first decisions (Biere).
func (s *Solver) vivifyCandidates() []candidate {
	var candidates []candidate
	counts, total := make([]int32, len(s.values)), 0
	for _, c := range s.lemmas {
		if h := s.header(c); h.flags&flagVivified == 0 && h.glue <= goodGlue && h.used > 0 {
			candidates = append(candidates, candidate{clause: c})
			total += int(h.size)
			for _, l := range s.literals(c) {
				counts[l]++
			}
		}
	}
	frequentFirst := func(a, b literal) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) }
	store := make([]literal, 0, total)
	for i := range candidates {
		start := len(store)
		store = append(store, s.literals(candidates[i].clause)...)
		candidates[i].lits = store[start:]
		slices.SortFunc(store[start:], frequentFirst)
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return slices.CompareFunc(a.lits, b.lits, frequentFirst)
	})
	return candidates
}

func (s *Solver) vivifyClause(c ref, lits []literal) (changed bool) {
	s.header(c).flags |= flagVivified
	conflict, implied := s.falsify(lits)
	shorter := s.analysis.lemma[:0]
	if implied != 0 {
		why := s.assignments[implied.variable()].reason
		if s.assignments[implied.variable()].level == 0 {
			return false
		}
		shorter, conflict = append(shorter, implied), s.antecedents(why)
	} else if conflict == nil {
		conflict = lits
	}
	s.decisionsBehind(conflict, func(decision literal) { shorter = append(shorter, decision.not()) })
	s.analysis.lemma = shorter
	if len(shorter) >= len(lits) {
		if implied == 0 {
			s.undo(s.level() - 1)
		}
		return false
	}
	s.undo(0)
	h := *s.header(c)
	why := s.addLemma(shorter, min(int(h.glue), len(shorter)-1))
	if len(shorter) > 2 {
		s.header(why.clause()).flags, s.header(why.clause()).used = h.flags, h.used
	}
	s.discard(c)
	if len(shorter) == 1 {
		s.assign(shorter[0], 0)
		if conflict, _ := s.propagate(); conflict != nil {
			s.refute()
		}
	}
	return true
}

// falsify decides the negations of lits until a conflict arises or one of them is implied.
func (s *Solver) falsify(lits []literal) (conflict []literal, implied literal) {
	shared := int32(0)
	for _, l := range lits {
		if shared < s.level() && s.trail[s.levels[shared]] == l.not() {
			shared++
		} else if s.values[l] >= 0 || s.assignments[l.variable()].level > shared {
			break
		}
	}
	s.undo(shared)
	for _, l := range lits {
		if s.values[l] > 0 {
			return nil, l
		}
		if s.values[l] == 0 {
			s.newLevel()
			s.assign(l.not(), 0)
			if conflict, _ = s.propagate(); conflict != nil {
				return conflict, 0
			}
		}
	}
	return nil, 0
}
