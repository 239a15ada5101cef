package proof

import (
	"math/bits"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// Options steer which of a proof's many justifications is found. They never
// change whether a proof without RAT steps is valid. Clauses of other formulas
// are matched by their literals, so their order and number do not matter.
type Options struct {
	// Free tells the clauses that add nothing to the size of a core, such as
	// the edge clauses when only vertices count. They are used without reluctance.
	Free func(clause int) bool
	// After is the justification that the proof was made from. The more often it
	// used a clause, the sooner that is tried, so that rare clauses drop out.
	After *Justification
	// Explore, if positive, ranks the clauses that After did not use as if it had
	// used them so many times. They can then replace rarer clauses. With 0 they
	// come last.
	Explore int
	// Prefer lists formulas, best first, whose clauses come before the others
	// that After does not rank. The 14th and later count as one.
	Prefer []*cnf.Formula
}

// A clause propagates only when no clause of a lower rank can.
const (
	eager      = 0 // free, common, or needed and in recent use
	cooledRank = 1 // needed lemmas that have not been used for a while
	likelyRank = 2 // lemmas that will probably be needed
	rarestRank = 15
	// Clauses from farRank on have watch lists of their own, seldom visited.
	farRank   = 16 // the other lemmas
	firstTier = 17 // the other clauses of the formula
	ranks     = 32
)

const (
	// A clause with commonUses will stay in the core anyway.
	commonUses = 128
	// A lemma cools after coolingPeriod checks without it. Neighboring lemmas
	// have much the same reasons, so this halves the work on the watch lists.
	coolingPeriod = 64
	// The likelyLemmas before the one under check are its most probable reasons.
	likelyLemmas = 256
)

// rankOfUses has two ranks for each doubling: 1, 2, 3, 4-5, 6-7, 8-11, ...
func rankOfUses(uses int) uint8 {
	if uses >= commonUses {
		return eager
	}
	if uses <= 1 {
		return rarestRank
	}
	length := bits.Len(uint(uses))
	return uint8(rarestRank - (2*length - 3 + uses>>(length-2)&1))
}

// rankClauses gives every clause its first rank. A collision of hashes could
// only misplace a clause.
func (c *checker) rankClauses(o Options) {
	known := map[uint64]uint8{}
	tier := func(i int) uint8 { return uint8(min(firstTier+i, ranks-1)) }
	for i, preferred := range slices.Backward(o.Prefer) {
		for k := range preferred.Len() {
			known[clauseHash(preferred.Clause(k))] = min(tier(i), ranks-2)
		}
	}
	lemmaRank, unknownRank := uint8(farRank), tier(len(o.Prefer))
	if j := o.After; j != nil {
		lemmaRank = likelyRank
		for _, id := range j.core {
			known[clauseHash(j.formula.Clause(int(id)))] = rankOfUses(int(j.uses[id]))
		}
	}
	for id := range c.clauses {
		info := &c.clauses[id]
		switch {
		case id >= int(c.originals):
			info.rank = lemmaRank
		case o.Free != nil && o.Free(id):
			info.rank = eager
		default:
			rank, found := known[info.hash]
			if !found {
				rank = unknownRank
			}
			if rank >= firstTier && o.Explore > 0 && o.After != nil {
				rank = rankOfUses(o.Explore)
			}
			info.rank = rank
		}
	}
}

// clauseHash agrees with the hash in clauseInfo.
func clauseHash(lits []cnf.Lit) (hash uint64) {
	var space [16]cnf.Lit
	sorted := append(space[:0], lits...)
	slices.Sort(sorted)
	for _, l := range slices.Compact(sorted) {
		hash += litHash(l)
	}
	return hash
}

// reranking follows the backward check and keeps the ranks up to date.
type reranking struct {
	checks     int32
	hot        []int32 // the eager lemmas that may cool
	nextLikely int32   // the latest lemma that has not been made likely
}

// rerankBefore prepares the check of a lemma.
func (c *checker) rerankBefore(lemma int32) {
	c.checks++
	for _, id := range c.hints {
		if id < 0 {
			continue
		}
		info := &c.clauses[id]
		if info.lastUse = c.checks; info.rank != eager {
			c.setRank(id, eager)
			if id >= c.originals && len(c.clause(id)) > 2 {
				c.hot = append(c.hot, id)
			}
		}
	}
	if c.checks%coolingPeriod == 0 {
		c.hot = slices.DeleteFunc(c.hot, func(id int32) bool {
			idle := c.checks-c.clauses[id].lastUse >= coolingPeriod
			if idle {
				c.setRank(id, cooledRank)
			}
			return idle
		})
	}
	for ; c.nextLikely >= max(c.originals, lemma-likelyLemmas); c.nextLikely-- {
		if c.clauses[c.nextLikely].rank == farRank {
			c.setRank(c.nextLikely, likelyRank)
		}
	}
}

func (c *checker) setRank(id int32, rank uint8) {
	info := &c.clauses[id]
	if info.active {
		c.detach(id)
	}
	if info.rank = rank; info.active {
		c.attach(id)
	}
}
