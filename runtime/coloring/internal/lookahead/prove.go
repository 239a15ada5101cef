package lookahead

import (
	"context"
	"errors"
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
	Question
	edgeClauses [][]int64 // parallel to Neighbors: the id of the clause for color 0
	firstUnit   int64

	ctx               context.Context
	trace             Trace
	cubes             [][]int32
	out               Lemmas
	firstCube, nextID int64

	holds      []bool  // by literal
	left       []int8  // by vertex: the colors that are not false
	causes     []cause // by variable
	places     []int32 // by variable: its place on the trail
	needed     []bool  // by variable
	listed     []int64 // by variable: the last lemma that listed it
	trail      []literal
	propagated int
	conflict   cause
	clash      literal // false, and in the conflict's clause unless that is a vertex's or a cube's

	// Stacks on which the lemmas in the making lie, the innermost on top.
	hints, used []int64
	premises    []literal
	lemma       []int32
}

// NewProver returns a prover for q.
func NewProver(q Question) *Prover {
	n := len(q.Neighbors)
	p := &Prover{
		Question: q, edgeClauses: make([][]int64, n), firstUnit: int64(n) + 1,
		holds: make([]bool, 2*n*q.Colors), left: make([]int8, n), causes: make([]cause, n*q.Colors),
		places: make([]int32, n*q.Colors), needed: make([]bool, n*q.Colors), listed: make([]int64, n*q.Colors),
	}
	for u, neighbors := range q.Neighbors {
		p.left[u] = int8(q.Colors)
		for _, v := range neighbors {
			if int(v) > u { // both lists fill in sorted order
				p.edgeClauses[u] = append(p.edgeClauses[u], p.firstUnit)
				p.edgeClauses[v] = append(p.edgeClauses[v], p.firstUnit)
				p.firstUnit += int64(q.Colors)
			}
		}
	}
	return p
}

// Prove sends out a refutation of the question's formula followed by a unit
// clause for each literal of within, and by the negation of each of cubes. The
// trace may come from anywhere: if it is no refutation, Prove fails.
func (p *Prover) Prove(ctx context.Context, trace Trace, within []int32, cubes [][]int32, out Lemmas) error {
	units := slices.Concat(p.Units, within)
	p.ctx, p.trace, p.cubes, p.out = ctx, trace, cubes, out
	p.firstCube = p.firstUnit + int64(len(units))
	p.nextID = p.firstCube + int64(len(cubes))
	p.undo(0)
	clear(p.needed)
	clear(p.listed)
	p.hints, p.used, p.premises = p.hints[:0], p.used[:0], p.premises[:0]

	consistent := true
	for v := 0; p.Colors == 1 && v < len(p.left); v++ {
		p.assign(literal(2*v), cause{byVertex, uint32(v), int64(v) + 1})
	}
	for i, unit := range units {
		consistent = consistent && p.assign(fromDIMACS(unit), cause{byUnit, 0, p.firstUnit + int64(i)})
	}
	if consistent && p.propagate() {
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
		switch positive := literal(2 * variable); {
		case next > end || int(variable) >= len(p.causes):
			return errBadTrace
		case kind == stepCube:
			return p.meetCube(argument)
		case p.holds[positive]: // so the step's refutation applies as it stands
			return p.followStep(at)
		case !p.assign(positive^1, cause{kind: byStep, from: uint32(at)}) || !p.propagate():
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
	for c := 0; kind == stepCommon && argument < len(p.left) && c < p.Colors; c++ {
		if !p.assign(literal(2*(argument*p.Colors+c)+1), cause{kind: byProbe}) || !p.propagate() {
			return nil
		}
	}
	return errBadTrace
}

func (p *Prover) meetCube(index uint32) error {
	if int(index) >= len(p.cubes) || slices.ContainsFunc(p.cubes[index], func(l int32) bool { return !p.holds[fromDIMACS(l)] }) {
		return errBadTrace
	}
	p.conflict = cause{byCube, index, p.firstCube + int64(index)}
	return nil
}

// explain derives a lemma from the conflict, by resolving away the trail from
// base on, which it undoes. The lemma's premises stay on their stack.
func (p *Prover) explain(base int) (id int64, err error) {
	firstHint, firstUsed, firstPremise := len(p.hints), len(p.used), len(p.premises)
	if p.conflict.kind == byStep || p.conflict.kind == byProbe {
		return 0, errBadTrace
	}
	if p.conflict.kind == byEdge || p.conflict.kind == byUnit {
		p.need(p.clash^1, base)
	}
	p.resolve(p.conflict, base)
	for place := len(p.trail) - 1; place >= base; place-- {
		l := p.trail[place]
		why, needed := p.causes[l>>1], p.needed[l>>1]
		p.needed[l>>1] = false
		p.undo(place)
		switch {
		case why.kind == assumed:
			p.premises = append(p.premises, l)
		case !needed:
		case why.kind == byStep || why.kind == byProbe:
			if err := p.explainRemoval(l, why, base); err != nil {
				return 0, err
			}
		default:
			p.resolve(why, base)
		}
	}

	id, p.nextID = p.nextID, p.nextID+1
	kept := p.premises[:firstPremise]
	p.lemma = p.lemma[:0]
	for _, l := range slices.Backward(p.premises[firstPremise:]) {
		if p.listed[l>>1] != id {
			p.listed[l>>1] = id
			p.lemma = append(p.lemma, -l.dimacs())
		}
	}
	for _, l := range p.lemma {
		kept = append(kept, fromDIMACS(-l))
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

// explainRemoval makes the lemma behind a step, now that the trail is as it was
// then, and resolves with it.
func (p *Prover) explainRemoval(removal literal, why cause, base int) error {
	place, firstPremise := len(p.trail), len(p.premises)
	p.assign(removal^1, cause{kind: assumed})
	if p.propagate() {
		if why.kind == byProbe {
			return errBadTrace
		}
		if err := p.followStep(int(why.from)); err != nil {
			return err
		}
	}
	id, err := p.explain(place)
	if err != nil {
		return err
	}
	p.hints, p.used = append(p.hints, id), append(p.used, id)
	premises := p.premises[firstPremise+1:] // the first is the assumption
	p.premises = p.premises[:firstPremise]
	for _, l := range premises {
		p.need(l, base)
	}
	return nil
}

// resolve adds a clause of the formula to the hints, and needs what made it unit or false.
func (p *Prover) resolve(why cause, base int) {
	p.hints = append(p.hints, why.clause)
	switch why.kind {
	case byEdge:
		p.need(literal(2*why.from), base)
	case byVertex:
		for c := range p.Colors {
			if removed := literal(2*(int(why.from)*p.Colors+c) + 1); p.holds[removed] {
				p.need(removed, base)
			}
		}
	case byCube:
		for _, l := range p.cubes[why.from] {
			p.need(fromDIMACS(l), base)
		}
	}
}

// need notes that the lemma in the making relies on a true literal.
func (p *Prover) need(l literal, base int) {
	if int(p.places[l>>1]) < base {
		p.premises = append(p.premises, l)
	} else {
		p.needed[l>>1] = true
	}
}
