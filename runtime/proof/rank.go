package proof

import "github.com/spindle-udg/spindle/runtime/cnf"

// Options steer which of a proof's many justifications is found. They never
// change whether a proof without RAT steps is valid.
type Options struct {
	// Free tells the clauses of the formula that add nothing to the size of a
	// core, such as the edge clauses when only vertices count.
	Free func(clause int) bool
	// Prefer lists formulas, best first, whose clauses are tried before the
	// others. Clauses are matched by their literals.
	Prefer []*cnf.Formula
}

const (
	eager = 0
	ranks = 32
)

type advice struct{}

func (j *Justification) advise(order []int32) *advice { return nil }

func (c *checker) rankClauses(o Options) {
	for id := range c.clauses {
		c.clauses[id].rank = 1
		if id < int(c.originals) && o.Free != nil && o.Free(id) {
			c.clauses[id].rank = eager
		}
	}
	c.lowestRank = 1
}
