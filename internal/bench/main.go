//go:build unix

// Bench runs Spindle beside its peers on the same inputs, and prints times, ratios and peak memory.
//
//	go run ./internal/bench [-seeds 3] [-data ../shared/data] [solve] [generated] [check]
//
// It needs cadical and minisat, and uses kissat, glucose and drat-trim if they are on PATH.
package main

import (
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/spindle-udg/spindle/internal/cnfgen"
	"github.com/spindle-udg/spindle/internal/textio"
	"github.com/spindle-udg/spindle/runtime/cnf"
)

type bench struct {
	seeds   uint64
	data    string
	scratch string
	spindle string
}

func main() {
	log.SetFlags(0)
	var b bench
	flag.Uint64Var(&b.seeds, "seeds", 3, "clause orders for each formula, or repeats of each check")
	flag.StringVar(&b.data, "data", "../shared/data", "the folder of published formulas and proofs")
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(names []string) (err error) {
	suites := map[string]func() error{"solve": b.solvePublished, "generated": b.solveGenerated, "check": b.check}
	if len(names) == 0 {
		names = []string{"solve", "generated", "check"}
	}
	if b.seeds == 0 || slices.ContainsFunc(names, func(name string) bool { return suites[name] == nil }) {
		return fmt.Errorf("expected at least one seed and the suites solve, generated or check, got %d and %q", b.seeds, names)
	}
	if b.scratch, err = os.MkdirTemp("", "spindle-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	b.spindle = filepath.Join(b.scratch, "spindle")
	if output, err := exec.Command("go", "build", "-o", b.spindle, "github.com/spindle-udg/spindle/cmd/spindle").CombinedOutput(); err != nil {
		return fmt.Errorf("building spindle: %w\n%s", err, output)
	}
	for _, name := range names {
		if err := suites[name](); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) solvePublished() error {
	t := newTable("solve", []string{b.spindle, "solve", "-n"},
		append([][]string{{"cadical", "-q", "-n"}, {"minisat", "-verb=0"}}, onPath([]string{"kissat", "-q", "-n"}, []string{"glucose", "-verb=0"})...))
	for _, name := range []string{"F4plus", "509-4", "510-4", "517-4", "529-4", "553-4"} {
		path := filepath.Join(b.data, "derived", name+".cnf")
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		f, err := cnf.Read(path, file)
		file.Close()
		if err != nil {
			return err
		}
		if err := b.solve(t, name, func(uint64) *cnf.Formula { return f }); err != nil {
			return err
		}
	}
	return t.finish()
}

func (b *bench) solveGenerated() error {
	t := newTable("generated", []string{b.spindle, "solve", "-n"}, [][]string{{"minisat", "-verb=0"}})
	for _, kind := range []struct {
		name     string
		generate func(seed uint64) *cnf.Formula
	}{
		{"3-SAT, 220 variables", func(seed uint64) *cnf.Formula { return cnfgen.Random(seed, 220, 940, 3) }},
		{"pigeonhole, 8 holes", func(uint64) *cnf.Formula { return cnfgen.Pigeonhole(8) }},
		{"miter, 7 bits", func(uint64) *cnf.Formula { return cnfgen.MultiplierMiter(7) }},
	} {
		if err := b.solve(t, kind.name, kind.generate); err != nil {
			return err
		}
	}
	return t.finish()
}

// solve adds a row for a formula, whose clauses come in another order for each seed.
func (b *bench) solve(t *table, name string, formula func(seed uint64) *cnf.Formula) error {
	var inputs [][]string
	for seed := range b.seeds {
		f := formula(seed)
		var order []int32
		for _, i := range rand.New(rand.NewPCG(seed, 0)).Perm(f.Len()) {
			order = append(order, int32(i))
		}
		path := filepath.Join(b.scratch, fmt.Sprintf("%d.cnf", seed))
		if err := textio.WriteFile(path, f.Subset(order).Write); err != nil {
			return err
		}
		inputs = append(inputs, []string{path})
	}
	return t.row(name, inputs, 10, 20)
}

func (b *bench) check() error {
	t := newTable("check", []string{b.spindle, "check"}, onPath([]string{"drat-trim"}))
	for _, files := range [][2]string{
		{"heule/517-4-sbp.cnf", "heule/517-4-sbp.drat"},
		{"derived/529-4.cnf", "heule/529-4-sbp.drat"},
		{"heule/553-4-sbp.cnf", "heule/553-4-sbp.drat"},
	} {
		input := []string{filepath.Join(b.data, files[0]), filepath.Join(b.data, files[1])}
		if err := t.row(filepath.Base(files[1]), slices.Repeat([][]string{input}, int(b.seeds)), 0); err != nil {
			return err
		}
	}
	return t.finish()
}

func onPath(commands ...[]string) [][]string {
	return slices.DeleteFunc(commands, func(command []string) bool {
		_, err := exec.LookPath(command[0])
		return err != nil
	})
}
