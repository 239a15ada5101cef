package bindings

import (
	"slices"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
)

const groupsParam = "groups?: (Graph|Vertex[])[] -- disjoint, such as orbits; by default each vertex alone"

// problemOf returns the problem behind a Formula argument.
func problemOf(a kit.Arg) *coloring.Problem {
	p := kit.As[*formula](a).problem
	if p == nil {
		a.Fail("%v", errPlainFormula)
	}
	return p
}

// groupsOf reads disjoint, non-empty lists of vertices. Without any, each vertex is a group.
func groupsOf(g *graph.Graph, list kit.Arg) (groups [][]int32) {
	if list.IsNil() {
		for v := range int32(g.Order()) {
			groups = append(groups, []int32{v})
		}
		return groups
	}
	taken := make([]bool, g.Order())
	return kit.Each(list.List(), func(a kit.Arg) []int32 {
		group := verticesOf(g, a)
		if len(group) == 0 {
			a.Fail("a group needs a vertex")
		}
		for _, v := range group {
			if taken[v] {
				a.Fail("vertex %d is listed twice", v+1)
			}
			taken[v] = true
		}
		return group
	})
}

func init() {
	kit.Register(kit.Func{
		Name:    "Formula:graph",
		Returns: "Graph|nil, integer[]|nil",
		Doc: "Returns the subgraph that the clauses demand colors for, " +
			"and its vertices' indices in the encoded graph. " +
			"An unsatisfiable core gives a subgraph that cannot be colored. A plain formula gives nil.",
		Example: `print(#coloring.encode(shapes.hexagon(1), 3):subset{1, 2}:graph()) --> 2`,
		Run: func(c *kit.Call) (any, error) {
			f := kit.Self[*formula](c)
			if f.problem == nil {
				return kit.Results{nil}, nil
			}
			vertices := f.problem.Vertices(f.clauses)
			return kit.Results{f.problem.Graph.Induced(vertices), kit.Indices(vertices)}, nil
		},
	}, kit.Func{
		Name:    "Formula:restore",
		Returns: "Formula",
		Doc: "Puts back the symmetry-breaking clauses, and every edge clause and constraint among the vertices " +
			"that are left. " +
			"A plain formula stays as it is.",
		Example: `print(#coloring.encode(shapes.hexagon(1), 3):subset{1}:restore()) --> 15`,
		Run: func(c *kit.Call) (any, error) {
			f := kit.Self[*formula](c)
			if f.problem == nil {
				return f, nil
			}
			return &formula{f.problem.Restore(f.clauses), f.problem, f.asked}, nil
		},
	}, kit.Func{
		Name:    "Formula:on",
		Params:  []string{"G: Graph"},
		Returns: "Formula",
		Doc: "Asks the same question of another graph: the same colors and options, and each constraint " +
			"whose points G has.",
		Example: `local F = coloring.encode(shapes.hexagon(1), 3)
print(sat.solve(F:on(shapes.moser())).status) --> unsat`,
		Run: func(c *kit.Call) (any, error) {
			problemOf(c.Arg("self"))
			return kit.Self[*formula](c).asked.on(c.Context(), connectedGraph(c, "G"))
		},
	}, kit.Func{
		Name:    "Formula:constrained",
		Returns: "integer[]",
		Doc: "Returns the indices, in the encoded graph, of the vertices that the symmetry breaking or a " +
			"constraint names.",
		Example: `print(unpack(coloring.encode(shapes.hexagon(1), 3, {fixed = {{5, 1}}}):constrained())) --> 5`,
		Run:     func(c *kit.Call) (any, error) { return kit.Indices(problemOf(c.Arg("self")).Constrained()), nil },
	}, kit.Func{
		Name:    "Formula:decode",
		Params:  []string{"model: boolean[] -- from sat.solve"},
		Returns: "integer[]",
		Doc: "Turns a model into the color of each vertex of the encoded graph. A vertex that the model " +
			"leaves without one gets 0.",
		Example: `local F = coloring.encode(shapes.hexagon(1), 3)
print(unpack(F:decode(sat.solve(F).model))) --> 1 2 3 2 3 2 3`,
		Run: func(c *kit.Call) (any, error) {
			model := slices.Insert(kit.Each(c.List("model"), kit.Arg.Bool), 0, false)
			return kit.Indices(problemOf(c.Arg("self")).Decode(model)), nil
		},
	}, kit.Func{
		Name:    "coloring.selectable",
		Params:  []string{"F: Formula -- from coloring.encode", groupsParam},
		Returns: "Formula, integer[]",
		Doc: "Returns a plain formula for the encoded graph, and a selector variable for each group. " +
			"A group needs colors only while its selector is true, so the failed selectors of an answer name a " +
			"subgraph that cannot be colored.",
		Example: `local F, selectors = coloring.selectable(coloring.encode(shapes.moser(), 3))
print(#sat.solve(F, {assume = selectors}).failed) --> 7`,
		Run: func(c *kit.Call) (any, error) {
			p := problemOf(c.Arg("F"))
			clauses, selectors := p.EncodeSelectable(groupsOf(p.Graph, c.Arg("groups")))
			return kit.Results{&formula{clauses: clauses}, selectors}, nil
		},
	})
}
