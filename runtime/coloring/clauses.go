package coloring

// A clause about the colors of vertices says the same as a list of blocked
// patterns: all the ways of coloring its vertices that make it false. In that
// form every engine understands it, and it goes when one of its vertices does.

import (
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// MaxClausePatterns bounds the patterns that Falsifying returns for one clause.
const MaxClausePatterns = 200_000

// Falsifying returns patterns that, once blocked, leave exactly the colorings that satisfy a clause
// over the variables of the encoding. A clause of negative literals gives one pattern.
func (p *Problem) Falsifying(clause []cnf.Lit) ([]Pattern, error) {
	var denied Pattern              // by the negative literals
	var open []int32                // the vertices with positive literals
	satisfies := map[int32]uint64{} // for those, the colors that make the clause true
	for _, l := range clause {
		if variables := p.Graph.Order() * p.Colors; l == 0 || l.Var() > variables {
			return nil, fmt.Errorf("variable %d is no color of a vertex: those are 1 to %d", l.Var(), variables)
		}
		v, color := p.vertexOf(l), int8((l.Var()-1)%p.Colors)
		if l < 0 {
			denied = append(denied, Assignment{v, color})
			continue
		}
		if satisfies[v] == 0 {
			open = append(open, v)
		}
		satisfies[v] |= 1 << color
	}
	for _, a := range denied {
		if satisfies[a.Vertex]>>a.Color&1 != 0 {
			return nil, nil // a tautology
		}
	}
	for _, a := range denied {
		delete(satisfies, a.Vertex) // the pattern settles its color already
	}
	patterns := []Pattern{denied}
	for _, v := range open {
		if satisfies[v] == 0 {
			continue
		}
		var longer []Pattern
		for color := range int8(p.Colors) {
			if satisfies[v]>>color&1 != 0 {
				continue
			}
			if len(longer)+len(patterns) > MaxClausePatterns {
				return nil, fmt.Errorf("its positive literals on %d vertices can be false in more than %d ways, "+
					"which is the limit", len(open), MaxClausePatterns)
			}
			for _, pattern := range patterns {
				longer = append(longer, append(slices.Clip(pattern), Assignment{v, color}))
			}
		}
		patterns = longer
	}
	return patterns, nil
}

// Blocking returns the problem with more blocked patterns, and adds their clauses to f.
func (p *Problem) Blocking(patterns []Pattern, f *cnf.Formula) *Problem {
	stricter := *p
	stricter.Blocked = slices.Concat(p.Blocked, patterns)
	for _, pattern := range patterns {
		f.Add(p.blockingClause(nil, pattern)...)
	}
	return &stricter
}
