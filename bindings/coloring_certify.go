package bindings

import (
	"slices"

	"github.com/spindle-udg/spindle/internal/host/files"
	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/certify"
	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/exact"
)

const proofOption = "proof: boolean = true -- check a proof that fewer colors will not do"

const (
	edgeCriticalOption = "edge_critical: boolean = false -- also color G less each edge, or find an edge that can go"
	witnessesOption    = "witnesses: table -- colorings of G less one edge, which save the search for them"
)

func witnessesArg(c *kit.Call) []coloring.Coloring {
	if !c.Has("witnesses") || c.Arg("witnesses").Table().Len() == 0 {
		return nil
	}
	return startingColorings(c.Arg("witnesses"), deferredGraph(c.Arg("G")).Order(), coloring.MaxColors)
}

func init() {
	kit.Record("Certificate", "What has been established about a graph.",
		"graph: Graph",
		"unit_distance: boolean -- false for a graph without points, or with other distances",
		"distances: Number[] -- the lengths of the edges; none for a graph without points",
		"omitted_pairs: integer -- how many pairs at those distances are no edges",
		"proved: boolean -- whether this call checked a proof that fewer colors will not do",
		"chromatic_number?: integer -- nil from a recheck that did not prove it; with proof = false, the engine's word",
		"at_most: integer -- the colors of the checked coloring",
		"coloring: integer[]",
		"proof: 'kept'|'dropped'|'none' -- of the lower bound: the folder can show it, it was not kept, or never made",
		"engine: string -- that refuted one color less",
		"cubes: integer -- into which it split that question, or 0",
		"critical?: boolean -- whether every vertex is needed, if that was decided",
		"removable_vertex?: integer -- one that is not",
		"edge_critical?: boolean -- whether every edge is needed, if that was decided",
		"removable_edge?: integer[] -- one that is not")
	kit.Register(kit.Func{
		Name:    "coloring.chromatic_number",
		Params:  []string{"G: Graph"},
		Options: slices.Concat(engineOptions, []string{proofOption}),
		Returns: "integer",
		Doc: "Returns the least number of colors that G needs. " +
			"If the engine or the budget cannot decide, that is an error.",
		Example: `print(coloring.chromatic_number(shapes.hexagon(1))) --> 3`,
		Run: func(c *kit.Call) (any, error) {
			return certifyGraph(c, certify.Options{}).ChromaticNumber, nil
		},
	}, kit.Func{
		Name:   "coloring.certify",
		Params: []string{"G: Graph", "folder?: string -- receives the certificate, in place of an earlier one"},
		Options: slices.Concat(engineOptions, []string{proofOption,
			"critical: boolean = false -- also color G less each vertex, or find a vertex that can go",
			edgeCriticalOption, witnessesOption}),
		Returns: "Certificate",
		Doc: "Establishes the chromatic number with a checked coloring and a checked proof, " +
			"as `spindle verify` does.",
		Example: `local found = coloring.certify(shapes.hexagon(1), "wheel", {critical = true})
print(found.chromatic_number, found.proof, found.critical) --> 3 kept false`,
		Run: func(c *kit.Call) (any, error) {
			options := certify.Options{
				Critical: c.Bool("critical"), EdgeCritical: c.Bool("edge_critical"), Witnesses: witnessesArg(c),
			}
			if c.Has("folder") {
				options.Folder = resolveFolder(c, files.Write)
			}
			return certificateTable(certifyGraph(c, options)), nil
		},
	}, kit.Func{
		Name:    "coloring.recheck",
		Params:  []string{"folder: string"},
		Returns: "Certificate",
		Doc: "Checks a certificate, and raises an error that names the first fault. If the folder has no proof, " +
			"the result is not `proved`, and has no `chromatic_number`. " +
			"A hard graph's proof is made again from its cubes.",
		Example: `coloring.certify(shapes.hexagon(1), "wheel")
local found = coloring.recheck "wheel"
print(#found.graph, found.chromatic_number, found.proof) --> 7 3 kept`,
		Run: func(c *kit.Call) (any, error) {
			options := certify.RecheckOptions{Workers: c.Workers, Progress: c.Progress.Report}
			certificate, err := certify.RecheckWith(c.Context(), resolveFolder(c, files.Read), options)
			c.Check(err)
			table := certificateTable(certificate)
			if !certificate.Proved && certificate.ChromaticNumber > 0 {
				delete(table, "chromatic_number")
			}
			return table, nil
		},
	})
}

func resolveFolder(c *kit.Call, mode files.Mode) string {
	if c.String("folder") == "" {
		c.Arg("folder").Fail("expected the name of a folder")
	}
	folder, err := c.Files.Resolve(c.String("folder"), mode)
	c.Check(err)
	return folder
}

func certifyGraph(c *kit.Call, options certify.Options) *certify.Certificate {
	options.Search, options.NoProof = searchOptions(c), !c.Bool("proof")
	certificate, err := certify.Certify(c.Context(), connectedGraph(c, "G"), options)
	c.Check(err)
	return certificate
}

func certificateTable(c *certify.Certificate) kit.Table {
	table := kit.Table{
		"graph": c.Graph, "unit_distance": c.Graph.IsUnitDistance(), "chromatic_number": c.ChromaticNumber,
		"distances": append([]exact.Number{}, c.Graph.Distances()...), "omitted_pairs": len(c.Graph.Omitted()),
		"proved": c.Proved, "at_most": c.ChromaticNumber,
		"coloring": kit.Indices(c.Coloring), "proof": string(c.Proof), "engine": string(c.Engine), "cubes": c.Cubes,
	}
	if c.Critical {
		table["critical"] = true
	} else if c.Spare >= 0 {
		table["critical"], table["removable_vertex"] = false, c.Spare+1
	}
	if c.EdgeCritical {
		table["edge_critical"] = true
	} else if c.SpareEdge != nil {
		table["edge_critical"], table["removable_edge"] = false, kit.Indices(c.SpareEdge[:])
	}
	return table
}
