// Package lrat checks proofs in the LRAT format of Cruz-Filipe, Heule, Hunt,
// Kaufmann and Schneider-Kamp. A certificate is as good as this package, which
// is why it is short and imports nothing but the standard library.
package lrat

import (
	"errors"
	"fmt"
	"slices"
)

// maxNewVariables bounds how many variables a proof may add to its formula's.
const maxNewVariables = 1 << 24

// Checker holds a formula and the lemmas derived from it so far. A step that
// fails is not added.
type Checker struct {
	formula   [][]int32 // by id - 1; nil once deleted
	lemmas    map[int64][]int32
	variables int
	isFalse   []bool // by slot
	falsified []int32
	refuted   bool
}

func slot(l int32) int { return int(uint32(l<<1 ^ l>>31)) }

// New returns a checker for clauses, which get the ids 1, 2, 3, ... It never changes them.
func New(variables int, clauses [][]int32) *Checker {
	c := &Checker{formula: slices.Clone(clauses), lemmas: map[int64][]int32{}, variables: variables, isFalse: make([]bool, 2*variables+1)}
	for i, clause := range clauses {
		if clause == nil {
			c.formula[i] = []int32{}
		}
	}
	return c
}

// Refuted reports whether the empty clause has been derived.
func (c *Checker) Refuted() bool { return c.refuted }

// Clause returns the clause with that id, or nil if there is none.
func (c *Checker) Clause(id int64) []int32 {
	if id >= 1 && id <= int64(len(c.formula)) {
		return c.formula[id-1]
	}
	return c.lemmas[id]
}

// Delete forgets clauses. Ids that are not in use are ignored.
func (c *Checker) Delete(ids []int64) error {
	for _, id := range ids {
		if id >= 1 && id <= int64(len(c.formula)) {
			c.formula[id-1] = nil
		}
		delete(c.lemmas, id)
	}
	return nil
}

// Add checks a lemma and keeps it.
func (c *Checker) Add(id int64, literals []int32, hints []int64) error {
	if id <= int64(len(c.formula)) || c.lemmas[id] != nil {
		return fmt.Errorf("lemma %d: that id is taken", id)
	}
	for _, l := range literals {
		if l == 0 || slot(l) > 2*(c.variables+maxNewVariables) {
			return fmt.Errorf("lemma %d: the literal %d is out of range", id, l)
		}
		if missing := slot(l) + 2 - len(c.isFalse); missing > 0 {
			c.isFalse = append(c.isFalse, make([]bool, missing)...)
		}
	}
	if err := c.derive(literals, hints); err != nil {
		return fmt.Errorf("lemma %d: %w", id, err)
	}
	c.lemmas[id] = append(make([]int32, 0, len(literals)), literals...)
	c.refuted = c.refuted || len(literals) == 0
	return nil
}

var errNoConflict = errors.New("its hints lead to no conflict")

func (c *Checker) derive(lemma []int32, hints []int64) error {
	defer c.undo(0)
	if c.falsify(lemma, 0) {
		return nil
	}
	conflict, rest, err := c.propagate(hints)
	if conflict || err != nil {
		return err
	}
	if len(lemma) == 0 {
		return errNoConflict
	}
	return c.checkRAT(lemma[0], rest)
}

// checkRAT checks that every resolvent on the pivot follows by propagation. The
// hints come in groups, each headed by the negated id of the other clause.
func (c *Checker) checkRAT(pivot int32, hints []int64) error {
	groups := map[int64][]int64{}
	for i, hint := range hints {
		if hint < 0 {
			groups[-hint] = hints[i+1:]
		}
	}
	follows := func(id int64, clause []int32) bool {
		if !slices.Contains(clause, -pivot) {
			return true
		}
		defer c.undo(len(c.falsified))
		if c.falsify(clause, -pivot) {
			return true
		}
		conflict, _, _ := c.propagate(groups[id]) // a bad hint gives no conflict
		return conflict
	}
	all := true
	for i, clause := range c.formula {
		all = all && follows(int64(i)+1, clause)
	}
	for id, clause := range c.lemmas {
		all = all && follows(id, clause)
	}
	if !all {
		return errNoConflict
	}
	return nil
}

// falsify makes the literals but one false, and reports whether one of them was true.
func (c *Checker) falsify(literals []int32, except int32) (contradiction bool) {
	for _, l := range literals {
		if l == except {
			continue
		}
		if c.isFalse[slot(-l)] {
			return true
		}
		c.setFalse(l)
	}
	return false
}

// propagate follows the hints up to a conflict or the first negative one. Each
// must have at most one literal that is not false, which then becomes true.
func (c *Checker) propagate(hints []int64) (conflict bool, rest []int64, err error) {
	for i, id := range hints {
		if id < 0 {
			return false, hints[i:], nil
		}
		clause := c.Clause(id)
		if clause == nil {
			return false, nil, fmt.Errorf("its hint %d is not a clause", id)
		}
		unit := int32(0)
		for _, l := range clause {
			if !c.isFalse[slot(l)] {
				if unit != 0 && unit != l {
					return false, nil, fmt.Errorf("its hint %d is not unit", id)
				}
				unit = l
			}
		}
		if unit == 0 {
			return true, nil, nil
		}
		c.setFalse(-unit)
	}
	return false, nil, nil
}

func (c *Checker) setFalse(l int32) {
	if !c.isFalse[slot(l)] {
		c.isFalse[slot(l)], c.falsified = true, append(c.falsified, l)
	}
}

func (c *Checker) undo(keep int) {
	for _, l := range c.falsified[keep:] {
		c.isFalse[slot(l)] = false
	}
	c.falsified = c.falsified[:keep]
}
