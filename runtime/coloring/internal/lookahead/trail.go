package lookahead

import "math/bits"

// literal is a vertex, then a bit for negation, then three bits for the color.
// Without the color it indexes a byte of trail.holds.
type literal uint32

const negation literal = MaxColors

func newLiteral(vertex, color int) literal { return literal(vertex<<4 | color) }

func (l literal) vertex() int { return int(l >> 4) }
func (l literal) color() int  { return int(l & 7) }

// entry is a true literal and the reason for it.
type entry struct {
	literal literal
	kind    uint32
	// from is the true literal in an edge clause, the number of a cube, or the
	// place of a step in the trace.
	from   uint32
	clause int32
}

const (
	assumed = iota
	byUnit
	byEdge
	byVertex
	byCube  // only for a conflict
	byStep  // whose lemma is made only if it is needed
	byProbe // the same, for a probe that a common step implies
)

// link leads to a neighbor, with the literal and the edge clause for color 0.
type link struct {
	removal literal
	clause  int32
}

// trail is unit propagation on the clauses of a graph, with reasons.
type trail struct {
	links     [][]link
	allColors uint8
	holds     []uint8 // per vertex: the colors that are true, then those that are false
	entries   []entry // the first top are in use
	top       int
	narrowed  []int32 // vertices with at most one color left, to be looked at
	// conflict is the entry that could not be made. Its literal is false, unless
	// a vertex or a cube is the reason: then all of that clause is.
	conflict entry
}

// init returns the number of the vertex and edge clauses.
func (t *trail) init(q Question) (clauses int32) {
	n := len(q.Neighbors)
	*t = trail{
		links: make([][]link, n), allColors: uint8(1<<q.Colors - 1), holds: make([]uint8, 2*n),
		entries: make([]entry, n*q.Colors+1), narrowed: make([]int32, 2*n+2),
	}
	clauses = int32(n)
	for u, neighbors := range q.Neighbors {
		for _, v := range neighbors {
			if int(v) > u {
				t.links[u] = append(t.links[u], link{newLiteral(int(v), 0) | negation, clauses + 1})
				t.links[v] = append(t.links[v], link{newLiteral(u, 0) | negation, clauses + 1})
				clauses += int32(q.Colors)
			}
		}
	}
	return clauses
}

func (t *trail) isTrue(l literal) bool { return t.holds[l>>3]>>(l&7)&1 != 0 }

func (t *trail) push(e entry) {
	t.holds[e.literal>>3] |= 1 << (e.literal & 7)
	t.entries[t.top] = e
	t.top++
}

func (t *trail) pop() entry {
	t.top--
	e := t.entries[t.top]
	t.holds[e.literal>>3] &^= 1 << (e.literal & 7)
	return e
}

// assign makes the entry's literal true and propagates it. It returns false on a conflict.
func (t *trail) assign(e entry) bool {
	switch l := e.literal; {
	case t.isTrue(l):
		return true
	case t.isTrue(l ^ negation):
		t.conflict = e
		return false
	}
	t.push(e)
	end, ok := 1, true
	if t.narrowed[0] = int32(e.literal.vertex()); e.literal&negation == 0 {
		end, ok = t.spread(e.literal, 0)
	}
	for next := 0; ok && next < end; next++ {
		v := int(t.narrowed[next])
		left := t.allColors &^ t.holds[2*v+1]
		forced := entry{literal: newLiteral(v, bits.TrailingZeros8(left)&7), kind: byVertex, clause: int32(v) + 1}
		switch {
		case left == 0:
			t.conflict, ok = forced, false
		case left&(left-1) == 0 && t.holds[2*v] == 0:
			t.push(forced)
			end, ok = t.spread(forced.literal, end)
		}
	}
	return ok
}

// spread takes the color of a true literal from the neighbors, and queues those
// that it narrows from end on. It always writes, and counts only what is new,
// because a branch would be mispredicted half the time.
func (t *trail) spread(l literal, end int) (newEnd int, ok bool) {
	holds, entries, narrowed, top := t.holds, t.entries, t.narrowed, t.top
	color := l & 7
	bit := uint8(1) << color
	ok = true
	for _, link := range t.links[l.vertex()] {
		e := entry{link.removal | color, byEdge, uint32(l), link.clause + int32(color)}
		at := link.removal >> 3
		if holds[at-1]&bit != 0 {
			t.conflict, ok = e, false
			break
		}
		isNew := int(^holds[at] >> color & 1)
		holds[at] |= bit
		entries[top], top = e, top+isNew
		left := int(t.allColors &^ holds[at])
		narrowed[end], end = int32(at>>1), end+isNew&((left&(left-1)-1)>>8)
	}
	t.top = top
	return end, ok
}
