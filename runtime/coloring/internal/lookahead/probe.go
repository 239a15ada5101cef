package lookahead

import "math/bits"

// To probe a vertex is to try each of its colors. Every coloring agrees with one of the tries that survive, so the
// state narrows to their union. That needs no propagation: what is forced in the union was forced in each try.

// probeAll probes the candidates in turn, and leaves their tries in e.tries.
func (e *Engine) probeAll(s state, candidates []uint16) (consistent bool) {
	for i := 0; i < len(candidates); i++ {
		if i += e.skim(s, candidates[i:], e.tries[i*e.colors:]); i == len(candidates) {
			break
		}
		v := int(candidates[i])
		left := e.domain(e.union, v)
		if e.recording {
			e.recordProbe(s, v, left)
		}
		if left == 0 {
			return false
		}
		copy(s, e.union)
	}
	return true
}

// skim probes candidates until one narrows s to e.union, and returns how many did not.
func (e *Engine) skim(s state, candidates []uint16, tries []state) (passed int) {
	if e.narrow() {
		return skimVector(&s[0], &tries[0][0], &e.rows[0], candidates, &e.union[0])
	}
	for i, v := range candidates {
		domain := e.domain(s, int(v))
		if domain&(domain-1) == 0 {
			continue
		}
		survivors := e.survivors
		for left := domain; left != 0; left &= left - 1 {
			color := bits.TrailingZeros8(left)
			try := tries[i*e.colors+color]
			if survives := e.try(try, s, int(v), color); survives {
				survivors = append(survivors, try)
			}
		}
		if len(survivors) < bits.OnesCount8(domain) || !e.covered(s, survivors) {
			e.unite(e.union, survivors)
			return i
		}
	}
	return len(candidates)
}

// recordProbe records how s becomes e.union, in which v has the colors left.
func (e *Engine) recordProbe(s state, v int, left uint8) {
	for failed := e.domain(s, v) &^ left; failed != 0; failed &= failed - 1 {
		e.record(stepFailed, v, bits.TrailingZeros8(failed), 0)
	}
	if left&(left-1) == 0 { // propagation does the rest
		return
	}
	for color := range e.colors {
		before, after := s[color*e.words:][:e.words], e.union[color*e.words:][:e.words]
		for word := range before {
			for lost := before[word] &^ after[word]; lost != 0; lost &= lost - 1 {
				if u := 64*word + bits.TrailingZeros64(lost); u != v {
					e.record(stepCommon, u, color, v)
				}
			}
		}
	}
}
