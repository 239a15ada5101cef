package bindings

import (
	"slices"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/coloring"
)

// The methods with which users bring their own clauses, vertices and models to a formula.
func init() {
	kit.Register(kit.Func{
		Name:    "Formula:variable",
		Params:  []string{"v: Vertex -- of the encoded graph", "color: integer"},
		Returns: "integer",
		Doc:     "Returns the variable that says that a vertex has a color.",
		Example: `print(coloring.encode(shapes.hexagon(1), 3):variable(point(1, 0), 2)) --> 5`,
		Run: func(c *kit.Call) (any, error) {
			p := problemOf(c.Arg("self"))
			return int(p.Variable(int32(vertexOf(p.Graph, c.Arg("v"))), c.Arg("color").Index(p.Colors))), nil
		},
	}, kit.Func{
		Name:    "Formula:with",
		Params:  []string{"clauses: integer[][]"},
		Returns: "Formula",
		Doc: "Returns the formula with more clauses. A coloring formula still knows its graph, " +
			"so the searches accept it, " +
			"and a clause goes when one of its vertices does. Its symmetry breaking stays, " +
			"and the colors are relative " +
			"to that: encode with `symmetry_breaking = false` to have none. " +
			"The clauses may use only the variables of Formula:variable. One with positive literals is stored as " +
			"the patterns that make it false, at most 200,000: with 4 colors, that allows them on 11 vertices.",
		Example: `local F = coloring.encode(shapes.hexagon(1), 3, {symmetry_breaking = false})
local red = F:with{{F:variable(point(1, 0), 1)}, {F:variable(point(-1, 0), 1)}}
print(sat.solve(red).status, #search.minimize(red):graph()) --> unsat 5`,
		Run: withClauses,
	}, kit.Func{
		Name:    "Formula:among",
		Params:  []string{"vertices: Graph|Vertex[] -- of the encoded graph"},
		Returns: "Formula",
		Doc: "Asks the same question of a subgraph, whose vertices keep their numbers and variables. " +
			"Unlike Formula:on, it needs no coordinates.",
		Example: `local _, numbers = coloring.encode(shapes.moser(), 3):among{4, 6, 7}:graph()
print(unpack(numbers)) --> 4 6 7`,
		Run: func(c *kit.Call) (any, error) {
			p, asked := *problemOf(c.Arg("self")), kit.Self[*formula](c).asked
			vertices := slices.Compact(slices.Sorted(slices.Values(verticesOf(p.Graph, c.Arg("vertices")))))
			if asked.findClique {
				p.Clique = nil
				for _, i := range coloring.Clique(p.Graph.Induced(vertices), p.Colors) {
					p.Clique = append(p.Clique, vertices[i])
				}
			}
			return &formula{p.EncodeAmong(vertices), &p, asked}, nil
		},
	}, kit.Func{
		Name:    "Formula:read_model",
		Params:  []string{"path: string"},
		Returns: "boolean[]",
		Doc: "Reads another solver's model of this formula and checks it. The file holds the solver's output, " +
			"with its `s` and `v` lines, or MiniSat's result, or only literals. Formula:decode turns it into colors.",
		Example: `local F = coloring.encode(graph.of{0, 1}, 2)
local file = io.open("model.txt", "w")
file:write("s SATISFIABLE\nv 1 -2 -3 4 0\n")
file:close()
print(unpack(F:decode(F:read_model("model.txt")))) --> 1 2`,
		Run: func(c *kit.Call) (any, error) {
			file, err := c.Files.Open(c.String("path"))
			c.Check(err)
			defer file.Close()
			model, err := kit.Self[*formula](c).clauses.ReadModel(c.String("path"), file)
			c.Check(err)
			return model[1:], nil
		},
	})
}

func withClauses(c *kit.Call) (any, error) {
	f := kit.Self[*formula](c)
	clauses := f.clauses.Clone()
	var blocked []coloring.Pattern
	for _, clause := range c.List("clauses") {
		c.Check(c.Context().Err())
		literals := kit.Each(clause.List(), literalOf)
		if f.problem == nil {
			clauses.Add(literals...)
			continue
		}
		patterns, err := f.problem.Falsifying(literals)
		if err != nil {
			clause.Fail("%v; a solver from sat.solver takes any clause", err)
		}
		blocked = append(blocked, patterns...)
		if most := 10 * coloring.MaxClausePatterns; len(blocked) > most {
			clause.Fail("the clauses so far make more than %d patterns, which is the limit", most)
		}
	}
	if f.problem == nil {
		return &formula{clauses: clauses}, nil
	}
	// The clauses name colors, so the clique may no longer change from graph to graph.
	p := f.problem.Blocking(blocked, clauses)
	return &formula{clauses, p, &question{constraints: p.Induced(p.Constrained())}}, nil
}
