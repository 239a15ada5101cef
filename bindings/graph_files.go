package bindings

import (
	"io"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/graph"
)

const relaxedOption = "relaxed: boolean = false -- read DIMACS even if the numbers in its header are wrong"

func init() {
	kit.Register(kit.Func{
		Name:    "graph.read",
		Params:  []string{"path: string -- FILE#N is the Nth graph of a graph6 or sparse6 file"},
		Options: []string{relaxedOption},
		Returns: "Graph",
		Doc: "Reads a graph in the format that the content shows: a list or table of points, .k21, .cvtx, DIMACS, " +
			"an edge list, graph6, sparse6, GraphML or JSON, compressed or not. " +
			"A file without coordinates gives an abstract graph.",
		Example: `shapes.moser():write("moser.vtx")
print(graph.read("moser.vtx") == shapes.moser()) --> true`,
		Run: func(c *kit.Call) (any, error) {
			path, pick := c.Files.Numbered(c.String("path"))
			file, err := c.Files.Open(path)
			if err != nil {
				return nil, err
			}
			defer file.Close()
			options := graph.ReadOptions{Relaxed: c.Bool("relaxed"), Pick: pick, Warn: c.Warn}
			return graph.ReadWith(c.Context(), path, file, options)
		},
	}, kit.Func{
		Name:   "graph.read_all",
		Params: []string{"path: string"},
		Options: []string{
			"first: integer(1..) = 1 -- the number of the first graph to read",
			"count?: integer(1..) -- read at most so many",
			relaxedOption,
		},
		Returns: "Graph[]",
		Doc:     "Reads the graphs of a graph6 or sparse6 file. A file of another format gives a list of one.",
		Example: `local file = io.open("two.g6", "w")
file:write("Bw\nBg\n")
file:close()
print(graph.read_all("two.g6")[2]) --> abstract graph with 3 vertices and 2 edges`,
		Run: func(c *kit.Call) (any, error) {
			file, err := c.Files.Open(c.String("path"))
			if err != nil {
				return nil, err
			}
			defer file.Close()
			options := graph.ReadOptions{Relaxed: c.Bool("relaxed"), Pick: c.Int("first"), Warn: c.Warn}
			return graph.ReadAll(c.Context(), c.String("path"), file, c.Int("count"), options)
		},
	}, kit.Func{
		Name:   "Graph:write",
		Params: []string{"path: string"},
		Doc: "Writes the graph in the format that the name ends in. Exact points go to .vtx, .csv or .k21, " +
			"edges to .edge, .col, .g6 or .s6, and both to .json. A further .gz, .xz, .zst or .zip compresses. " +
			"Only .json holds points with other distances or with omitted pairs.",
		Example: `shapes.moser():write("moser.edge")
print(graph.read("moser.edge")) --> abstract graph with 7 vertices and 11 edges`,
		Run: func(c *kit.Call) (any, error) {
			g, path := deferredGraph(c.Arg("self")), c.String("path")
			return nil, c.Files.WriteFile(path, func(w io.Writer) error { return g.WriteContext(c.Context(), path, w) })
		},
	})
}
