package oracle

import (
	"context"
	"slices"

	"github.com/spindle-udg/spindle/runtime/sat"
)

const (
	// patience is the number of swaps without a candidate after which there seems to be none.
	patience = 3000
	// swapsPerHit weighs a witness's distance from the candidate against its age.
	swapsPerHit = 20
)

// lighten searches among the sets that meet the missing groups of every
// witness, since all others can be colored (Jaan Parts's idea; an implicit
// hitting set in the sense of Moreno-Centeno and Karp). A candidate that can be
// colored yields one more witness. The first count groups are the set to beat.
func (p *pool) lighten(ctx context.Context, count int, costs []int64, budget Budget) (best []int32, settled bool) {
	best = p.names[:count:count]
	c := newCover(p.flags(best), costs, p.oracle.random)
	limit := c.cost - 1
	for found := 0; found < budget.Witnesses && ctx.Err() == nil; found++ {
		for _, w := range p.witnesses[len(c.hits):] {
			c.require(w)
		}
		start := c.step
		met := c.meetAll(limit, p.essential, patience)
		p.clock = c.step
		p.oracle.work += int64(c.step-start) * workPerFlip
		if !met {
			return best, true
		}
		// The witnesses that the last swaps met are the likeliest to be repaired.
		starts := p.nearest(func(i int) int { return p.witnesses[i].metAt - int(c.hits[i])*swapsPerHit })
		switch status, colors := p.decide(ctx, c.chosen, starts, budget.Conflicts); status {
		case sat.Satisfiable:
			p.keep(colors)
		case sat.Unsatisfiable:
			best, limit = slices.Clone(p.oracle.refuted), -1
			for _, g := range best {
				limit += costs[p.numbers[g]]
			}
		default:
			return best, false
		}
	}
	return best, false
}
