//go:build unix

package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/textio"
)

const (
	trimRounds = 20
	peerTries  = 4 // runs of glucose in a round
	peerPasses = 5 // of drat-trim
)

const trimScript = `
local F4 = coloring.encode(shapes.G2167(), 4)
local F4plus = coloring.encode(F4:graph(), 4, {blocked = coloring.patterns(F4, (experiment.contacts()))})
print(os.clock(), trim.size((trim.plain(F4plus, {rounds = %d}))))`

// trim runs the paper's TrimFormulaPlain on F4+. The peers are handed the formula, so the
// time in which we derive it stands apart.
func (b *bench) trim() error {
	out := newColumns()
	fmt.Fprintln(out, "trim\tmaking F4+\tspindle\tglucose and drat-trim\tpeers / ours")
	withPeers := len(onPath([]string{"glucose"}, []string{"drat-trim"})) == 2
	var ratios []float64
	for seed := 1; seed <= b.seeds; seed++ {
		var ours, peers usage
		output, _, err := ours.execute([]string{
			b.spindle, "--jobs", "1", "--seed", strconv.Itoa(seed), "-e", fmt.Sprintf(trimScript, trimRounds),
		}, 0)
		if err != nil {
			return err
		}
		var making float64
		var size int
		if _, err := fmt.Sscan(string(output), &making, &size); err != nil {
			return fmt.Errorf("unexpected output %q: %w", output, err)
		}
		trimming := ours.cpu.Seconds() - making
		fmt.Fprintf(out, "seed %d\t%.1f s\t%d vertices %.1f s %d MB", seed, making, size, trimming, ours.megabytes)
		if withPeers {
			size, err := b.trimWithPeers(&peers, seed)
			if err != nil {
				return err
			}
			ratios = append(ratios, peers.cpu.Seconds()/trimming)
			fmt.Fprintf(out, "\t%d vertices %.1f s %d MB\t%.1f", size, peers.cpu.Seconds(),
				peers.megabytes, ratios[len(ratios)-1])
		}
		fmt.Fprintln(out)
	}
	if withPeers {
		fmt.Fprintf(out, "geometric mean of the ratios: %.1f\n", geometricMean(ratios))
	}
	fmt.Fprintln(out)
	return out.Flush()
}

// trimWithPeers returns the fewest vertices of any round. Only the peers' own time is counted.
func (b *bench) trimWithPeers(took *usage, seed int) (fewest int, err error) {
	whole, err := b.readPublished("derived/F4plus.cnf")
	if err != nil {
		return 0, err
	}
	f, fewest := whole, math.MaxInt
	for round := range trimRounds {
		formula := b.temporary("round.cnf")
		if err := textio.WriteFile(formula, f.Write); err != nil {
			return 0, err
		}
		proof, err := b.shortestProof(took, formula, (seed*trimRounds+round)*peerTries)
		if err != nil {
			return 0, err
		}
		for pass := range peerPasses {
			core, lemmas := b.temporary(fmt.Sprint("core", pass)), b.temporary(fmt.Sprint("lemmas", pass))
			command := []string{"drat-trim", formula, proof, "-c", core, "-l", lemmas}
			if _, _, err := took.execute(command, 0); err != nil {
				return 0, err
			}
			formula, proof = core, lemmas
		}
		core, err := readFormula(formula)
		if err != nil {
			return 0, err
		}
		vertices := coloredVertices(core)
		f, fewest = induced(whole, vertices), min(fewest, len(vertices))
	}
	return fewest, nil
}

func (b *bench) shortestProof(took *usage, formula string, firstSeed int) (shortest string, err error) {
	least := int64(math.MaxInt64)
	for try := range peerTries {
		path := b.temporary(fmt.Sprint("proof", try))
		glucose := []string{
			"glucose", "-verb=0", "-rnd-init", fmt.Sprint("-rnd-seed=", firstSeed+try),
			"-certified", "-certified-output=" + path, formula,
		}
		if _, _, err := took.execute(glucose, unsatisfiable); err != nil {
			return "", err
		}
		info, err := os.Stat(path)
		if err != nil {
			return "", err
		}
		if info.Size() < least {
			shortest, least = path, info.Size()
		}
	}
	return shortest, nil
}

func vertexOf(l cnf.Lit) int { return (l.Var() - 1) / 4 }

// coloredVertices returns the vertices to which some clause gives a color.
func coloredVertices(f *cnf.Formula) map[int]bool {
	vertices := map[int]bool{}
	for i := range f.Len() {
		if l := f.Clause(i)[0]; l > 0 {
			vertices[vertexOf(l)] = true
		}
	}
	return vertices
}

// induced puts back every clause that speaks only of these vertices.
func induced(whole *cnf.Formula, vertices map[int]bool) *cnf.Formula {
	var kept []int32
	for i := range whole.Len() {
		if !slices.ContainsFunc(whole.Clause(i), func(l cnf.Lit) bool { return !vertices[vertexOf(l)] }) {
			kept = append(kept, int32(i))
		}
	}
	return whole.Subset(kept)
}
