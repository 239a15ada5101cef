package lookahead

// literal is twice a variable (from 0), plus 1 if negated.
type literal uint32

func fromDIMACS(l int32) literal {
	if l < 0 {
		return literal(-2*l - 1)
	}
	return literal(2*l - 2)
}

func (l literal) dimacs() int32 { return int32(l>>1+1) * (1 - 2*int32(l&1)) }

// cause says why a literal is true, or which clause is false.
type cause struct {
	kind uint8
	// from is the other variable of an edge clause, the vertex of a vertex
	// clause, the number of a cube, or the place of a step in the trace.
	from   uint32
	clause int64
}

const (
	assumed = iota
	byUnit
	byEdge
	byVertex
	byCube
	byStep  // whose lemma is made only if it is needed
	byProbe // the same, for a probe that a common step implies
)

// assign makes l true, or returns false and notes the conflict.
func (p *Prover) assign(l literal, why cause) bool {
	if p.holds[l] {
		return true
	}
	if p.holds[l^1] {
		p.conflict, p.clash = why, l
		return false
	}
	p.holds[l], p.causes[l>>1], p.places[l>>1] = true, why, int32(len(p.trail))
	p.trail = append(p.trail, l)
	p.left[uint32(l>>1)/uint32(p.Colors)] -= int8(l & 1)
	return true
}

func (p *Prover) undo(place int) {
	for _, l := range p.trail[place:] {
		p.holds[l] = false
		p.left[uint32(l>>1)/uint32(p.Colors)] += int8(l & 1)
	}
	p.trail, p.propagated = p.trail[:place], place
}

func (p *Prover) propagate() bool {
	colors := uint32(p.Colors)
	for ; p.propagated < len(p.trail); p.propagated++ {
		l := p.trail[p.propagated]
		variable := uint32(l >> 1)
		v, color := variable/colors, variable%colors
		if l&1 == 0 {
			for i, u := range p.Neighbors[v] {
				removal := literal(2*(uint32(u)*colors+color) + 1)
				if !p.holds[removal] && !p.assign(removal, cause{byEdge, variable, p.edgeClauses[v][i] + int64(color)}) {
					return false
				}
			}
			continue
		}
		why := cause{byVertex, v, int64(v) + 1}
		switch p.left[v] {
		case 0:
			p.conflict = why
			return false
		case 1:
			last := literal(2 * v * colors)
			for p.holds[last^1] {
				last += 2
			}
			p.assign(last, why)
		}
	}
	return true
}
