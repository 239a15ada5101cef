package bindings

import (
	"slices"
	"strings"

	"github.com/spindle-udg/spindle/internal/host/kit"
)

func init() {
	kit.Register(kit.Func{
		Name: "coloring.forced_pairs",
		Params: []string{
			"G: Graph|Formula -- a formula from coloring.encode brings its own colors and constraints",
			"colors?: integer(1..64)",
		},
		Options: append([]string{"among: Graph|Vertex[] -- only pairs of these; at most 20,000 vertices"},
			constraintOptions...),
		Returns: "integer[][], integer[][]",
		Doc: "Lists the pairs {u, v} that are alike in every coloring, and those that always differ without being " +
			"adjacent. Both lists are sorted, with u < v. If there is no coloring, that is an error. " +
			"The answer rests on the solver, without a checked proof.",
		Example: `local same, different = coloring.forced_pairs(shapes.hexagon(1), 3)
print(#same, #different, unpack(same[1])) --> 6 3 2 4
print(#coloring.forced_pairs(shapes.hexagon(1), 4, {same = {{2, 5}}})) --> 1`,
		Run: forcedPairs,
	})
}

// formulaOrGraph reads G as a formula, or encodes it with the colors and the constraintOptions.
func formulaOrGraph(c *kit.Call) *formula {
	if isGraph(c.Arg("G")) {
		if !c.Has("colors") {
			c.Fail("a graph needs the number of colors")
		}
		f, err := encodeGraph(c)
		c.Check(err)
		return f
	}
	for _, option := range append([]string{"colors:"}, constraintOptions...) {
		name, _, _ := strings.Cut(option, ":")
		if given := c.Has(name); given && (name != "at_most_one" || c.Bool(name)) {
			c.Fail("a formula has its own colors and constraints, so '%s' belongs in coloring.encode", name)
		}
	}
	problemOf(c.Arg("G"))
	return kit.Get[*formula](c, "G")
}

func forcedPairs(c *kit.Call) (any, error) {
	f := formulaOrGraph(c)
	present := f.problem.Vertices(f.clauses) // fewer than all, for a core
	among := present
	if c.Has("among") {
		among = verticesOf(f.problem.Graph, c.Arg("among"))
	}
	places := make([]int32, len(among))
	for i, v := range among {
		place, found := slices.BinarySearch(present, v)
		if !found {
			c.Arg("among").Fail("vertex %d is no longer in the formula", v+1)
		}
		places[i] = int32(place)
	}
	same, different, err := f.problem.Induced(present).ForcedPairs(c.Context(), places)
	numbered := func(pairs [][2]int32) [][]int32 {
		lists := make([][]int32, len(pairs))
		for i, pair := range pairs {
			lists[i] = []int32{present[pair[0]] + 1, present[pair[1]] + 1}
		}
		return lists
	}
	return kit.Results{numbered(same), numbered(different)}, err
}
