package proof

import (
	"context"
	"slices"
)

// analysis is the state for checking one lemma and explaining why it holds.
type analysis struct {
	marks   []mark // by variable
	visited []lit
	stack   []frame

	hints    []int32 // as in derivation
	usedLits []lit   // the lemma's literals that the hints rely on
	rat      bool

	occurrences [][]int32 // needed clauses by literal; built for the first RAT step
}

type mark uint8

const (
	assumed mark = 1 << iota // false because the clause under check holds it
	seen
)

// frame is a clause whose literals before next are explained.
type frame struct {
	clause ref
	next   uint32
}

// redundant reports whether the lemma has the RUP or the RAT property among
// the active clauses. It marks what that needs, and leaves the hints.
func (c *checker) redundant(ctx context.Context, id int32) bool {
	lits, root := c.clause(id), len(c.trail)
	c.hints, c.usedLits, c.rat = c.hints[:0], c.usedLits[:0], false
	valid := c.refute(lits)
	if valid {
		c.backtrack(root)
		c.unassume(lits)
		return true
	}
	if len(lits) > 0 {
		c.rat = true
		valid = c.resolventsFollow(ctx, c.internal(c.proof.clause(int(c.clauses[id].step))[0]))
	}
	c.backtrack(root)
	c.unassume(lits)
	return valid
}

// refute assumes that all of lits are false, and explains the conflict that
// follows, if one does.
func (c *checker) refute(lits []lit) bool {
	var conflict ref
	earliest := int32(len(c.trail))
	for _, l := range lits {
		c.marks[l>>1] |= assumed
		// The reason of the earliest true literal relies on no other.
		if v := c.variables[l>>1]; c.values[l] > 0 && v.position < earliest {
			conflict, earliest = v.reason, v.position
		}
	}
	if conflict == 0 {
		for _, l := range lits {
			if c.values[l] == 0 {
				c.assign(l^1, 0)
			}
		}
		if conflict = c.propagate(); conflict == 0 {
			return false
		}
	}
	c.explain(conflict)
	return true
}

func (c *checker) unassume(lits []lit) {
	for _, l := range lits {
		c.marks[l>>1] = 0
	}
}

// resolventsFollow is the RAT check, with the lemma's negation on the trail.
// It passes over clauses that no later step needs: the proof that a
// Justification stands for has deleted them by now.
func (c *checker) resolventsFollow(ctx context.Context, pivot lit) bool {
	if c.occurrences == nil {
		c.occurrences = make([][]int32, c.literals)
		for id := range c.clauses {
			if c.clauses[id].needed {
				c.index(int32(id))
			}
		}
	}
	// No explanation below adds to this list: its clauses are satisfied.
	partners := c.occurrences[pivot^1]
	slices.Sort(partners)
	level := len(c.trail)
	var rest []lit
	for _, id := range partners {
		if !c.clauses[id].active {
			continue
		}
		c.hints = append(c.hints, ^id)
		rest = rest[:0]
		tautology := false
		for _, l := range c.clause(id) {
			if c.marks[l>>1]&assumed == 0 {
				rest = append(rest, l)
			} else if l != pivot^1 && c.values[l] > 0 {
				tautology = true
			}
		}
		follows := tautology || c.refute(rest)
		c.backtrack(level)
		c.unassume(rest)
		if !follows || ctx.Err() != nil {
			return false
		}
	}
	return true
}

func (c *checker) index(id int32) {
	for _, l := range c.clause(id) {
		c.occurrences[l] = append(c.occurrences[l], id)
	}
}

// explain appends to the hints the clauses that lead from the assumptions to
// the conflict, each after those that make it unit, and marks them as needed.
func (c *checker) explain(conflict ref) {
	marks, visited := c.marks, c.visited[:0]
	stack := append(c.stack[:0], frame{conflict, 0})
descend:
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		for k, l := range c.at(top.clause)[top.next:] {
			m := marks[l>>1]
			if m&seen != 0 {
				continue
			}
			marks[l>>1] = m | seen
			visited = append(visited, l)
			if m&assumed != 0 {
				c.usedLits = append(c.usedLits, l)
				continue
			}
			top.next += uint32(k) + 1
			stack = append(stack, frame{c.variables[l>>1].reason, 0})
			continue descend
		}
		c.need(c.id(top.clause))
		stack = stack[:len(stack)-1]
	}
	for _, l := range visited {
		marks[l>>1] &^= seen
	}
	c.visited, c.stack = visited, stack
}

func (c *checker) need(id int32) {
	c.hints = append(c.hints, id)
	if info := &c.clauses[id]; !info.needed {
		info.needed = true
		if c.occurrences != nil {
			c.index(id)
		}
	}
}
