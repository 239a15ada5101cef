package lookahead

import (
	"cmp"
	"context"
	"errors"
	"slices"
)

// A lemma is made in two passes. The forward pass, here, assumes a color, and takes the steps of a trace on trust
// until propagation leaves a vertex empty. The backward pass, in explain.go, collects what that conflict needs. Only
// then does a step that is needed get a lemma of its own, from the state that was saved before it.

// Lemmas receives an LRAT proof. It must copy what it keeps.
type Lemmas interface {
	Add(id int64, literals []int32, hints []int64) error
	Delete(ids []int64) error
}

var errBadTrace = errors.New("the lookahead trace is not a refutation")

// Prover turns traces into proofs about the formula of a Question. It is not safe for concurrent use.
type Prover struct {
	board
	edges edgeClauses
	units []int32

	ctx    context.Context
	trace  Trace
	out    Lemmas
	nextID int64
	given  []unit // by vertex: its positive unit, if it has one

	// What the lemmas in the making have done lies on stacks, the innermost on top.
	drafts      []*draft
	states      []state
	log         []uint16 // of rounds; a removal has an empty one
	removals    []removal
	hints, used []int64

	removalOf []int32   // by variable: its place in removals, if it is still there
	needed    []uint64  // a bit for each slot of the log
	firstEdge []int32   // by slot: the first variable whose loss it has to explain, from 1
	reasons   []edgeUse // by variable
	lemma     []int32
}

type unit struct{ color, clause int32 }

// removal is a color taken from a vertex other than by a neighbor.
type removal struct {
	variable, slot int32
	before         int32 // in states
	at             int32 // the step in the trace, or byProbe
	clause         int32 // if a unit is the reason
}

// byProbe stands for a step that a common step implies: a try that fails.
const byProbe = -1

// NewProver returns a prover for q.
func NewProver(q Question) *Prover { return newProver(q, hasVectors) }

func newProver(q Question, vectorize bool) *Prover {
	n := len(q.Neighbors)
	p := &Prover{
		board: newBoard(q.Neighbors, q.Colors, vectorize && n > 0), units: q.Units, given: make([]unit, n),
		removalOf: make([]int32, n*q.Colors), reasons: make([]edgeUse, n*q.Colors), lemma: make([]int32, n*q.Colors+2),
	}
	p.edges = newEdgeClauses(&p.board, q.Neighbors)
	// On one path, each round settles a vertex or stands for a removal.
	slots := (n*(q.Colors+1) + 2) * q.Colors
	p.log, p.firstEdge, p.needed = make([]uint16, 0, slots), make([]int32, slots), make([]uint64, slots/64+1)
	return p
}

// Prove sends out a refutation of the question's formula followed by a unit clause for each literal of within. If the
// trace is no refutation, Prove fails.
func (p *Prover) Prove(ctx context.Context, trace Trace, within []int32, out Lemmas) error {
	units := slices.Concat(p.units, within)
	p.ctx, p.trace, p.out, p.nextID = ctx, trace, out, int64(p.edges.last)+int64(len(units))+1
	p.drafts, p.log, p.removals, p.hints, p.used = nil, p.log[:0], p.removals[:0], p.hints[:0], p.used[:0]
	clear(p.given)
	clear(p.needed)
	clear(p.firstEdge)

	p.states = []state{p.start}
	d := p.newDraft(0, 0, -1)
	s := p.states[d.top]
	for i, literal := range units {
		variable, clause := int(max(literal, -literal))-1, p.edges.last+int32(i)+1
		if v, color := variable/p.colors, variable%p.colors; literal < 0 && p.has(s, v, color) {
			p.take(s, removal{variable: int32(variable), clause: clause})
		}
	}
	for i, literal := range units {
		if v, color := int(literal-1)/p.colors, int(literal-1)%p.colors; literal > 0 {
			p.given[v] = cmp.Or(p.given[v], unit{int32(color), p.edges.last + int32(i) + 1})
			p.restrict(s, v, color)
		}
	}
	p.log, d.empty = p.settle(s, p.log)
	if err := p.follow(d, 0, len(trace)); err != nil {
		return err
	}
	_, err := p.explain(d)
	return err
}

// follow takes the steps from start to end until there is a conflict.
func (p *Prover) follow(d *draft, start, end int) error {
	for at, next := start, 0; d.empty < 0; at = next {
		if next = at + 2; next > end {
			return errBadTrace
		}
		variable := int(p.trace[at] >> kindBits)
		if p.trace[at]&kindMask == stepBranch {
			next += int(p.trace[at+1])
		}
		if next > end || variable >= len(p.removalOf) {
			return errBadTrace
		}
		v, color := p.split(variable)
		switch domain := p.domain(p.states[d.top], v); {
		case domain == 1<<color: // so the step's refutation applies as it stands
			return p.followStep(d, at)
		case domain>>color&1 != 0:
			p.step(d, variable, at)
		}
	}
	return nil
}

// followStep reaches a conflict, given that the variable of a step is true.
func (p *Prover) followStep(d *draft, at int) error {
	kind, argument := p.trace[at]&kindMask, int(p.trace[at+1])
	if kind == stepBranch {
		return p.follow(d, at+2, at+2+argument)
	}
	for color := 0; kind == stepCommon && argument < len(p.given) && color < p.colors && d.empty < 0; color++ {
		if domain := p.domain(p.states[d.top], argument); domain>>color&1 != 0 && domain != 1<<color {
			p.step(d, argument*p.colors+color, byProbe)
		}
	}
	if d.empty < 0 {
		return errBadTrace
	}
	return nil
}

// step removes a variable from a copy of the state, and propagates.
func (p *Prover) step(d *draft, variable, at int) {
	s := p.copyState(d.top)
	p.take(s, removal{variable: int32(variable), before: int32(d.top), at: int32(at)})
	d.top++
	p.log, d.empty = p.settle(s, p.log)
}

func (p *Prover) take(s state, r removal) {
	r.slot = int32(len(p.log))
	for range p.colors {
		p.log = append(p.log, p.nobody())
	}
	p.removalOf[r.variable] = int32(len(p.removals))
	p.removals = append(p.removals, r)
	v, color := p.split(int(r.variable))
	p.remove(s, v, color)
}

// copyState copies a state of the stack to the next place.
func (p *Prover) copyState(place int) state {
	if place+1 == len(p.states) {
		p.states = append(p.states, p.newState())
	}
	copy(p.states[place+1], p.states[place])
	return p.states[place+1]
}

// refute makes the lemma behind a removal, which must be the last on the stacks, and takes it off them.
func (p *Prover) refute(r removal, depth int) (id int64, err error) {
	p.log = p.log[:r.slot]
	v, color := p.split(int(r.variable))
	d := p.newDraft(depth, int(r.before), v)
	d.negated = -r.variable - 1
	p.restrict(p.states[d.top], v, color)
	p.log, d.empty = p.settle(p.states[d.top], p.log)
	switch {
	case d.empty >= 0:
	case r.at == byProbe:
		return 0, errBadTrace
	default:
		if err := p.followStep(d, int(r.at)); err != nil {
			return 0, err
		}
	}
	return p.explain(d)
}
