package bindings

import (
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/sat"
	"github.com/spindle-udg/spindle/runtime/subgraph/sparse"
)

const (
	edgeParam         = "edge: integer -- its place in the edges of the oracle's whole graph"
	edgeOracleExample = "local oracle = coloring.edge_oracle(shapes.hexagon(1), 2)\n"
)

func edgeOracle(c *kit.Call) *sparse.Oracle { return kit.Self[*sparse.Oracle](c) }

// edgeArg reads an edge that the oracle must keep, or must not.
func edgeArg(c *kit.Call, kept bool) int32 {
	o := edgeOracle(c)
	e := int32(c.Arg("edge").Index(o.Pool().EdgeCount()))
	if kept && !o.Keeps(e) {
		c.Arg("edge").Fail("edge %d is left out", e+1)
	} else if !kept && o.Keeps(e) {
		c.Arg("edge").Fail("edge %d is not left out", e+1)
	}
	return e
}

func init() {
	kit.RegisterType(kit.Type[*sparse.Oracle]{
		Name: "EdgeOracle",
		Doc: "Holds a choice among the edges of a graph, and witnesses: " +
			"colorings in which just one chosen edge joins " +
			"equal colors, which show that edge to be needed. It changes as it works, so a task should fork it first.",
		String: func(o *sparse.Oracle) string {
			return fmt.Sprintf("edge oracle that keeps %d of %d edges", o.Size(), o.Pool().EdgeCount())
		},
		Encode: (*sparse.Oracle).MarshalBinary,
		Decode: sparse.Unmarshal,
	})
	kit.Register(kit.Func{
		Name:    "coloring.edge_oracle",
		Params:  []string{"G: Graph", "colors: integer(1..64) -- that do not suffice"},
		Options: []string{"seed: seed"},
		Returns: "EdgeOracle",
		Doc: "Makes the oracle on which the library sparse is built. It takes on trust that G has no coloring. " +
			"The pairs that G omits start as left out, and edges are numbered among all pairs, omitted or not.",
		Example: edgeOracleExample + `print(oracle) --> edge oracle that keeps 12 of 12 edges`,
		Run: func(c *kit.Call) (any, error) {
			return sparse.Among(c.Context(), deferredGraph(c.Arg("G")), c.Int("colors"), c.Seed())
		},
	}, kit.Func{
		Name:    "EdgeOracle:fork",
		Options: []string{"seed: seed"},
		Returns: "EdgeOracle",
		Doc:     "Returns a copy that goes its own way.",
		Example: edgeOracleExample + "oracle:fork():drop(1)\nprint(oracle:size()) --> 12",
		Run:     func(c *kit.Call) (any, error) { return edgeOracle(c).Fork(c.Seed()), nil },
	}, kit.Func{
		Name:    "EdgeOracle:size",
		Returns: "integer",
		Doc:     "Returns the number of edges that are kept.",
		Example: edgeOracleExample + `print(oracle:size()) --> 12`,
		Run:     func(c *kit.Call) (any, error) { return edgeOracle(c).Size(), nil },
	}, kit.Func{
		Name:    "EdgeOracle:pool",
		Returns: "Graph, integer",
		Doc:     "Returns the whole graph, whose list of edges gives them their numbers, and the number of colors.",
		Example: edgeOracleExample + `print(oracle:pool()) --> graph with 7 vertices and 12 edges  2`,
		Run: func(c *kit.Call) (any, error) {
			return kit.Results{edgeOracle(c).Pool(), edgeOracle(c).Colors()}, nil
		},
	}, kit.Func{
		Name:    "EdgeOracle:graph",
		Returns: "Graph, integer[]",
		Doc:     "Returns the graph of the kept edges, without isolated vertices, and its vertices' old indices.",
		Example: edgeOracleExample + "oracle:drop(1)\nprint(oracle:graph():edge_count()) --> 11",
		Run: func(c *kit.Call) (any, error) {
			g, err := edgeOracle(c).Graph(c.Context())
			return kit.Results{g, kit.Indices(edgeOracle(c).Vertices())}, err
		},
	}, kit.Func{
		Name:    "EdgeOracle:drop",
		Params:  []string{edgeParam},
		Doc:     "Leaves an edge out, whether it is needed or not.",
		Example: edgeOracleExample + "oracle:drop(5)\nprint(oracle:size()) --> 11",
		Run: func(c *kit.Call) (any, error) {
			edgeOracle(c).Drop(edgeArg(c, true))
			return nil, nil
		},
	}, kit.Func{
		Name:    "EdgeOracle:restore",
		Params:  []string{edgeParam},
		Doc:     "Puts an edge back. Edges whose witnesses it spoils are open again.",
		Example: edgeOracleExample + "oracle:drop(5)\noracle:restore(5)\nprint(oracle:size()) --> 12",
		Run: func(c *kit.Call) (any, error) {
			edgeOracle(c).Restore(edgeArg(c, false))
			return nil, nil
		},
	}, kit.Func{
		Name:    "EdgeOracle:omitted",
		Returns: "integer[]",
		Doc:     "Lists the edges that are left out, in the order in which they were dropped.",
		Example: edgeOracleExample + "oracle:drop(5)\noracle:drop(2)\nprint(unpack(oracle:omitted())) --> 5 2",
		Run:     func(c *kit.Call) (any, error) { return kit.Indices(edgeOracle(c).Omitted()), nil },
	}, kit.Func{
		Name:    "EdgeOracle:needs",
		Params:  []string{edgeParam},
		Returns: "boolean",
		Doc:     "Tells whether an edge is kept and has a witness.",
		Example: edgeOracleExample + `print(oracle:needs(1)) --> false`,
		Run: func(c *kit.Call) (any, error) {
			return edgeOracle(c).Needed(int32(c.Arg("edge").Index(edgeOracle(c).Pool().EdgeCount()))), nil
		},
	}, kit.Func{
		Name:    "EdgeOracle:open",
		Returns: "integer[]",
		Doc:     "Lists the kept edges that have no witness.",
		Example: edgeOracleExample + `print(#oracle:open()) --> 12`,
		Run:     func(c *kit.Call) (any, error) { return kit.Indices(edgeOracle(c).Open()), nil },
	})
	registerWitnessSearches()
}

func registerWitnessSearches() {
	const moser = "local oracle = coloring.edge_oracle(shapes.moser(), 3)\n"
	kit.Register(kit.Func{
		Name:    "EdgeOracle:walk",
		Params:  []string{edgeParam, "sweeps: integer(0..)"},
		Returns: "boolean",
		Doc:     "Lets the walkers seek a witness of an edge, and tells whether it has one. False proves nothing.",
		Example: moser + `print(oracle:walk(1, 100)) --> true`,
		Run: func(c *kit.Call) (any, error) {
			return edgeOracle(c).Walk(c.Context(), edgeArg(c, true), int64(c.Int("sweeps"))), c.Context().Err()
		},
	}, kit.Func{
		Name:    "EdgeOracle:decide",
		Params:  []string{edgeParam},
		Options: slices.DeleteFunc(slices.Clone(engineOptions), func(o string) bool { return o == "seed: seed" }),
		Returns: "'needed'|'spare'|'unknown'",
		Doc: "Asks the engines for a witness of an edge. A spare edge has none: if the kept edges have no coloring, " +
			"they have none without it. That answer rests on the engine, without a checked proof.",
		Example: moser + `print(oracle:decide(1), coloring.edge_oracle(shapes.moser(), 2):decide(1)) --> needed spare`,
		Run: func(c *kit.Call) (any, error) {
			status, err := edgeOracle(c).Decide(c.Context(), edgeArg(c, true), coloring.Options{
				Engine: coloring.Engine(c.String("engine")), Budget: int64(c.Int("budget")),
				External: externalSolver(c),
			})
			words := map[sat.Status]string{
				sat.Satisfiable: "needed", sat.Unsatisfiable: "spare", sat.Unknown: "unknown",
			}
			return words[status], err
		},
	}, kit.Func{
		Name:    "EdgeOracle:rotate",
		Params:  []string{"patience: integer(1..) -- it ends after so many sweeps without a new witness"},
		Doc:     "Lets the bad edges of the witnesses wander, which gives open edges theirs.",
		Example: moser + "oracle:rotate(100)\nprint(#oracle:open()) --> 0",
		Run: func(c *kit.Call) (any, error) {
			edgeOracle(c).Rotate(c.Context(), c.Int("patience"))
			return nil, c.Context().Err()
		},
	}, kit.Func{
		Name:   "EdgeOracle:learn",
		Params: []string{"coloring: table -- of the pool, or a list of them. They may be improper"},
		Doc:    "Takes colorings that were found elsewhere.",
		Example: "local oracle = coloring.edge_oracle(graph.of{0, 1}, 1)\n" +
			"oracle:learn{1, 1}\nprint(#oracle:open()) --> 0",
		Run: func(c *kit.Call) (any, error) {
			o := edgeOracle(c)
			for _, colors := range startingColorings(c.Arg("coloring"), o.Pool().Order(), o.Colors()) {
				o.Learn(colors)
			}
			return nil, nil
		},
	}, kit.Func{
		Name:    "EdgeOracle:broken",
		Returns: "integer[]|nil",
		Doc: "Returns nil unless a coloring of all kept edges is known. Then it lists the omitted edges " +
			"that would each spoil that coloring, in the order in which they were dropped.",
		Example: moser + "oracle:walk(4, 100)\noracle:drop(4)\nprint(unpack(oracle:broken())) --> 4",
		Run: func(c *kit.Call) (any, error) {
			if mending, broken := edgeOracle(c).Broken(); broken {
				return kit.Indices(mending), nil
			}
			return kit.Results{nil}, nil
		},
	}, kit.Func{
		Name:    "EdgeOracle:witnesses",
		Returns: "integer[][]",
		Doc:     "Lists a witness for each kept edge that has one, as colorings of the oracle's graph.",
		Example: moser + "oracle:rotate(100)\nprint(#oracle:witnesses()) --> 11",
		Run: func(c *kit.Call) (any, error) {
			lists := [][]int{}
			for _, colors := range edgeOracle(c).Colorings() {
				lists = append(lists, kit.Indices(colors))
			}
			return lists, nil
		},
	})
}
