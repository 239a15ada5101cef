package bindings

import (
	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
)

// Constructions with a compass.
func init() {
	kit.Register(kit.Func{
		Name:    "geom.meet",
		Params:  []string{"p: Number", "q: Number"},
		Options: []string{"radii: Number[] -- the distances from p and from q; both are 1 by default"},
		Returns: "Number[]",
		Doc: "Lists the points at distance 1 from both p and q: none, one or two. " +
			"Of two, the first lies to the left of the line from p to q.",
		Example: `print(geom.meet(0, 1)[1]) --> point(1/2, sqrt(3)/2)
print(unpack(geom.meet(0, 5, {radii = {3, 4}}))) --> point(9/5, 12/5)  point(9/5, -12/5)`,
		Run: func(c *kit.Call) (any, error) {
			radii := []exact.Number{exact.Int(1), exact.Int(1)}
			if c.Has("radii") {
				radii = kit.Each(c.List("radii"), kit.As[exact.Number])
			}
			if len(radii) != 2 {
				c.Arg("radii").Fail("expected 2 radii, got %d", len(radii))
			}
			return geom.Meet(numberArg(c, "p"), numberArg(c, "q"), radii[0], radii[1])
		},
	}, kit.Func{
		Name:    "Graph:spindle",
		Params:  []string{"u: Vertex -- the center of the turn", "v: Vertex -- at least 1/2 away from u"},
		Options: []string{"by: Number -- which of the graph's distances v moves by; by default 1, or else the least"},
		Returns: "Graph",
		Doc: "Returns the graph united with its copy turned counterclockwise about u, so that v moves by 1. " +
			"If u and v are alike in every k-coloring of the graph, the result has no k-coloring.",
		Example: `local rhombus = graph.of{0, 1} + graph.of{0, geom.turn(1/6)}
print(rhombus:spindle(1, 4)) --> graph with 7 vertices and 11 edges`,
		Run: func(c *kit.Call) (any, error) {
			g := placedGraph(c.Arg("self"))
			if c.Has("by") && numberArg(c, "by").IsZero() {
				c.Arg("by").Fail("expected one of the graph's distances, got 0")
			}
			return g.Spindle(c.Context(), vertexOf(g, c.Arg("u")), vertexOf(g, c.Arg("v")), numberArg(c, "by"))
		},
	})
}
