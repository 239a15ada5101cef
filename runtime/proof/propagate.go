package proof

import (
	"math"
	"math/bits"
)

// watch visits a clause when one of its watched literals becomes false. While
// the blocker, another of its literals, is true, the clause is not even read.
type watch struct {
	blocker lit
	clause  ref
}

// propagator does unit propagation in order of rank. Clauses of rank eager
// propagate at once. The others are looked at only when those have run dry, and
// then one at a time, lowest rank first.
type propagator struct {
	*database
	values     []int8 // by literal: 1 true, -1 false, 0 open
	variables  []assignment
	trail      []lit // has room for one literal more than there are variables
	newReasons []ref // scratch space beside the trail

	lists    [][listKinds][]watch // by literal; they are read one after the other, so they lie together
	reserves [2]reserve

	// How much of the trail each kind of list has seen.
	binaryHead, watchHead int

	offers  offerQueue
	touched uint32 // keeps the compiler from dropping loads; see visit
}

// listKind says which clauses a list watches.
type listKind int

const (
	eagerBinaries listKind = iota // the blocker is the other literal
	eagerLonger
	nearReserve // not eager, and below farRank
	farReserve
	listKinds
)

// reserve is the search through one kind of clauses that are not eager.
type reserve struct {
	kind   listKind
	head   int
	enough uint8 // an offer of at most this rank ends the search for a better one
}

type assignment struct {
	reason   ref // 0 for an assumption
	position int32
}

func newPropagator(d *database) propagator {
	return propagator{
		database:   d,
		values:     make([]int8, d.literals),
		variables:  make([]assignment, d.literals/2),
		trail:      make([]lit, 0, d.literals/2),
		newReasons: make([]ref, d.literals/2),
		lists:      make([][listKinds][]watch, d.literals),
		reserves:   [2]reserve{{kind: nearReserve, enough: likelyRank}, {kind: farReserve, enough: firstTier}},
	}
}

func (p *propagator) assign(l lit, reason ref) {
	p.values[l], p.values[l^1] = 1, -1
	p.variables[l>>1] = assignment{reason, int32(len(p.trail))}
	p.trail = append(p.trail, l)
}

// backtrack cuts the trail to a length at which it was fully propagated.
func (p *propagator) backtrack(length int) {
	values := p.values
	for _, l := range p.trail[length:] {
		values[l], values[l^1] = 0, 0
	}
	p.trail = p.trail[:length]
	p.binaryHead, p.watchHead = length, length
	p.reserves[0].head, p.reserves[1].head = length, length
	p.offers.clear()
}

func (p *propagator) kindOf(id int32) listKind {
	switch {
	case p.clauses[id].rank >= farRank:
		return farReserve
	case p.clauses[id].rank != eager:
		return nearReserve
	case len(p.clause(id)) == 2:
		return eagerBinaries
	}
	return eagerLonger
}

// attach watches the two literals that are not false or became so last, which
// keeps the watches valid however far the trail is cut back.
func (p *propagator) attach(id int32) {
	lits, r := p.clause(id), p.clauses[id].ref
	if len(lits) < 2 {
		return
	}
	for slot := range 2 {
		best := slot
		for k := slot + 1; k < len(lits) && p.values[lits[best]] < 0; k++ {
			if p.falseSince(lits[k]) > p.falseSince(lits[best]) {
				best = k
			}
		}
		lits[slot], lits[best] = lits[best], lits[slot]
	}
	lists, kind := p.lists, p.kindOf(id)
	lists[lits[0]][kind] = append(lists[lits[0]][kind], watch{lits[1], r})
	lists[lits[1]][kind] = append(lists[lits[1]][kind], watch{lits[0], r})
}

func (p *propagator) falseSince(l lit) int32 {
	if p.values[l] >= 0 {
		return math.MaxInt32
	}
	return p.variables[l>>1].position
}

func (p *propagator) detach(id int32) {
	lits, r := p.clause(id), p.clauses[id].ref
	if len(lits) < 2 {
		return
	}
	lists, kind := p.lists, p.kindOf(id)
	for _, l := range lits[:2] {
		list := lists[l][kind]
		last := len(list) - 1
		k := last
		for list[k].clause != r {
			k--
		}
		list[k] = list[last]
		lists[l][kind] = list[:last]
	}
}

// propagate returns a falsified clause, or 0 at a fixed point without one.
func (p *propagator) propagate() ref {
	for {
		if conflict := p.propagateEager(); conflict != 0 {
			return conflict
		}
		offer, found := p.bestOffer()
		switch {
		case !found:
			return 0
		case p.values[offer.blocker] < 0:
			return offer.clause
		}
		p.assign(offer.blocker, offer.clause)
	}
}

// propagateBinaries writes every implied literal past the end of the trail and
// moves the end only if it is new: a branch there would be a coin toss.
func (p *propagator) propagateBinaries() (conflict ref) {
	values, trail, reasons := p.values, p.trail[:cap(p.trail)], p.newReasons
	start, end := len(p.trail), len(p.trail)
	for head := p.binaryHead; head < end && conflict == 0; head++ {
		for _, w := range p.lists[trail[head]^1][eagerBinaries] {
			value := values[w.blocker]
			if value < 0 {
				conflict = w.clause
				break
			}
			values[w.blocker], values[w.blocker^1] = 1, -1
			trail[end], reasons[end] = w.blocker, w.clause
			end += int(1 - value)
		}
	}
	for position := start; position < end; position++ {
		p.variables[trail[position]>>1] = assignment{reasons[position], int32(position)}
	}
	p.trail, p.binaryHead = p.trail[:end], end
	return conflict
}

func (p *propagator) propagateEager() ref {
	for {
		if p.binaryHead < len(p.trail) {
			if conflict := p.propagateBinaries(); conflict != 0 {
				return conflict
			}
		}
		if p.watchHead == len(p.trail) {
			return 0
		}
		falsified := p.trail[p.watchHead] ^ 1
		p.watchHead++
		if len(p.lists[falsified][eagerLonger]) > 0 {
			if conflict := p.visit(eagerLonger, falsified); conflict != 0 {
				return conflict
			}
		}
	}
}

// bestOffer returns a unit or falsified clause of the lowest rank, with the
// literal that it implies as the blocker.
func (p *propagator) bestOffer() (watch, bool) {
	for {
		for i := range p.reserves {
			for r := &p.reserves[i]; r.head < len(p.trail) && !p.offers.hasUpTo(r.enough); r.head++ {
				if falsified := p.trail[r.head] ^ 1; len(p.lists[falsified][r.kind]) > 0 {
					p.visit(r.kind, falsified)
				}
			}
		}
		if offer, found := p.offers.pop(); !found || p.values[offer.blocker] <= 0 {
			return offer, found
		}
	}
}

// visit moves the watches on a false literal elsewhere. A clause that has no
// other literal to watch propagates if it is eager, and else becomes an offer.
func (p *propagator) visit(kind listKind, falsified lit) (conflict ref) {
	values, arena, lists := p.values, p.arena, p.lists
	list := lists[falsified][kind]
	// Go has no prefetch instruction, but these loads overlap their cache misses.
	var touched uint32
	for _, w := range list {
		touched += arena[w.clause+headerSize]
	}
	p.touched = touched
	kept := 0
	for i := 0; i < len(list); i++ {
		w := list[i]
		list[kept] = w
		kept++
		if values[w.blocker] > 0 {
			continue
		}
		header := arena[w.clause : w.clause+headerSize+2]
		other := header[headerSize] ^ header[headerSize+1] ^ falsified
		list[kept-1].blocker = other
		if values[other] > 0 {
			continue
		}
		// The search goes on where the last one ended (Gent).
		lits := arena[w.clause+headerSize:][:header[sizeField]]
		start := int(header[searchField])
		k := start
		for k < len(lits) && values[lits[k]] < 0 {
			k++
		}
		if k == len(lits) {
			for k = 2; k < start && values[lits[k]] < 0; {
				k++
			}
			if k == start {
				if kind != eagerLonger {
					p.offers.push(watch{other, w.clause}, p.clauses[header[idField]].rank, values[other] < 0)
				} else if values[other] == 0 {
					p.assign(other, w.clause)
				} else {
					lists[falsified][kind] = append(list[:kept], list[i+1:]...)
					return w.clause
				}
				continue
			}
		}
		replacement := lits[k]
		header[searchField] = uint32(k)
		if values[replacement] > 0 {
			list[kept-1].blocker = replacement
			continue
		}
		header[headerSize], header[headerSize+1], lits[k] = other, replacement, falsified
		lists[replacement][kind] = append(lists[replacement][kind], watch{other, w.clause})
		kept--
	}
	lists[falsified][kind] = lists[falsified][kind][:kept]
	return 0
}

// offerQueue holds unit and falsified clauses by rank. Within a rank the
// falsified ones come first, and otherwise the oldest.
type offerQueue struct {
	buckets [2 * ranks][]watch
	heads   [2 * ranks]int32
	filled  uint64
}

func (q *offerQueue) push(offer watch, rank uint8, falsified bool) {
	bucket := 2*rank + 1
	if falsified {
		bucket--
	}
	if q.filled&(1<<bucket) == 0 {
		q.buckets[bucket], q.heads[bucket] = q.buckets[bucket][:0], 0
		q.filled |= 1 << bucket
	}
	q.buckets[bucket] = append(q.buckets[bucket], offer)
}

func (q *offerQueue) hasUpTo(rank uint8) bool { return q.filled<<(62-2*rank) != 0 }

func (q *offerQueue) pop() (watch, bool) {
	if q.filled == 0 {
		return watch{}, false
	}
	bucket := bits.TrailingZeros64(q.filled)
	offer := q.buckets[bucket][q.heads[bucket]]
	if q.heads[bucket]++; int(q.heads[bucket]) == len(q.buckets[bucket]) {
		q.filled &^= 1 << bucket
	}
	return offer, true
}

func (q *offerQueue) clear() { q.filled = 0 }
