package graph

import (
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
)

func pentagonSum(t *testing.T, distances string) *Graph {
	corner := must(exact.Parse("1/(zeta(5) - 1)"))
	turn := must(geom.Rotation(must(exact.RootOfUnity(1, 5)), exact.Number{}))
	sum := must(must(geom.NewSet(corner).Closure(t.Context(), turn)).Power(t.Context(), 3))
	return must(Deferred(sum).WithDistances(must(ParseDistances(distances))...))
}

// measured finds the pairs at the graph's distances by trying them all.
func measured(g *Graph) (pairs [][2]int32) {
	for u := range g.Order() {
		for v := u + 1; v < g.Order(); v++ {
			square := must(must(g.Point(u).Sub(g.Point(v))).AbsSquared())
			if slices.ContainsFunc(g.Distances(), func(d exact.Number) bool { return must(d.Mul(d)).Equal(square) }) {
				pairs = append(pairs, [2]int32{int32(u), int32(v)})
			}
		}
	}
	return pairs
}

func TestEdgesAreThePairsAtTheDistancesLessTheOmitted(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(3, 3))
	for _, distances := range []string{"1", "(1+sqrt(5))/2, 1, 1", "2", "{2 sin(2 pi/5), sqrt(7), (sqrt(5)-1)/2}"} {
		whole := pentagonSum(t, distances)
		if whole.EdgeCount() < 2 || !slices.Equal(whole.Edges(), measured(whole)) {
			t.Fatalf("%s: got %v", distances, whole.Edges())
		}
		var kept []int32
		for _, v := range random.Perm(whole.Order())[:30] {
			kept = append(kept, int32(v))
		}
		thinned := must(whole.WithoutEdges(ctx, whole.Edges()[:whole.EdgeCount()/2]))
		sent := must(Unmarshal(must(thinned.MarshalBinary())))
		early := sent.Induced(kept) // before its edges are found
		var file strings.Builder
		if err := thinned.Write("g.json", &file); err != nil {
			t.Fatal(err)
		}
		read := must(Read(ctx, "g.json", strings.NewReader(file.String()), func(warning string) { t.Error(warning) }))
		turned := must(thinned.Map(ctx, geom.Translation(exact.Int(1))))
		for i, g := range []*Graph{thinned, sent, read, turned, early, thinned.Induced(kept)} {
			if both := sortedPairs(slices.Concat(g.Edges(), g.Omitted())); !slices.Equal(both, measured(g)) ||
				len(both) != g.EdgeCount()+len(g.Omitted()) || i < 4 && !slices.Equal(g.Edges(), thinned.Edges()) {
				t.Errorf("%s: graph %d is %v", distances, i, g)
			}
		}
		if !must(early.Equal(ctx, thinned.Induced(slices.Sorted(slices.Values(kept))))) ||
			must(whole.Equal(ctx, read)) {
			t.Errorf("%s: equality ignores the omitted pairs", distances)
		}
		for _, name := range []string{"g.vtx", "g.csv", "g.k21"} {
			if err := thinned.Write(name, io.Discard); err == nil || !strings.Contains(err.Error(), "use .json") {
				t.Errorf("%s: got %v", name, err)
			}
		}
	}
}

func TestGaloisMapMovesAnIrrationalDistance(t *testing.T) {
	g, m := pentagonSum(t, "(1+sqrt(5))/2"), geom.GaloisMap(must(exact.NewGalois(2, 5)))
	before := g.Edges()
	if image := must(g.Map(t.Context(), m)); slices.Equal(image.Edges(), before) ||
		!slices.Equal(image.Edges(), measured(image)) {
		t.Error("the image keeps the old edges")
	}
	if _, err := must(g.WithoutEdges(t.Context(), before[:1])).Map(t.Context(), m); err == nil {
		t.Error("omitted pairs are carried over")
	}
	if !pentagonSum(t, "1, 2, (sqrt(5)+1)/2, (sqrt(5)-1)/2").KeepsDistances(m) {
		t.Error("a map that swaps two distances is refused")
	}
}

func TestJSONOfVersion2(t *testing.T) {
	fixture := string(must(os.ReadFile("testdata/square-v2.json")))
	for _, test := range [][3]string{
		{"", "", "5 edges, 1 pair omitted, at the distances 1, sqrt(2)"},
		{"false", "true", "6 edges, at the distances"},
		{"false", "0", "f:6: \"all_pairs\" must be"},
		{`"edges"`, `"other"`, `false needs "edges"`},
		{`"points"`, `"other"`, `needs "points"`},
		{`"sqrt(2)"`, `"2"`, "f:8: vertices 1 and 4 are not at distance 1 or 2"},
		{`"sqrt(2)"`, `"1.414"`, "f:5: the distance \"1.414\": 1.414 looks rounded"},
		{`"sqrt(2)"`, `"-1"`, "f:5: a distance must be real and positive"},
		{`"sqrt(2)"`, `2`, "f:5: \"distances\" must be a list"},
		{`"1", "sqrt(2)"`, ``, "f:5: the distance"},
		{`"sqrt(2)"`, strings.Repeat(`"2", `, 64) + `"2"`, "from 1 to 64 distances"},
		{`"version": 2`, `"version": 1`, "are not at distance 1"},
	} {
		g, err := Read(t.Context(), "f", strings.NewReader(strings.Replace(fixture, test[0], test[1], 1)), nil)
		if err == nil && !strings.Contains(g.String(), test[2]) ||
			err != nil && !strings.Contains(err.Error(), test[2]) {
			t.Errorf("%s: got %v, %v", test[1], g, err)
		}
	}
}
