package bindings

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/host/runner"
	"github.com/spindle-udg/spindle/runtime/certify"
	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/sat"
)

// engineOptions are those that searchOptions reads.
var engineOptions = []string{
	"engine: 'auto'|'tabu'|'walkers'|'cdcl'|'lookahead' = 'auto' -- tabu search and the walkers never refute",
	"budget: integer(1..) -- the most moves of tabu search, sweeps of the walkers, " +
		"conflicts of the solver and nodes of lookahead",
	"solver: string -- an external solver to use instead, such as \"kissat\"",
	"seed: seed",
}

// searchOptions spreads the work as the session spreads its tasks.
func searchOptions(c *kit.Call) coloring.Options {
	return coloring.Options{
		Engine: coloring.Engine(c.String("engine")), Budget: int64(c.Int("budget")), Seed: c.Seed(),
		External: externalSolver(c), Map: runner.Of(c.Session).MapBytes, Progress: c.Progress.Report,
	}
}

// externalSolver returns the program that the option "solver" names, or nil.
func externalSolver(c *kit.Call) *sat.External {
	if !c.Has("solver") {
		return nil
	}
	c.Check(c.Files.MayRunPrograms())
	solver, err := sat.NewExternal(c.String("solver"))
	c.Check(err)
	return solver
}

func init() {
	runner.RegisterKind(coloring.TaskKind, certify.RunTask)
	kit.Record("ColoringAnswer", "What a search for a coloring found.",
		"status: 'sat'|'unsat'|'unknown' -- there is a coloring, there is none, or the search gave up",
		"engine: string -- that answered",
		"coloring?: integer[] -- if sat: the color of each vertex; checked",
		"proved?: boolean -- if unsat: whether a proof was checked",
		"conflicts?: integer -- if unknown after a local search: the fewest edges within a color that it reached",
		"nearest?: integer[] -- the colors with that many conflicts")
	kit.Register(kit.Func{
		Name:   "coloring.color",
		Params: []string{"G: Graph", "colors: integer(1..64)"},
		Options: slices.Concat(engineOptions, []string{
			"fixed: table[] -- pairs {vertex, color}",
			"start: table -- a coloring to search from, or a list of them. They may be improper, " +
				"and 0 or nil is no color",
			"proof: boolean -- check a proof before answering unsat; by default only for an external solver",
		}),
		Returns: "ColoringAnswer",
		Doc: "Looks for a coloring, on all cores if the graph is hard. Without a budget it goes on until it knows, " +
			"except that tabu search alone gives up after some millions of moves, " +
			"and the walkers after 100,000 sweeps.",
		Example: `local wheel = shapes.hexagon(1)
print(coloring.color(wheel, 2).status) --> unsat
print(coloring.color(wheel, 3, {fixed = {{1, 2}}}).coloring[1]) --> 2
local attempt = coloring.color(wheel, 2, {engine = "tabu", budget = 1000})
print(attempt.status, attempt.conflicts) --> unknown 3`,
		Run: colorGraph,
	}, kit.Func{
		Name: "coloring.check",
		Params: []string{
			"G: Graph", "coloring: integer[] -- the color of each vertex",
			"colors: integer(1..64) = 64 -- the highest color allowed",
		},
		Returns: "boolean, string|nil",
		Doc:     "Reports whether a coloring is proper, and if not, why.",
		Example: `local edge = graph.of{point(0, 0), point(1, 0)}
print(coloring.check(edge, {1, 2})) --> true
print(coloring.check(edge, {2, 2})) --> false the adjacent vertices 1 and 2 both have color 2`,
		Run: func(c *kit.Call) (any, error) {
			colors := coloring.Coloring(kit.Each(c.List("coloring"), func(a kit.Arg) int8 {
				return int8(a.Index(coloring.MaxColors))
			}))
			if err := colors.Check(connectedGraph(c, "G"), c.Int("colors")); err != nil {
				return kit.Results{false, err.Error()}, nil
			}
			return true, nil
		},
	})
}

func colorGraph(c *kit.Call) (any, error) {
	p := coloring.NewProblem(connectedGraph(c, "G"), c.Int("colors"))
	if p.Fixed = fixedColors(p, c.List("fixed")); len(p.Fixed) > 0 {
		p.Clique = nil // the colors are no longer alike
	}
	options := searchOptions(c)
	options.Start = startingColorings(c.Arg("start"), p.Graph.Order(), p.Colors)
	if c.Bool("proof") || options.External != nil && !c.Has("proof") {
		options.Check = certify.Check
	}
	answer, err := p.Solve(c.Context(), options)
	result := kit.Table{"status": answer.Status.String(), "engine": string(answer.Engine)}
	switch {
	case answer.Status == sat.Satisfiable:
		result["coloring"] = kit.Indices(answer.Coloring)
	case answer.Status == sat.Unsatisfiable:
		result["proved"] = options.Check != nil
	case answer.Nearest != nil:
		result["nearest"], result["conflicts"] = kit.Indices(answer.Nearest), answer.Conflicts
	}
	return result, err
}

// startingColorings reads one coloring or a list of them, with -1 for no color.
func startingColorings(a kit.Arg, order, colors int) []coloring.Coloring {
	if a.IsNil() {
		return nil
	}
	starts := []kit.Arg{a}
	if a.Table().RawGetInt(1).Type() == lua.LTTable {
		starts = a.List()
	}
	return kit.Each(starts, func(start kit.Arg) coloring.Coloring {
		read, table := slices.Repeat(coloring.Coloring{-1}, order), start.Table()
		for key, value := table.Next(lua.LNil); key != lua.LNil; key, value = table.Next(key) {
			v, _ := key.(lua.LNumber)
			color, isNumber := value.(lua.LNumber)
			if v != lua.LNumber(int(v)) || v < 1 || int(v) > order {
				start.Fail("expected vertices from 1 to %d as keys, got %s", order, kit.Describe(key))
			}
			if !isNumber || color != lua.LNumber(int(color)) || color < 0 || int(color) > colors {
				start.Fail("expected a color from 0 to %d for vertex %d, got %s", colors, int(v), kit.Describe(value))
			}
			read[int(v)-1] = int8(color) - 1
		}
		return read
	})
}

func fixedColors(p *coloring.Problem, pairs []kit.Arg) []coloring.Assignment {
	return kit.Each(pairs, func(pair kit.Arg) coloring.Assignment {
		vertex, color := twoItems(pair)
		return coloring.Assignment{Vertex: int32(vertexOf(p.Graph, vertex)), Color: int8(color.Index(p.Colors))}
	})
}
