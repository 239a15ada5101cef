package proof

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// Proof returns the needed lemmas in their order, each deleted after its last
// use. Without RAT steps, lemmas lose the literals that their reasons do not
// rely on.
func (j *Justification) Proof() *Proof {
	lemmas := make([][]cnf.Lit, len(j.lemmas))
	for i, d := range j.lemmas {
		lemmas[i] = d.lits[:d.used]
	}
	order := j.givenOrder()
	expiries := j.expiries(order, nil)
	if j.hasRAT {
		j.keepTwins(expiries)
	}
	return j.arrange(order, lemmas, expiries)
}

// Shuffle is like Proof, with the lemmas in a random order in which each
// follows its reasons, and with shuffled literals. Each deletion is put off by
// up to window lemmas, and each lemma is as weak as its users allow, so that
// the next justification has a choice.
//
// RAT steps depend on their place, so with them Shuffle returns Proof.
func (j *Justification) Shuffle(ctx context.Context, seed uint64, window int) (*Proof, error) {
	if j.hasRAT {
		return j.Proof(), nil
	}
	random := rand.New(rand.NewPCG(seed, 0))
	order, lemmas := j.randomOrder(ctx, random), j.weakened(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	expiries := j.expiries(order, func() int { return random.IntN(min(max(window, 0), 1<<30) + 1) })
	for _, i := range order {
		lits := lemmas[i]
		random.Shuffle(len(lits), func(a, b int) { lits[a], lits[b] = lits[b], lits[a] })
	}
	return j.arrange(order, lemmas, expiries), nil
}

func (j *Justification) givenOrder() []int32 {
	order := make([]int32, len(j.lemmas))
	for i := range order {
		order[i] = int32(i)
	}
	return order
}

// randomOrder works from the end: it draws among the lemmas whose users all
// have their places.
func (j *Justification) randomOrder(ctx context.Context, random *rand.Rand) []int32 {
	originals := int32(j.formula.Len())
	users := slices.Clone(j.uses[originals:])
	order := make([]int32, len(j.lemmas))
	ready := []int32{int32(len(j.lemmas) - 1)}
	for place := len(order) - 1; place >= 0 && ctx.Err() == nil; place-- {
		k, last := random.IntN(len(ready)), len(ready)-1
		order[place], ready[k], ready = ready[k], ready[last], ready[:last]
		for _, hint := range j.lemmas[order[place]].hints {
			if i := hint - originals; i >= 0 {
				if users[i]--; users[i] == 0 {
					ready = append(ready, i)
				}
			}
		}
	}
	return order
}

// expiries lists the clause ids that can be deleted before each place in the
// order. Those that the last lemma uses are left out.
func (j *Justification) expiries(order []int32, delay func() int) [][]int32 {
	expiry := make([]int32, j.formula.Len()+len(j.lemmas))
	for place, i := range order {
		for _, hint := range j.lemmas[i].hints {
			expiry[max(hint, ^hint)] = int32(place + 1)
		}
	}
	expiries := make([][]int32, len(order))
	for id, place := range expiry[:len(expiry)-1] {
		if id >= j.formula.Len() && delay != nil {
			place += int32(delay())
		}
		if int(place) < len(order) {
			expiries[place] = append(expiries[place], int32(id))
		}
	}
	return expiries
}

// keepTwins puts off the deletion of each unused clause of the formula until no
// needed clause equals it. DRAT deletes by content, so a check against the core
// alone would otherwise lose the twin.
func (j *Justification) keepTwins(expiries [][]int32) {
	hashOf := func(id int32) uint64 {
		if i := int(id) - j.formula.Len(); i >= 0 {
			return clauseHash(j.lemmas[i].lits)
		}
		return clauseHash(j.formula.Clause(int(id)))
	}
	live, waiting := map[uint64]int{}, map[uint64][]int32{}
	for _, id := range j.core {
		live[hashOf(id)]++
	}
	expiries[0] = slices.DeleteFunc(expiries[0], func(id int32) bool {
		hash := hashOf(id)
		if live[hash] > 0 {
			waiting[hash] = append(waiting[hash], id)
		}
		return live[hash] > 0
	})
	for place := 1; place < len(expiries) && len(waiting) > 0; place++ {
		live[hashOf(j.lemmas[place-1].id)]++
		for _, id := range expiries[place] {
			hash := hashOf(id)
			if live[hash]--; live[hash] == 0 {
				expiries[place] = append(expiries[place], waiting[hash]...)
				delete(waiting, hash)
			}
		}
	}
}

// arrange writes the given forms of the lemmas in that order, with their deletions.
func (j *Justification) arrange(order []int32, lemmas [][]cnf.Lit, expiries [][]int32) *Proof {
	size := 0
	for _, lits := range lemmas {
		size += 2 * len(lits)
	}
	p := &Proof{lits: make([]cnf.Lit, 0, size), steps: make([]step, 0, 2*len(order))}
	for place, expired := range expiries {
		for _, id := range expired {
			if i := int(id) - j.formula.Len(); i >= 0 {
				p.Delete(lemmas[i])
			} else if j.hasRAT { // which may hold only because the clause is gone
				p.Delete(j.formula.Clause(int(id)))
			}
		}
		p.Add(lemmas[order[place]])
	}
	return p
}
