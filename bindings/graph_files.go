package bindings

import (
	"io"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/graph"
)

func init() {
	kit.Register(kit.Func{
		Name:    "graph.read",
		Params:  []string{"path: string"},
		Returns: "Graph",
		Doc: "Reads a graph in the format that the content shows: .vtx, CSV, .k21, DIMACS, graph6, sparse6 or JSON, " +
			"compressed or not. A file without coordinates gives an abstract graph.",
		Example: `shapes.moser():write("moser.vtx")
print(graph.read("moser.vtx") == shapes.moser()) --> true`,
		Run: func(c *kit.Call) (any, error) {
			file, err := c.Files.Open(c.String("path"))
			if err != nil {
				return nil, err
			}
			defer file.Close()
			return graph.Read(c.Context(), c.String("path"), file, c.Warn)
		},
	}, kit.Func{
		Name:   "Graph:write",
		Params: []string{"path: string"},
		Doc: "Writes the graph in the format that the name ends in. Exact points go to .vtx, .csv or .k21, " +
			"edges to .edge, .col, .g6 or .s6, and both to .json. A further .gz, .xz or .zst compresses.",
		Example: `shapes.moser():write("moser.edge")
print(graph.read("moser.edge")) --> abstract graph with 7 vertices and 11 edges`,
		Run: func(c *kit.Call) (any, error) {
			g, path := deferredGraph(c.Arg("self")), c.String("path")
			return nil, c.Files.WriteFile(path, func(w io.Writer) error { return g.WriteContext(c.Context(), path, w) })
		},
	})
}
