package proof

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// hintChecker checks LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and
// Schneider-Kamp), whose steps name the clauses to propagate.
type hintChecker struct {
	clauses     map[int64][]lit // without repeated literals
	occurrences []int32         // by literal, among those clauses
	isTrue      []bool          // by literal
	trail       []lit
	refuted     bool
	sink        Sink
	bytes       int64 // roughly, that the clauses take

	// Variables up to direct index the arrays, and the others follow as they come.
	direct   int
	renaming cnf.Renaming
}

func newHintChecker(f *cnf.Formula, sink Sink) *hintChecker {
	c := &hintChecker{clauses: make(map[int64][]lit, f.Len()), sink: sink}
	if !f.Sparse() {
		c.direct = f.Vars()
	}
	for i := range f.Len() {
		c.store(int64(i+1), c.internal(f.Clause(i)))
	}
	return c
}

func (c *hintChecker) internal(given []cnf.Lit) []lit {
	lits := make([]lit, 0, len(given))
	for _, l := range given {
		x := encodeLit(l)
		if l.Var() > c.direct {
			x = encodeLit(c.renaming.Rename(l)) + 2*lit(c.direct)
		}
		for int(x|1) >= len(c.isTrue) {
			c.isTrue, c.occurrences = append(c.isTrue, false), append(c.occurrences, 0)
		}
		if !c.isTrue[x] {
			c.set(x)
			lits = append(lits, x)
		}
	}
	c.undo(0)
	return lits
}

func (c *hintChecker) external(lits []lit) []cnf.Lit {
	given := make([]cnf.Lit, len(lits))
	for i, x := range lits {
		if given[i] = decodeLit(x); given[i].Var() > c.direct {
			given[i] = c.renaming.Original(decodeLit(x - 2*lit(c.direct)))
		}
	}
	return given
}

func (c *hintChecker) store(id int64, lits []lit) {
	c.clauses[id] = lits
	c.bytes += clauseBytes(lits)
	for _, x := range lits {
		c.occurrences[x]++
	}
	c.refuted = c.refuted || len(lits) == 0
}

// clauseBytes counts the map, and as much garbage as the collector lets pile up.
func clauseBytes(lits []lit) int64 { return 160 + 8*int64(cap(lits)) }

func (c *hintChecker) set(x lit) {
	c.isTrue[x] = true
	c.trail = append(c.trail, x)
}

func (c *hintChecker) undo(length int) {
	for _, x := range c.trail[length:] {
		c.isTrue[x] = false
	}
	c.trail = c.trail[:length]
}

func (c *hintChecker) take(s *lratStep) error {
	if s.deletion {
		for _, id := range s.hints {
			c.remove(id)
		}
		return nil
	}
	if _, taken := c.clauses[s.id]; taken || s.id <= 0 {
		return fmt.Errorf("%d is not a free clause id", s.id)
	}
	lits := c.internal(s.lits)
	err := c.derive(lits, s.hints)
	c.undo(0)
	if err != nil {
		return fmt.Errorf("clause %d: %w", s.id, err)
	}
	c.store(s.id, lits)
	if c.sink != nil {
		c.sink.Add(s.lits)
	}
	return nil
}

func (c *hintChecker) remove(id int64) {
	lits, found := c.clauses[id]
	for _, x := range lits {
		c.occurrences[x]--
	}
	delete(c.clauses, id)
	if found {
		c.bytes -= clauseBytes(lits)
	}
	if found && c.sink != nil {
		c.sink.Delete(c.external(lits))
	}
}

// falsify makes lits false, all but skipped. It reports whether one is true already.
func (c *hintChecker) falsify(lits []lit, skipped lit) (conflict bool) {
	for _, x := range lits {
		switch {
		case x == skipped:
		case c.isTrue[x]:
			return true
		case !c.isTrue[x^1]:
			c.set(x ^ 1)
		}
	}
	return false
}

// follow propagates the hints up to the next negative one, and returns the rest.
func (c *hintChecker) follow(hints []int64, conflict bool) (_ bool, rest []int64, err error) {
	for ; len(hints) > 0 && hints[0] > 0; hints = hints[1:] {
		if conflict {
			continue
		}
		lits, found := c.clauses[hints[0]]
		if !found {
			return false, nil, fmt.Errorf("the hint %d names no clause", hints[0])
		}
		var open lit
		for _, x := range lits {
			if c.isTrue[x^1] {
				continue
			}
			if open != 0 {
				return false, nil, fmt.Errorf("the hint %d is not unit", hints[0])
			}
			open = x
		}
		if conflict = open == 0; !conflict && !c.isTrue[open] {
			c.set(open)
		}
	}
	return conflict, hints, nil
}

func (c *hintChecker) derive(lits []lit, hints []int64) error {
	conflict, hints, err := c.follow(hints, c.falsify(lits, 0))
	switch {
	case conflict || err != nil:
		return err
	case len(lits) == 0:
		return errNoConflict
	}
	negatedPivot, level := lits[0]^1, len(c.trail)
	resolved := map[int64]bool{}
	for len(hints) > 0 {
		id := -hints[0]
		if !slices.Contains(c.clauses[id], negatedPivot) {
			return fmt.Errorf("the hint %d names no clause with the pivot's negation", -id)
		}
		if conflict, hints, err = c.follow(hints[1:], c.falsify(c.clauses[id], negatedPivot)); err != nil {
			return err
		} else if !conflict {
			return fmt.Errorf("the hints for the resolvent with clause %d lead to no conflict", id)
		}
		resolved[id] = true
		c.undo(level)
	}
	if len(resolved) == int(c.occurrences[negatedPivot]) {
		return nil
	}
	// A resolvent that is true already needs no hints.
	for id, partner := range c.clauses {
		if !resolved[id] && slices.Contains(partner, negatedPivot) {
			if !c.falsify(partner, negatedPivot) {
				return errNoConflict
			}
			c.undo(level)
		}
	}
	return nil
}

var errNoConflict = errors.New("its hints lead to no conflict, and do not show that it is RAT")
