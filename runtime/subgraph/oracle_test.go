package subgraph

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/coloringtest"
	"github.com/spindle-udg/spindle/internal/testkit/published"
	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/sat"
)

// randomOracle groups most vertices of a random problem, alone or in pairs.
func randomOracle(seed uint64) (o *Oracle, all []int32, colorable func(set []int32) bool) {
	random := rand.New(rand.NewPCG(seed, 1))
	p := coloringtest.RandomProblem(random, 12)
	var groups [][]int32
	for v := int32(random.IntN(2)); int(v) < p.Graph.Order(); v++ {
		if len(groups) > 0 && random.IntN(4) == 0 {
			groups[len(groups)-1] = append(groups[len(groups)-1], v)
		} else {
			all, groups = append(all, int32(len(groups))), append(groups, []int32{v})
		}
	}
	o = New(p, groups, seed)
	return o, all, func(set []int32) bool { return len(coloringtest.Colorings(p.Induced(o.Vertices(set)), 1)) > 0 }
}

func TestAnswersAgainstBruteForce(t *testing.T) {
	answers := map[sat.Status]int{}
	for seed := range uint64(300) {
		o, all, colorable := randomOracle(seed)
		random := rand.New(rand.NewPCG(seed, 2))
		for range 20 {
			set := slices.DeleteFunc(slices.Clone(all), func(int32) bool { return random.IntN(10) == 0 })
			dropped := int32(random.IntN(len(all)+1) - 1)
			rest := slices.DeleteFunc(slices.Clone(set), func(g int32) bool { return g == dropped })
			status, core := o.Test(t.Context(), set, dropped, 0)
			if answers[status]++; colorable(rest) != (status == sat.Satisfiable) {
				t.Fatalf("seed %d: %v for %v", seed, status, rest)
			}
			outside := slices.ContainsFunc(core, func(g int32) bool { return !slices.Contains(rest, g) })
			if status == sat.Unsatisfiable && (outside || colorable(core)) {
				t.Fatalf("seed %d: %v is no core of %v", seed, core, rest)
			}
		}
	}
	if answers[sat.Satisfiable] < 1000 || answers[sat.Unsatisfiable] < 1000 {
		t.Errorf("lopsided answers: %v", answers)
	}
}

func TestLightenFindsTheSmallest(t *testing.T) {
	tested := 0
	for seed := range uint64(120) {
		o, all, colorable := randomOracle(seed)
		if colorable(all) {
			continue
		}
		tested++
		best, settled := o.Lighten(t.Context(), all, nil, nil, Budget{Witnesses: 5000})
		if !settled || colorable(best) {
			t.Fatalf("seed %d: settled = %v with %v", seed, settled, best)
		}
		for mask := range 1 << len(all) {
			set := slices.DeleteFunc(slices.Clone(all), func(g int32) bool { return mask>>g&1 == 0 })
			if len(o.Vertices(set)) < len(o.Vertices(best)) && !colorable(set) {
				t.Fatalf("seed %d: %v is smaller than %v", seed, set, best)
			}
		}
	}
	if tested < 40 {
		t.Errorf("only %d problems were uncolorable", tested)
	}
}

// The solver alone needs many seconds for such a question.
func TestWalkersAnswerWhereTheSolverIsSlow(t *testing.T) {
	file, err := os.Open(published.Path(t, "deneve/G440.k21"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	g, err := graph.Read(t.Context(), file.Name(), file, nil)
	if err != nil {
		t.Fatal(err)
	}
	var groups [][]int32
	var all []int32
	for v := range int32(g.Order()) {
		groups, all = append(groups, []int32{v}), append(all, v)
	}
	o := New(coloring.NewProblem(g, 4), groups, 1)
	for _, v := range []int32{0, 100, 200} {
		if status, _ := o.Test(t.Context(), all, v, 2*conflictsBeforeWalkers); status != sat.Satisfiable {
			t.Errorf("without vertex %d: %v", v, status)
		}
	}
}
