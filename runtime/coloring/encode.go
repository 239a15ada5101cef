package coloring

import "github.com/spindle-udg/spindle/runtime/cnf"

// Variable is true when the vertex has the color.
func (p *Problem) Variable(vertex int32, color int) cnf.Lit {
	return cnf.Lit(int(vertex)*p.Colors + color + 1)
}

// Encode returns Heule's encoding: a clause for each vertex, one for each edge
// and color, the units of the clique, and then the other constraints.
func (p *Problem) Encode() *cnf.Formula { return p.encode(nil) }

// EncodeAmong returns the clauses of the encoding that lie among some vertices, which keep their variables.
func (p *Problem) EncodeAmong(vertices []int32) *cnf.Formula {
	present := make([]bool, p.Graph.Order())
	for _, v := range vertices {
		present[v] = true
	}
	return p.encode(present)
}

func (p *Problem) encode(present []bool) *cnf.Formula {
	f := cnf.New(p.Graph.Order() * p.Colors)
	p.clauses(present, f.Add)
	return f
}

// EncodeSelectable returns the encoding with a selector variable for each of
// the disjoint groups of vertices: a group whose selector is false needs no colors.
func (p *Problem) EncodeSelectable(groups [][]int32) (f *cnf.Formula, selectors []cnf.Lit) {
	variables := p.Graph.Order() * p.Colors
	selectorOf := make([]cnf.Lit, p.Graph.Order())
	for i, group := range groups {
		selectors = append(selectors, cnf.Lit(variables+1+i))
		for _, v := range group {
			selectorOf[v] = selectors[i]
		}
	}
	f = cnf.New(variables + len(groups))
	var guarded []cnf.Lit
	p.clauses(nil, func(clause ...cnf.Lit) {
		guarded = append(guarded[:0], clause...)
		if v, ok := p.Demands(clause); ok && selectorOf[v] != 0 {
			guarded = append(guarded, -selectorOf[v])
		}
		f.Add(guarded...)
	})
	return f, selectors
}

// Demands returns the vertex to which a clause of the encoding can give a
// color. Without such clauses a vertex is as good as deleted.
func (p *Problem) Demands(clause []cnf.Lit) (vertex int32, ok bool) {
	for _, l := range clause {
		if l > 0 {
			return p.vertexOf(l), true
		}
	}
	return 0, false
}

// Vertices returns, sorted, the vertices that some clauses of the encoding
// demand a color for. If the clauses are unsatisfiable, so is the problem on them.
func (p *Problem) Vertices(core *cnf.Formula) []int32 {
	vertices := []int32{}
	for v, present := range p.demanded(core) {
		if present {
			vertices = append(vertices, int32(v))
		}
	}
	return vertices
}

func (p *Problem) demanded(core *cnf.Formula) []bool {
	present := make([]bool, p.Graph.Order())
	for i := range core.Len() {
		if v, ok := p.Demands(core.Clause(i)); ok {
			present[v] = true
		}
	}
	return present
}

// Restore returns every clause of the encoding among the Vertices of core and the clique.
func (p *Problem) Restore(core *cnf.Formula) *cnf.Formula {
	present := p.demanded(core)
	for _, v := range p.Clique {
		present[v] = true
	}
	return p.encode(present)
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
