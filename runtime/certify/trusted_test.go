package certify

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/sat"
)

// These checks guard against faults of other packages, so no file can reach them: they are called directly.

func TestUnitEdgesAreMeasuredAgain(t *testing.T) {
	g := fromPoints(t, "{0, 0}\n{1, 0}\n{2, 0}\n{1 + 1/10^30, 0}")
	must(t, checkLengths(t.Context(), g, [][2]int32{{0, 1}, {1, 2}}))
	for _, edge := range [][2]int32{{0, 2}, {0, 3}} {
		if checkLengths(t.Context(), g, [][2]int32{{0, 1}, edge}) == nil {
			t.Errorf("%v passes", edge)
		}
	}
}

// withFalseEdge is a graph whose edge finder went wrong. A graph hands out its own list of neighbors.
func withFalseEdge(t *testing.T) *graph.Graph {
	g := fromPoints(t, "{0, 0}\n{1, 0}\n{5, 0}\n{6, 0}")
	for v, wrong := range []int32{2, 3, 0, 1} {
		g.Neighbors(v)[0] = wrong
	}
	return g
}

func TestFaultOfTheEdgeFinderIsCaught(t *testing.T) {
	if _, err := Certify(t.Context(), withFalseEdge(t), Options{}); err == nil ||
		!strings.Contains(err.Error(), "length 1") {
		t.Errorf("Certify: got %v", err)
	}
	r := &rechecking{result: Certificate{Graph: withFalseEdge(t)}}
	if err := r.lengths(t.Context()); err == nil {
		t.Error("a recheck passes")
	}
}

func TestWitnessesAreChecked(t *testing.T) {
	c := &Certificate{Graph: fromEdges(t, 3, [2]int32{0, 1}, [2]int32{1, 2}, [2]int32{0, 2}), ChromaticNumber: 3}
	c.witnesses = []coloring.Coloring{{-1, 0, 1}, {0, -1, 1}, {0, 1, -1}}
	must(t, c.checkWitnesses(t.Context()))
	if c.witnesses[2][0] = 1; c.checkWitnesses(t.Context()) == nil {
		t.Error("an improper coloring passes")
	}
}

func TestVerdictNeedsAProofAndAColoring(t *testing.T) {
	edge := fromEdges(t, 2, [2]int32{0, 1})
	for i, test := range []struct {
		refuted  int
		coloring coloring.Coloring
		holds    bool
	}{{1, coloring.Coloring{0, 1}, true}, {0, coloring.Coloring{0, 1}, false}, {1, coloring.Coloring{1, 1}, false}} {
		e := &evidence{refuted: map[claim]*refuted{{edge, test.refuted}: {}}}
		found := coloring.Chromatic{
			Colors: 2, Coloring: test.coloring, Fewer: coloring.Answer{Status: sat.Unsatisfiable},
		}
		if _, err := (&Certificate{Graph: edge}).conclude(found, e); (err == nil) != test.holds {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}

func TestOnlyCheckedRefutationsAreEvidence(t *testing.T) {
	cycle := fromEdges(t, 5, [2]int32{0, 1}, [2]int32{1, 2}, [2]int32{2, 3}, [2]int32{3, 4}, [2]int32{4, 0})
	triangle := fromEdges(t, 3, [2]int32{0, 1}, [2]int32{1, 2}, [2]int32{0, 2})
	apart := &coloring.Part{Graph: triangle, Vertices: []int32{0, 2, 1}}
	merged := &coloring.Part{Graph: triangle, Vertices: []int32{0, 3, 4}}
	p := &coloring.Problem{Graph: cycle, Colors: 2}
	nothing := func(coloring.Lemmas) error { return nil }
	for _, keep := range []bool{false, true} {
		e := &evidence{main: cycle, refuted: map[claim]*refuted{}}
		if keep {
			e.draft = &draft{path: t.TempDir()}
		}
		sides := func(merged *coloring.Part) coloring.Refutation {
			return coloring.Refutation{
				Problem: p, Cases: &coloring.Cases{Pair: [2]int32{0, 2}, Apart: apart, Merged: merged},
			}
		}
		refuse := func(r coloring.Refutation) {
			t.Helper()
			if e.check(t.Context(), r) == nil || e.refuted[claim{r.Problem.Graph, 2}] != nil {
				t.Errorf("%+v passes", r)
			}
		}
		refuse(sides(merged))
		refuse(coloring.Refutation{Problem: p, Replay: nothing})
		refuse(coloring.Refutation{Problem: p, Replay: nothing, Extra: [][]int32{{1}}})
		refuse(coloring.Refutation{Problem: &coloring.Problem{Graph: triangle, Colors: 2}, Replay: nothing})
		// The clause that would end the proof is only what the search says of its cubes.
		refuse(coloring.Refutation{
			Problem: p, Extra: [][]int32{{}}, Cases: &coloring.Cases{Split: &coloring.Split{Cubes: [][]int32{{1}}}},
			Replay: func(out coloring.Lemmas) error { return out.Add(99, nil, []int64{16}) },
		})
		mirrored := &coloring.Split{Mirrored: [][]int32{{}}}
		refuse(coloring.Refutation{
			Problem: p, Cases: &coloring.Cases{Split: mirrored},
			Replay: func(out coloring.Lemmas) error { return p.ProveCover(mirrored.Mirrored, out) },
		})
		cube := coloring.Refutation{Problem: p, Extra: [][]int32{{1}}}
		cube.Replay = func(out coloring.Lemmas) error { return p.ProveCube(t.Context(), []int32{1}, out) }
		if must(t, e.check(t.Context(), cube)); len(e.refuted) > 0 {
			t.Error("one cube counts as the whole")
		}
		e.refuted[claim{triangle, 2}] = &refuted{folder: t.TempDir()}
		refuse(sides(nil))
		refuse(sides(&coloring.Part{Graph: triangle}))
		refuse(sides(&coloring.Part{Graph: triangle, Vertices: []int32{0, 1, 3}}))
		if !keep {
			must(t, e.check(t.Context(), sides(merged)))
		}
	}
}

func TestSymmetriesDoNotMixWithFixedColors(t *testing.T) {
	p := &coloring.Problem{Graph: fromEdges(t, 1), Colors: 2}
	split := &coloring.Split{Mirrored: [][]int32{{2}}, Order: []int32{0}, Symmetries: [][]int32{{0}}}
	must(t, checkSplit(p, split))
	if p.Fixed = []coloring.Assignment{{Vertex: 0, Color: 1}}; checkSplit(p, split) == nil {
		t.Error("it passes")
	}
}

// Whatever cube is accepted as mirrored, the smallest coloring must lie outside it.
func TestMirroringSparesTheSmallestColoring(t *testing.T) {
	const order, colors = 6, 3
	random, accepted := rand.New(rand.NewPCG(5, 5)), 0
	for range 3000 {
		var edges [][2]int32
		for step := int32(1); step <= 3; step++ {
			for v, present := int32(0), random.IntN(2) == 0; present && v < order; v++ {
				edges = append(edges, [2]int32{v, (v + step) % order})
			}
		}
		g, split, turn := fromEdges(t, order,
			edges...), &coloring.Split{Symmetries: [][]int32{nil}}, random.Int32N(order)
		var cube, smallest []int32
		var chosen []int
		for v := range int32(order) {
			split.Order, split.Symmetries[0] = append(split.Order, v), append(split.Symmetries[0], (v+turn)%order)
			for color := range colors {
				clash := false
				for u, other := range chosen {
					clash = clash || other == color && g.Adjacent(u, int(v))
				}
				if len(chosen) == int(v) && !clash && colorable(g, colors, -1, append(chosen, color)...) {
					chosen, smallest = append(chosen, color), append(smallest, v*colors+int32(color)+1)
				}
			}
		}
		inside := smallest != nil
		for v := range int32(order) {
			if variable := v*colors + 1 + random.Int32N(colors); random.IntN(4) > 0 && smallest != nil {
				if random.IntN(5) > 0 {
					variable = smallest[v]
				}
				cube, inside = append(cube, variable), inside && variable == smallest[v]
			}
		}
		if split.Mirrored = [][]int32{cube}; checkSplit(&coloring.Problem{Graph: g, Colors: colors}, split) == nil {
			if accepted++; inside {
				t.Fatalf("%v, turned by %d: %v is mirrored", edges, turn, cube)
			}
		}
	}
	if accepted < 100 {
		t.Fatalf("only %d cubes were mirrored", accepted)
	}
}

func TestFailedCheckOfOneCubeIsNotLost(t *testing.T) {
	for bad := range 5 {
		err := (&rechecking{}).forEach(t.Context(), 5, func(_ context.Context, i int) error {
			if i == bad {
				return errUnfinished
			}
			return nil
		})
		if err == nil {
			t.Errorf("cube %d passes", bad)
		}
	}
}

func TestUncoloredVertexDecidesNothing(t *testing.T) {
	// Vertex 0 has the color of its image for all that is known, and then the image of vertex 1 would be smaller.
	if lowers([]int32{2, 3, 0, 1}, []int32{0, 1}, map[int32]int{1: 1, 2: 0, 3: 0}) {
		t.Error("it is lowered")
	}
}

func TestCriticalityIsNotClaimedLightly(t *testing.T) {
	withSpare := fromEdges(t, 3, [2]int32{0, 1})
	if c, err := Certify(t.Context(), withSpare, Options{Critical: true}); err != nil || c.Critical || c.Spare != 2 {
		t.Errorf("got %+v, %v", c, err)
	}
	lost := func(context.Context, string, []byte, [][]byte, func(int, []byte) error) error { return io.EOF }
	_, err := Certify(t.Context(), withSpare, Options{Critical: true, Search: coloring.Options{Map: lost}})
	if !errors.Is(err, io.EOF) {
		t.Errorf("lost tasks give %v", err)
	}
}

func TestUnwrittenCertificateIsAnError(t *testing.T) {
	folder := copyFixture(t)
	path := filepath.Join(folder, dratFile)
	must(t, errors.Join(os.Remove(path), os.MkdirAll(filepath.Join(path, "in the way"), 0o700)))
	if _, err := Certify(t.Context(), fromEdges(t, 1), Options{Folder: folder}); err == nil {
		t.Error("it passes")
	}
}

func TestFalseCliqueProvesNothing(t *testing.T) {
	p := &coloring.Problem{Graph: fromEdges(t, 2), Colors: 2, Clique: []int32{0, 1}}
	r := coloring.Refutation{Problem: p, Extra: [][]int32{{}}}
	r.Replay = func(out coloring.Lemmas) error { return out.Add(9, nil, []int64{1}) }
	if err := Check(t.Context(), r); err == nil || !strings.Contains(err.Error(), "not adjacent") {
		t.Errorf("got %v", err)
	}
}

func TestPrintedProofEndsWithTheEmptyClause(t *testing.T) {
	twice := func(out coloring.Lemmas) error {
		return errors.Join(out.Add(2, nil, []int64{1}), out.Add(3, nil, []int64{1}), out.Delete([]int64{2}))
	}
	var printed strings.Builder
	if err := checkProof(t.Context(), 1, [][]int32{{}}, twice, &printed, nil); err != nil ||
		printed.String() != "2 0 1 0\n" {
		t.Errorf("got %q, %v", printed.String(), err)
	}
	_, closed := io.Pipe()
	must(t, closed.Close())
	err := checkProof(t.Context(), 1, [][]int32{{}}, twice, closed, nil)
	if !errors.Is(err, io.ErrClosedPipe) || strings.Contains(err.Error(), "does not check") {
		t.Errorf("a failure to write gives %v", err)
	}
}
