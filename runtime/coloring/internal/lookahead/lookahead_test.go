package lookahead

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// randomQuestion hides a random graph on some vertices among isolated ones, so
// that its vertices lie in all words of the bitsets.
func randomQuestion(random *rand.Rand, order, used, edges, colors int) Question {
	q := Question{Neighbors: make([][]int32, order), Colors: colors}
	places := append([]int{order - 1}, random.Perm(order - 1)[:used-1]...)
	for range edges {
		u, v := int32(places[random.IntN(used)]), int32(places[random.IntN(used)])
		if u != v && !slices.Contains(q.Neighbors[u], v) {
			q.Neighbors[u], q.Neighbors[v] = append(q.Neighbors[u], v), append(q.Neighbors[v], u)
		}
	}
	for _, list := range q.Neighbors {
		slices.Sort(list)
	}
	q.Units = []int32{int32(places[0]*colors + 1)}
	return q
}

func hardQuestion() Question { return randomQuestion(rand.New(rand.NewPCG(1, 1)), 130, 130, 640, 4) }

func TestVectorsChangeNothing(t *testing.T) {
	if !hasVectors {
		t.Skip("this machine or build has no AVX-512")
	}
	random, refuted, colored := rand.New(rand.NewPCG(2, 2)), 0, 0
	for _, order := range []int{60, 64, 65, 511, 512, 513, 1024, 1025, 1600} {
		for _, edges := range []int{240, 270, 300, 330} {
			q := randomQuestion(random, order, 60, edges, 4)
			fast, plain := newEngine(q, true), newEngine(q, false)
			got, want := fast.Search(t.Context(), nil, 0, true), plain.Search(t.Context(), nil, 0, true)
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("%d vertices, %d edges: the searches differ, with %d and %d nodes",
					order, edges, got.Nodes, want.Nodes)
			}
			fastCubes, _, _ := fast.Split(t.Context(), [][]int32{nil}, 8)
			plainCubes, _, _ := plain.Split(t.Context(), [][]int32{nil}, 8)
			if !reflect.DeepEqual(fastCubes, plainCubes) {
				t.Fatalf("%d vertices, %d edges: the cubes differ", order, edges)
			}
			if got.Refuted {
				refuted++
				var proofs [2]transcript
				for i := range proofs {
					if err := newProver(q, i == 0).Prove(t.Context(), got.Trace, nil, &proofs[i]); err != nil {
						t.Fatal(err)
					}
				}
				if !slices.Equal(proofs[0], proofs[1]) {
					t.Fatalf("%d vertices, %d edges: the proofs differ", order, edges)
				}
			} else {
				colored++
			}
		}
	}
	if refuted < 5 || colored < 5 {
		t.Fatalf("the sample is one-sided: %d refuted, %d colored", refuted, colored)
	}
}

func TestSearchDoesNotDependOnEarlierOnes(t *testing.T) {
	used := New(hardQuestion())
	used.Estimate(t.Context(), 8, 1e9, 1)
	if !reflect.DeepEqual(used.Search(t.Context(), nil, 0, true),
		New(hardQuestion()).Search(t.Context(), nil, 0, true)) {
		t.Fatal("the searches differ")
	}
}

func TestEstimateIsNear(t *testing.T) {
	e := New(hardQuestion())
	outcome := e.Search(t.Context(), nil, 0, false)
	estimate, _ := e.Estimate(t.Context(), 64, 1e9, 1)
	if nodes := float64(outcome.Nodes); !outcome.Refuted || nodes < 500 || estimate < nodes/2 || estimate > 2*nodes {
		t.Fatalf("estimated %.0f nodes for %d; refuted: %v", estimate, outcome.Nodes, outcome.Refuted)
	}
}

func TestStoppingIsNoAnswer(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	e := New(hardQuestion())
	for _, outcome := range []Outcome{e.Search(t.Context(), nil, 10, true), e.Search(cancelled, nil, 0, true)} {
		if outcome.Refuted || outcome.Coloring != nil || outcome.Nodes > 10 {
			t.Errorf("got %+v", outcome)
		}
	}
}

type transcript []string

func (t *transcript) Delete(ids []int64) error { return t.Add(0, nil, ids) }
func (t *transcript) Add(id int64, literals []int32, hints []int64) error {
	*t = append(*t, fmt.Sprint(id, literals, hints))
	return nil
}

type lastLemma struct{ size int }

func (l *lastLemma) Delete([]int64) error { return nil }
func (l *lastLemma) Add(_ int64, literals []int32, _ []int64) error {
	l.size = len(literals)
	return nil
}

func TestProverRefusesWhatIsNoRefutation(t *testing.T) {
	q := hardQuestion()
	prover, last := NewProver(q), &lastLemma{-1}
	trace := New(q).Search(t.Context(), nil, 0, true).Trace
	if err := prover.Prove(t.Context(), trace, nil, last); err != nil || last.size != 0 {
		t.Fatalf("the whole trace gives %v, and a last lemma of size %d", err, last.size)
	}
	bad := []Trace{nil, trace[:len(trace)/2], Trace{}.with(stepFailed, 1<<20, 0)}
	for _, kind := range []int{stepFailed, stepCommon} {
		var claims Trace
		for color := range 4 {
			claims = claims.with(kind, color, 1)
		}
		bad = append(bad, claims)
	}
	for i, trace := range bad {
		if err := prover.Prove(t.Context(), trace, nil, last); !errors.Is(err, errBadTrace) {
			t.Errorf("trace %d gives %v", i, err)
		}
	}
}

func BenchmarkNode(b *testing.B) {
	q := randomQuestion(rand.New(rand.NewPCG(3, 3)), 440, 440, 2100, 4)
	for name, vectorize := range map[string]bool{"portable": false, "native": hasVectors} {
		b.Run(name, func(b *testing.B) { newEngine(q, vectorize).Search(b.Context(), nil, int64(b.N), false) })
	}
}
