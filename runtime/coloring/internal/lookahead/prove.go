package lookahead

import (
	"context"
	"errors"
	"math/bits"
	"slices"
)

// Lemmas receives an LRAT proof. It must copy what it keeps.
type Lemmas interface {
	Add(id int64, literals []int32, hints []int64) error
	Delete(ids []int64) error
}

var errBadTrace = errors.New("the lookahead trace is not a refutation")

// Prover replays traces with unit propagation on the formula of a Question,
// and explains their conflicts. It is not safe for concurrent use.
type Prover struct {
	trail
	colors       int
	units        []int32
	graphClauses int32

	ctx       context.Context
	trace     Trace
	cubes     [][]int32
	out       Lemmas
	firstCube int32
	nextID    int64

	needed []bool  // by literal: a lemma in the making relies on it
	listed []int64 // by literal: the last lemma that listed it
	// Stacks on which the lemmas in the making lie, the innermost on top.
	hints, used []int64
	premises    []literal
	lemma       []int32
}

// NewProver returns a prover for q.
func NewProver(q Question) *Prover {
	literals := newLiteral(len(q.Neighbors), 0)
	p := &Prover{colors: q.Colors, units: q.Units, needed: make([]bool, literals), listed: make([]int64, literals)}
	p.graphClauses = p.init(q)
	return p
}

func (p *Prover) fromVariable(variable int) literal {
	return newLiteral(variable/p.colors, variable%p.colors)
}

func (p *Prover) fromDIMACS(l int32) literal {
	if l < 0 {
		return p.fromVariable(int(-l-1)) | negation
	}
	return p.fromVariable(int(l - 1))
}

// Prove sends out a refutation of the question's formula followed by a unit
// clause for each literal of within, and by the negation of each of cubes. The
// trace may come from anywhere: if it is no refutation, Prove fails.
func (p *Prover) Prove(ctx context.Context, trace Trace, within []int32, cubes [][]int32, out Lemmas) error {
	units := slices.Concat(p.units, within)
	p.ctx, p.trace, p.cubes, p.out = ctx, trace, cubes, out
	p.firstCube = p.graphClauses + int32(len(units)) + 1
	p.nextID = int64(p.firstCube) + int64(len(cubes))
	clear(p.holds)
	clear(p.needed)
	clear(p.listed)
	p.top, p.hints, p.used, p.premises = 0, p.hints[:0], p.used[:0], p.premises[:0]

	consistent := true
	for v := 0; p.colors == 1 && v < len(p.links); v++ { // then vertex clauses are units
		consistent = consistent && p.assign(entry{literal: newLiteral(v, 0), kind: byUnit, clause: int32(v) + 1})
	}
	for i, unit := range units {
		consistent = consistent && p.assign(entry{literal: p.fromDIMACS(unit), kind: byUnit, clause: p.graphClauses + int32(i) + 1})
	}
	if consistent {
		if err := p.follow(0, len(trace)); err != nil {
			return err
		}
	}
	_, err := p.explain(0)
	return err
}

// follow takes the steps from start to end until there is a conflict.
func (p *Prover) follow(start, end int) error {
	for at := start; at+2 <= end; {
		kind, variable, argument := p.trace[at]&kindMask, p.trace[at]>>kindBits, p.trace[at+1]
		next := at + 2
		if kind == stepBranch {
			next += int(argument)
		}
		switch positive := p.fromVariable(int(variable)); {
		case next > end || int(variable) >= p.colors*len(p.links):
			return errBadTrace
		case kind == stepCube:
			return p.meetCube(argument)
		case p.isTrue(positive): // so the step's refutation applies as it stands
			return p.followStep(at)
		case !p.assign(entry{literal: positive | negation, kind: byStep, from: uint32(at)}):
			return nil
		}
		at = next
	}
	return errBadTrace
}

// followStep reaches a conflict, given that the variable of a step is true.
func (p *Prover) followStep(at int) error {
	kind, argument := p.trace[at]&kindMask, int(p.trace[at+1])
	if kind == stepBranch {
		return p.follow(at+2, at+2+argument)
	}
	for color := 0; kind == stepCommon && argument < len(p.links) && color < p.colors; color++ {
		if !p.assign(entry{literal: newLiteral(argument, color) | negation, kind: byProbe}) {
			return nil
		}
	}
	return errBadTrace
}

func (p *Prover) meetCube(index uint32) error {
	if int(index) >= len(p.cubes) || slices.ContainsFunc(p.cubes[index], func(l int32) bool { return !p.isTrue(p.fromDIMACS(l)) }) {
		return errBadTrace
	}
	p.conflict = entry{kind: byCube, from: index, clause: p.firstCube + int32(index)}
	return nil
}

// explain derives a lemma from the conflict, by resolving away the trail from
// base on, which it undoes. The premises that lie before base stay on their stack.
func (p *Prover) explain(base int) (id int64, err error) {
	firstHint, firstUsed, firstPremise := len(p.hints), len(p.used), len(p.premises)
	switch p.conflict.kind {
	case byEdge, byUnit:
		p.need(p.conflict.literal ^ negation)
	case assumed, byStep, byProbe:
		return 0, errBadTrace
	}
	p.resolve(p.conflict)
	last := entry{kind: byUnit}
	for p.top > base {
		if last = p.pop(); !p.needed[last.literal] {
			continue
		}
		switch p.needed[last.literal] = false; last.kind {
		case assumed:
		case byStep, byProbe:
			if err := p.explainRemoval(last); err != nil {
				return 0, err
			}
		default:
			p.resolve(last)
		}
	}

	id, p.nextID = p.nextID, p.nextID+1
	kept := p.premises[:firstPremise]
	for _, l := range p.premises[firstPremise:] {
		if p.isTrue(l) && p.listed[l] != id {
			p.listed[l], kept = id, append(kept, l)
		}
	}
	if p.lemma = p.lemma[:0]; last.kind == assumed {
		p.lemma = append(p.lemma, p.negated(last.literal))
	}
	for _, l := range kept[firstPremise:] {
		p.lemma = append(p.lemma, p.negated(l))
	}
	slices.Reverse(p.hints[firstHint:])
	if err = p.out.Add(id, p.lemma, p.hints[firstHint:]); err == nil && len(p.used) > firstUsed {
		if err = p.out.Delete(p.used[firstUsed:]); err == nil {
			err = p.ctx.Err()
		}
	}
	p.hints, p.used, p.premises = p.hints[:firstHint], p.used[:firstUsed], kept
	return id, err
}

// negated returns the negation of l as in DIMACS.
func (p *Prover) negated(l literal) int32 {
	return int32(l.vertex()*p.colors+l.color()+1) * (int32(l&negation>>2) - 1)
}

// explainRemoval makes the lemma behind a step, now that the trail is as it was
// then, and resolves with it.
func (p *Prover) explainRemoval(removal entry) error {
	base := p.top
	if p.assign(entry{literal: removal.literal ^ negation, kind: assumed}) {
		if removal.kind == byProbe {
			return errBadTrace
		}
		if err := p.followStep(int(removal.from)); err != nil {
			return err
		}
	}
	id, err := p.explain(base)
	p.hints, p.used = append(p.hints, id), append(p.used, id)
	return err
}

// resolve adds a clause of the formula to the hints, and needs what made it unit or false.
func (p *Prover) resolve(e entry) {
	p.hints = append(p.hints, int64(e.clause))
	switch e.kind {
	case byEdge:
		p.need(literal(e.from))
	case byVertex:
		first := newLiteral(e.literal.vertex(), 0) | negation
		for removed := p.holds[first>>3]; removed != 0; removed &= removed - 1 {
			p.need(first | literal(bits.TrailingZeros8(removed)))
		}
	case byCube:
		for _, l := range p.cubes[e.from] {
			p.need(p.fromDIMACS(l))
		}
	}
}

// need notes that the lemma in the making relies on a true literal.
func (p *Prover) need(l literal) { p.needed[l], p.premises = true, append(p.premises, l) }
