package coloring

import "github.com/spindle-udg/spindle/runtime/cnf"

// Variable is true when the vertex has the color.
func (p *Problem) Variable(vertex int32, color int) cnf.Lit {
	return cnf.Lit(int(vertex)*p.Colors + color + 1)
}

// Encode returns Heule's encoding: a clause for each vertex, one for each edge
// and color, the units of the clique, and then the other constraints.
func (p *Problem) Encode() *cnf.Formula {
	f := cnf.New(p.Graph.Order() * p.Colors)
	p.clauses(nil, func(clause ...cnf.Lit) { f.Add(clause...) })
	return f
}

// clauses emits the encoding of the vertices that are present, or of all for nil.
func (p *Problem) clauses(present []bool, emit func(...cnf.Lit)) {
	add := func(clause ...cnf.Lit) {
		for _, l := range clause {
			if present != nil && !present[p.vertexOf(l)] {
				return
			}
		}
		emit(clause...)
	}
	var clause []cnf.Lit
	binary := func(a, b cnf.Lit) {
		clause = append(clause[:0], a, b)
		add(clause...)
	}
	differ := func(pairs [][2]int32) {
		for _, pair := range pairs {
			for c := range p.Colors {
				binary(-p.Variable(pair[0], c), -p.Variable(pair[1], c))
			}
		}
	}
	for v := range int32(p.Graph.Order()) {
		clause = p.vertexClause(clause[:0], v)
		add(clause...)
	}
	differ(p.Graph.Edges())
	for c, v := range p.Clique {
		add(p.Variable(v, c))
	}
	for _, a := range p.Fixed {
		// Without the negative units a vertex could meet two demands at once.
		for c := range p.Colors {
			if c == int(a.Color) {
				add(p.Variable(a.Vertex, c))
			} else {
				add(-p.Variable(a.Vertex, c))
			}
		}
	}
	for _, pattern := range p.Blocked {
		clause = p.blockingClause(clause[:0], pattern)
		add(clause...)
	}
	differ(p.Different)
	for _, pair := range p.Same {
		for c := range p.Colors {
			binary(-p.Variable(pair[0], c), p.Variable(pair[1], c))
			binary(p.Variable(pair[0], c), -p.Variable(pair[1], c))
		}
	}
	for v := int32(0); p.AtMostOne && int(v) < p.Graph.Order(); v++ {
		for c := range p.Colors {
			for d := range c {
				binary(-p.Variable(v, d), -p.Variable(v, c))
			}
		}
	}
}

func (p *Problem) vertexClause(clause []cnf.Lit, v int32) []cnf.Lit {
	for c := range p.Colors {
		clause = append(clause, p.Variable(v, c))
	}
	return clause
}

func (p *Problem) blockingClause(clause []cnf.Lit, pattern Pattern) []cnf.Lit {
	for _, a := range pattern {
		clause = append(clause, -p.Variable(a.Vertex, int(a.Color)))
	}
	return clause
}

func (p *Problem) vertexOf(l cnf.Lit) int32 {
	return int32((int(max(l, -l)) - 1) / p.Colors)
}

// Decode reads a coloring from a model of the encoding. A vertex with several
// colors gets the lowest, which meets every constraint; one without any gets -1.
func (p *Problem) Decode(model []bool) Coloring {
	coloring := make(Coloring, p.Graph.Order())
	for v := range coloring {
		coloring[v] = -1
		for c := p.Colors - 1; c >= 0; c-- {
			if x := int(p.Variable(int32(v), c)); x < len(model) && model[x] {
				coloring[v] = int8(c)
			}
		}
	}
	return coloring
}
