package bindings

import (
	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/geom"
	"github.com/spindle-udg/spindle/runtime/graph"
)

// The methods that need a graph's edges.
func init() {
	kit.Register(kit.Func{
		Name:    "Graph:edge_count",
		Returns: "integer",
		Doc:     "Returns the number of edges.",
		Example: `print(shapes.moser():edge_count()) --> 11`,
		Run:     func(c *kit.Call) (any, error) { return connectedGraph(c, "self").EdgeCount(), nil },
	}, kit.Func{
		Name:    "Graph:edges",
		Returns: "integer[][]",
		Doc:     "Lists the edges as pairs {u, v} with u < v, in increasing order.",
		Example: `print(unpack(graph.of{0, 5, 1}:edges()[1])) --> 1 3`,
		Run: func(c *kit.Call) (any, error) {
			edges := connectedGraph(c, "self").Edges()
			list := c.L.CreateTable(len(edges), 0)
			for i, e := range edges {
				c.Check(c.Context().Err())
				list.RawSetInt(i+1, c.ToLua(kit.Indices(e[:])))
			}
			return list, nil
		},
	}, kit.Func{
		Name:    "Graph:neighbors",
		Params:  []string{"v: Vertex"},
		Returns: "integer[]",
		Doc:     "Lists the neighbors of a vertex, in increasing order.",
		Example: `print(unpack(shapes.hexagon(1):neighbors(point(1, 0)))) --> 1 3 7`,
		Run: func(c *kit.Call) (any, error) {
			g := connectedGraph(c, "self")
			return kit.Indices(g.Neighbors(vertexOf(g, c.Arg("v")))), nil
		},
	}, kit.Func{
		Name:    "Graph:adjacent",
		Params:  []string{"u: Vertex", "v: Vertex"},
		Returns: "boolean",
		Doc:     "Tells whether two vertices are joined by an edge.",
		Example: `print(shapes.hexagon(1):adjacent(2, 4)) --> false`,
		Run: func(c *kit.Call) (any, error) {
			g := connectedGraph(c, "self")
			return g.Adjacent(vertexOf(g, c.Arg("u")), vertexOf(g, c.Arg("v"))), nil
		},
	}, kit.Func{
		Name:    "Graph:degree",
		Params:  []string{"v: Vertex"},
		Returns: "integer",
		Doc:     "Returns the number of neighbors of a vertex.",
		Example: `print(shapes.V31():degree(point(0, 0))) --> 30`,
		Run: func(c *kit.Call) (any, error) {
			g := connectedGraph(c, "self")
			return g.Degree(vertexOf(g, c.Arg("v"))), nil
		},
	}, kit.Func{
		Name:    "Graph:degrees",
		Returns: "integer[]",
		Doc:     "Lists the number of neighbors of each vertex.",
		Example: `print(unpack(shapes.moser():degrees())) --> 4 3 3 3 3 3 3`,
		Run: func(c *kit.Call) (any, error) {
			g := connectedGraph(c, "self")
			degrees := make([]int, g.Order())
			for v := range degrees {
				degrees[v] = g.Degree(v)
			}
			return degrees, nil
		},
	}, kit.Func{
		Name:    "Graph:components",
		Returns: "integer[][]",
		Doc:     "Lists the connected components, each as increasing indices.",
		Example: `print(#graph.of{0, 1, 5}:components()) --> 2`,
		Run:     func(c *kit.Call) (any, error) { return indexLists(connectedGraph(c, "self").Components()), nil },
	}, kit.Func{
		Name:    "Graph:core",
		Params:  []string{"k: integer(0..)"},
		Returns: "Graph",
		Doc: "Returns what is left when vertices with fewer than k neighbors are peeled off again and again. " +
			"The graph has a k-coloring just when this has.",
		Example: `print(#shapes.moser():union{9, 10}:core(3)) --> 7`,
		Run: func(c *kit.Call) (any, error) {
			g := connectedGraph(c, "self")
			return g.Induced(g.Core(c.Int("k"))), nil
		},
	}, kit.Func{
		Name:    "Graph:unit_vectors",
		Returns: "Graph",
		Doc:     "Returns the vectors along the edges, in both directions, as a set of points.",
		Example: `print(#shapes.hexagon(1):unit_vectors()) --> 6`,
		Run:     func(c *kit.Call) (any, error) { return graphOf(deferredGraph(c.Arg("self")).UnitVectors(c.Context())) },
	}, kit.Func{
		Name:   "Graph:nearby",
		Params: []string{"degree: integer(1..)"},
		Options: []string{
			"vectors: Graph|Number[] -- the steps to try; by default the graph's unit vectors",
			"meet: boolean = false -- try steps of length 1 in every direction: the points where unit circles meet",
		},
		Returns: "Graph, integer[]",
		Doc: "Returns the absent points that are one step from at least degree vertices, and a list of how many each has. " +
			"These are the points worth adding to a graph.",
		Example: `local points, counts = shapes.hexagon(1):nearby(2)
print(#points, counts[1]) --> 6 2
print(#graph.of{0, 1}:nearby(2), #graph.of{0, 1}:nearby(2, {meet = true})) --> 0 2`,
		Run: func(c *kit.Call) (any, error) {
			g := placedGraph(c.Arg("self"))
			if c.Bool("meet") {
				if c.Has("vectors") {
					c.Fail("give vectors or meet, not both")
				}
				points, counts, err := g.Points().MeetingPoints(c.Context(), c.Int("degree"))
				c.Check(err)
				return kit.Results{graph.Deferred(points), counts}, nil
			}
			var steps *geom.Set
			var err error
			if c.Has("vectors") {
				steps = pointsOf(c.Arg("vectors"))
			} else if steps, err = g.UnitVectors(c.Context()); err != nil {
				return nil, err
			}
			points, counts, err := g.Nearby(c.Context(), steps, c.Int("degree"))
			c.Check(err)
			return kit.Results{graph.Deferred(points), counts}, nil
		},
	})
}

func indexLists(lists [][]int32) [][]int {
	converted := make([][]int, len(lists))
	for i, list := range lists {
		converted[i] = kit.Indices(list)
	}
	return converted
}
