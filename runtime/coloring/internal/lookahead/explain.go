package lookahead

import (
	"math/bits"
	"slices"
)

// The backward pass walks the log from the conflict to the assumption, and stops only at the slots that are needed.
// A forced vertex needs the loss of its other colors. A color that was lost before the assumption becomes a literal of
// the lemma. Any other was taken by a removal, or by the first neighbor in the log that has it.

// draft is a lemma in the making.
type draft struct {
	depth     int
	base      state // before the assumption
	top       int   // the place of its latest state
	firstSlot int
	assumed   int   // a vertex, or -1 for the empty clause
	negated   int32 // the assumption, as a literal of the lemma
	empty     int   // the vertex of the conflict, or -1

	wanted   []uint8 // by vertex: the colors whose loss is needed
	premises []premise
	count    int  // of premises
	lost     bool // a reason was not found
}

// premise is a vertex with wanted colors, and the colors that it had in the base.
type premise struct {
	vertex uint16
	had    uint8
}

// edgeUse is the edge clause that took a color, in a list of those of one slot.
type edgeUse struct{ clause, next int32 }

// newDraft starts from a copy of the state at that place.
func (p *Prover) newDraft(depth, place, assumed int) *draft {
	if depth == len(p.drafts) {
		n := len(p.given)
		p.drafts = append(p.drafts, &draft{depth: depth, wanted: make([]uint8, n), premises: make([]premise, n+1)})
	}
	p.copyState(place)
	d := p.drafts[depth]
	d.base, d.top, d.firstSlot, d.assumed = p.states[place], place+1, len(p.log), assumed
	return d
}

// explain sends out the lemma of a draft that has reached its conflict, and makes the enclosing draft need its premises.
func (p *Prover) explain(d *draft) (id int64, err error) {
	firstHint, firstUsed := len(p.hints), len(p.used)
	all := uint8(1<<p.colors - 1)
	if given := p.given[d.empty]; given.clause != 0 {
		p.hints = append(p.hints, int64(given.clause))
		p.need(d, d.empty, 1<<given.color)
	} else {
		p.hints = append(p.hints, int64(d.empty)+1)
		p.need(d, d.empty, all)
	}
	for slot := p.lastNeeded(len(p.log), d.firstSlot); slot >= 0; slot = p.lastNeeded(slot, d.firstSlot) {
		p.needed[slot>>6] &^= 1 << (slot & 63)
		if p.log[slot] == p.nobody() {
			if err := p.explainRemoval(d, slot); err != nil {
				return 0, err
			}
			continue
		}
		for use := p.firstEdge[slot]; use != 0; use = p.reasons[use-1].next {
			p.hints = append(p.hints, int64(p.reasons[use-1].clause))
		}
		p.firstEdge[slot] = 0
		switch v := int(p.log[slot]); {
		case v == d.assumed:
		case p.given[v].clause != 0:
			p.hints = append(p.hints, int64(p.given[v].clause))
		default:
			_, color := p.split(slot)
			p.hints = append(p.hints, int64(v)+1)
			p.need(d, v, all&^(1<<color))
		}
	}
	if d.lost {
		return 0, errBadTrace
	}
	p.dropRemovals(d.firstSlot)
	p.log = p.log[:d.firstSlot]

	id, p.nextID = p.nextID, p.nextID+1
	slices.Reverse(p.hints[firstHint:])
	err = p.out.Add(id, p.conclude(d), p.hints[firstHint:])
	if err == nil && len(p.used) > firstUsed {
		err = p.out.Delete(p.used[firstUsed:])
	}
	if err == nil && id%256 == 0 {
		err = p.ctx.Err()
	}
	p.hints, p.used = p.hints[:firstHint], p.used[:firstUsed]
	return id, err
}

// lastNeeded returns the last needed slot from first on, or -1. None from end on is needed.
func (p *Prover) lastNeeded(end, first int) int {
	for word := end >> 6; word >= first>>6; word-- {
		if slot := 64*word + bits.Len64(p.needed[word]) - 1; slot >= max(first, 64*word) {
			return slot
		}
	}
	return -1
}

func (p *Prover) explainRemoval(d *draft, slot int) error {
	p.dropRemovals(slot + 1)
	r := p.removals[len(p.removals)-1]
	p.dropRemovals(slot)
	if r.clause != 0 {
		p.hints = append(p.hints, int64(r.clause))
		return nil
	}
	id, err := p.refute(r, d.depth+1)
	p.hints, p.used = append(p.hints, id), append(p.used, id)
	return err
}

// dropRemovals forgets the removals from a slot on.
func (p *Prover) dropRemovals(slot int) {
	for len(p.removals) > 0 && int(p.removals[len(p.removals)-1].slot) >= slot {
		p.removals = p.removals[:len(p.removals)-1]
	}
}

// conclude returns the literals of a finished draft, hands its premises to the enclosing one, and clears it.
func (p *Prover) conclude(d *draft) []int32 {
	lemma, size := p.lemma, 0
	if d.assumed >= 0 {
		lemma[0], size = d.negated, 1
	}
	for _, premise := range d.premises[:d.count] {
		v := int(premise.vertex)
		colors := d.wanted[v] &^ premise.had
		d.wanted[v] = 0
		for color := range p.colors { // without a branch, which would be mispredicted
			lemma[size] = int32(v*p.colors + color + 1)
			size += int(colors >> (color & 7) & 1)
		}
		if d.depth > 0 {
			p.need(p.drafts[d.depth-1], v, colors)
		}
	}
	d.count = 0
	return lemma[:size]
}

// need notes that a draft relies on the loss of these colors of v, and finds the reasons of those that it lost itself.
func (p *Prover) need(d *draft, v int, colors uint8) {
	earlier := d.wanted[v]
	if colors &^= earlier; colors == 0 {
		return
	}
	had := p.domain(d.base, v)
	d.wanted[v], d.premises[d.count] = earlier|colors, premise{uint16(v), had}
	d.count += (int(earlier) - 1) >> 8 & 1
	for colors &= had; colors != 0; colors &= colors - 1 {
		color := bits.TrailingZeros8(colors)
		variable := v*p.colors + color
		if place := int(p.removalOf[variable]); place < len(p.removals) && int(p.removals[place].variable) == variable {
			slot := p.removals[place].slot
			p.needed[slot>>6] |= 1 << (slot & 63)
			continue
		}
		slot := p.firstNeighbor(v, d.firstSlot+color)
		if slot < 0 {
			d.lost = true
			return
		}
		p.needed[slot>>6] |= 1 << (slot & 63)
		p.reasons[variable] = edgeUse{p.edges.first(&p.board, int(p.log[slot]), v) + int32(color), p.firstEdge[slot]}
		p.firstEdge[slot] = int32(variable) + 1
	}
}

// firstNeighbor returns the first slot of one color, from this one on, that holds a neighbor of v, or -1.
func (p *Prover) firstNeighbor(v, slot int) int {
	log, stride, colors := p.log, 2*p.words, p.colors
	column, bit := p.rows[stride+v>>6:], uint64(1)<<(v&63)
	for ; slot < len(log); slot += colors {
		if column[int(log[slot])*stride]&bit != 0 {
			return slot
		}
	}
	return -1
}

// edgeClauses numbers the clauses of the edges.
type edgeClauses struct {
	clauses []int32 // for each vertex and neighbor, in order: the clause for color 0
	starts  []int32 // for each vertex and word of its neighbors: the place of the first in clauses
	last    int32
}

func newEdgeClauses(b *board, neighbors [][]int32) edgeClauses {
	e := edgeClauses{last: int32(len(neighbors))}
	for u, around := range neighbors {
		place := len(e.clauses)
		for word := range b.words {
			e.starts = append(e.starts, int32(place))
			place += bits.OnesCount64(b.adjacency(u, 64*word))
		}
		for _, v := range around {
			if int(v) < u {
				e.clauses = append(e.clauses, e.first(b, int(v), u))
				continue
			}
			e.clauses = append(e.clauses, e.last+1)
			e.last += int32(b.colors)
		}
	}
	return e
}

func (e *edgeClauses) first(b *board, u, v int) int32 {
	return e.clauses[int(e.starts[u*b.words+v>>6])+bits.OnesCount64(b.adjacency(u, v)&(1<<(v&63)-1))]
}
