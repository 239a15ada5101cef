package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/spindle-udg/spindle/internal/testkit/cnfgen"
	"github.com/spindle-udg/spindle/internal/testkit/published"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// coreTools turn in.cnf into core.cnf, by one command after another.
var coreTools = []struct {
	name     string
	commands [][]string
}{
	{"core", [][]string{{"spindle", "core", "in.cnf", "-o", "core.cnf"}}},
	{"minimal", [][]string{{"spindle", "core", "in.cnf", "-o", "core.cnf", "--minimal"}}},
	{"picomus", [][]string{{"picomus", "in.cnf", "core.cnf"}}},
	{
		"drat-trim", [][]string{
			{"cadical", "-q", "in.cnf", "in.drat"}, {"drat-trim", "in.cnf", "in.drat", "-c", "core.cnf"},
		},
	},
}

// BenchmarkCore compares the size of cores and the CPU time with those of the
// other tools that are on PATH. A tool that takes too long reports no clauses.
func BenchmarkCore(b *testing.B) {
	const limit = 5 * time.Minute
	for _, input := range []struct {
		name    string
		formula func(*testing.B) *cnf.Formula
	}{
		{"random", func(*testing.B) *cnf.Formula { return cnfgen.Random(1, 100, 600, 3) }},
		{"pigeonhole", func(*testing.B) *cnf.Formula { return cnfgen.Pad(1, cnfgen.Pigeonhole(6), 120) }},
		{"miter", func(*testing.B) *cnf.Formula { return cnfgen.MultiplierMiter(5) }},
		{"F4plus", func(b *testing.B) *cnf.Formula { return readFormula(b, published.Path(b, "derived/F4plus.cnf")) }},
	} {
		for _, tool := range coreTools {
			b.Run(input.name+"/"+tool.name, func(b *testing.B) {
				folder := b.TempDir()
				if err := textio.WriteFile(filepath.Join(folder, "in.cnf"), input.formula(b).Write); err != nil {
					b.Fatal(err)
				}
				ctx, cancel := context.WithTimeout(b.Context(), limit)
				defer cancel()
				var spent time.Duration
				for b.Loop() {
					spent = runCommands(ctx, b, folder, tool.commands)
				}
				b.ReportMetric(spent.Seconds(), "cpu-s")
				if ctx.Err() == nil {
					b.ReportMetric(float64(readFormula(b, filepath.Join(folder, "core.cnf")).Len()), "clauses")
				}
			})
		}
	}
}

func runCommands(ctx context.Context, b *testing.B, folder string, commands [][]string) (spent time.Duration) {
	for _, words := range commands {
		program := exec.CommandContext(ctx, words[0], words[1:]...)
		program.Dir = folder
		// Solvers exit with 20, so only a failure to start counts.
		if err := program.Run(); program.ProcessState == nil {
			b.Skip(err)
		}
		spent += program.ProcessState.UserTime()
	}
	return spent
}

func readFormula(b *testing.B, path string) *cnf.Formula {
	file, err := os.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	f, err := cnf.Read(path, file)
	if err != nil {
		b.Fatal(err)
	}
	return f
}
