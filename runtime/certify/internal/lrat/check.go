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

const maxSpare = 256

// Checker holds a formula and the lemmas derived from it so far. A step that
// fails is not added.
type Checker struct {
	formula   [][]int32 // by id - 1; nil once deleted
	lemmas    map[int64][]int32
	spare     [][]int32 // the memory of deleted lemmas, for new ones
	variables int
	isOpen    []uint8  // by slot: 0 if the literal is false, otherwise 1. Slot 0 is always false.
	falsified []uint32 // slots
	refuted   bool
	// short repeats, as slots filled up with 0, the formula's clauses of up to four literals. Any other is all 0.
	short [][4]uint32
}

// slot numbers the literals 1, -1, 2, -2, ... as 2, 3, 4, 5, ..., so that slot^1 is the negation.
func slot(l int32) uint32 { return uint32(max(l, -l))<<1 | uint32(l)>>31 }

// New returns a checker for clauses, which get the ids 1, 2, 3, ... It never changes them.
func New(variables int, clauses [][]int32) *Checker {
	c := &Checker{
		formula: slices.Clone(clauses), lemmas: map[int64][]int32{}, variables: variables,
		isOpen: slices.Repeat([]uint8{1}, 2*variables+2), short: make([][4]uint32, len(clauses)),
	}
	c.isOpen[0] = 0
	for i, clause := range clauses {
		if clause == nil {
			c.formula[i] = []int32{}
		}
		for j := 0; j < len(clause) && len(clause) <= 4; j++ {
			c.short[i][j] = slot(clause[j])
		}
	}
	return c
}

// Refuted reports whether the empty clause has been derived.
func (c *Checker) Refuted() bool { return c.refuted }

// Clause returns the clause with that id, or nil if there is none. It is good until it is deleted.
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
			c.formula[id-1], c.short[id-1] = nil, [4]uint32{}
		}
		if lemma := c.lemmas[id]; lemma != nil && len(c.spare) < maxSpare {
			c.spare = append(c.spare, lemma)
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
		if s := slot(l); s < 2 || s >= uint32(len(c.isOpen)) {
			if s < 2 || int(s>>1) > c.variables+maxNewVariables {
				return fmt.Errorf("lemma %d: the literal %d is out of range", id, l)
			}
			c.isOpen = append(c.isOpen, slices.Repeat([]uint8{1}, int(s|1)+1-len(c.isOpen))...)
		}
	}
	if err := c.derive(literals, hints); err != nil {
		return fmt.Errorf("lemma %d: %w", id, err)
	}
	room := []int32{}
	if last := len(c.spare) - 1; last >= 0 {
		room, c.spare = c.spare[last][:0], c.spare[:last]
	}
	c.lemmas[id] = append(room, literals...)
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
	isOpen, falsified := c.isOpen, c.falsified
	for _, l := range literals {
		switch s := slot(l); {
		case l == except || isOpen[s] == 0:
		case isOpen[s^1] == 0:
			contradiction = true
		default:
			isOpen[s], falsified = 0, append(falsified, s)
		}
	}
	c.falsified = falsified
	return contradiction
}

// propagate follows the hints up to a conflict or the first negative one. Each
// must have at most one literal that is not false, which then becomes true.
func (c *Checker) propagate(hints []int64) (conflict bool, rest []int64, err error) {
	isOpen, short := c.isOpen, c.short
	for i, id := range hints {
		// Nearly all hints are short clauses with one open literal, which is found without a branch to mispredict.
		var open, unit uint32
		if uint64(id-1) < uint64(len(short)) {
			s := &short[id-1]
			a, b, c, d := uint32(isOpen[s[0]]), uint32(isOpen[s[1]]), uint32(isOpen[s[2]]), uint32(isOpen[s[3]])
			open, unit = a+b+c+d, s[0]&-a|s[1]&-b|s[2]&-c|s[3]&-d
		}
		if id < 0 {
			return false, hints[i:], nil
		}
		if open != 1 {
			if unit, err = c.openLiteral(id); unit == 0 {
				return err == nil, nil, err
			}
		}
		if isOpen[unit^1] != 0 {
			isOpen[unit^1], c.falsified = 0, append(c.falsified, unit^1)
		}
	}
	return false, nil, nil
}

// openLiteral returns the slot of the only literal of a clause that is not false, or 0 if all are.
func (c *Checker) openLiteral(id int64) (unit uint32, err error) {
	clause, isOpen := c.Clause(id), c.isOpen
	if clause == nil {
		return 0, fmt.Errorf("its hint %d is not a clause", id)
	}
	for _, l := range clause {
		if s := slot(l); isOpen[s] != 0 {
			if unit != 0 && unit != s {
				return 0, fmt.Errorf("its hint %d is not unit", id)
			}
			unit = s
		}
	}
	return unit, nil
}

func (c *Checker) undo(keep int) {
	isOpen := c.isOpen
	for _, s := range c.falsified[keep:] {
		isOpen[s] = 1
	}
	c.falsified = c.falsified[:keep]
}
