package proof

import (
	"context"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// Justification is a checked proof, cut down to the lemmas that the refutation
// needs, with the clauses from which each follows. It is immutable.
type Justification struct {
	formula *cnf.Formula
	lemmas  []derivation // in the proof's order, ending with the empty clause
	core    []int32
	uses    []int32 // by clause id, the number of hints that name it
	hasRAT  bool

	naming
	hintBlocks blocks[int32]
	litBlocks  blocks[cnf.Lit]
}

// derivation is a lemma with its reasons. Once the justification is finished,
// lemma i has the id formula.Len()+i.
type derivation struct {
	id   int32
	lits []cnf.Lit
	used int // the hints rely on lits[:used] only
	// hints lists clause ids in the order in which they become unit, the last
	// one falsified. A RAT step has one such list after each ^id of a clause
	// that holds the negation of lits[0].
	hints []int32
}

// Justify checks that p refutes f as Check does, and records how. Neither may
// change afterwards. A proof without RAT steps also refutes any superset of its
// formula, with whose other clauses it may get another justification.
func Justify(ctx context.Context, f *cnf.Formula, p *Proof, o Options) (*Justification, error) {
	j := &Justification{formula: f}
	if err := check(ctx, f, p, o, j); err != nil {
		return nil, err
	}
	return j, nil
}

// Core returns the indices of the formula's clauses that the refutation needs,
// in ascending order. They are unsatisfiable by themselves.
func (j *Justification) Core() []int32 { return slices.Clone(j.core) }

// Lemmas returns the number of lemmas needed, the empty clause included.
func (j *Justification) Lemmas() int { return len(j.lemmas) }

// HasRAT reports whether a needed lemma is RAT but does not follow by unit
// propagation. Such a proof cannot be shuffled, and may fail for a superset.
func (j *Justification) HasRAT() bool { return j.hasRAT }

// keep records the last explanation as that of lemma id, or of the final
// conflict for noClause.
func (c *checker) keep(id int32) {
	j := c.record
	if j == nil {
		return
	}
	d := derivation{id: id, hints: j.hintBlocks.take(len(c.hints))}
	copy(d.hints, c.hints)
	if id != noClause {
		lits, used := c.clause(id), c.usedLits
		if c.rat {
			used = []lit{c.internal(c.proof.clause(int(c.clauses[id].step))[0])}
			j.hasRAT = true
		}
		d.lits, d.used = j.litBlocks.take(len(lits))[:0], len(used)
		for _, l := range used {
			c.marks[l>>1] = seen
			d.lits = append(d.lits, c.external(l))
		}
		for _, l := range lits {
			if c.marks[l>>1] == 0 {
				d.lits = append(d.lits, c.external(l))
			}
		}
		c.unassume(lits)
	}
	j.lemmas = append(j.lemmas, d)
}

// finish puts the lemmas in order and numbers them without gaps.
func (j *Justification) finish(d *database) {
	slices.Reverse(j.lemmas)
	j.naming = d.naming
	renumbered := make([]int32, len(d.clauses))
	for id := range d.originals {
		renumbered[id] = id
		if d.clauses[id].needed {
			j.core = append(j.core, id)
		}
	}
	j.uses = make([]int32, j.formula.Len()+len(j.lemmas))
	for i := range j.lemmas {
		lemma := &j.lemmas[i]
		for k, hint := range lemma.hints {
			if hint >= 0 {
				lemma.hints[k] = renumbered[hint]
			} else {
				lemma.hints[k] = ^renumbered[^hint]
			}
			j.uses[renumbered[max(hint, ^hint)]]++
		}
		if lemma.id != noClause {
			renumbered[lemma.id] = d.originals + int32(i)
		}
		lemma.id = d.originals + int32(i)
		if j.hasRAT {
			// A RAT step may rely on any literal of the clauses before it.
			lemma.used = len(lemma.lits)
		}
	}
}

// blocks hands out small slices of larger allocations. Unlike one growing
// slice it never holds two copies of a large justification.
type blocks[T any] struct {
	free []T
	size int
}

func (b *blocks[T]) take(n int) []T {
	if n > len(b.free) {
		b.size = min(2*b.size+1<<10, 1<<20)
		b.free = make([]T, max(n, b.size))
	}
	taken := b.free[:n:n]
	b.free = b.free[n:]
	return taken
}
