package proof_test

import (
	"bytes"
	"context"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
	"github.com/spindle-udg/spindle/runtime/sat"
)

func mustRead[T any](t testing.TB, path string, read func(string, io.Reader) (T, error)) T {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	value, err := read(path, file)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func formulaOf(clauses ...[]cnf.Lit) *cnf.Formula {
	f := cnf.New(0)
	for _, clause := range clauses {
		f.Add(clause...)
	}
	return f
}

func proofOf(t testing.TB, text string) *proof.Proof {
	t.Helper()
	p, err := proof.Read("p", strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// refute returns nil for a satisfiable formula.
func refute(f *cnf.Formula, seed uint64) *proof.Proof {
	p := &proof.Proof{}
	solver := sat.New(sat.Options{Seed: seed, Randomize: true, Proof: p})
	solver.AddFormula(f)
	if solver.Solve(context.Background(), nil, 0) != sat.Unsatisfiable {
		return nil
	}
	return p
}

func justify(t testing.TB, f *cnf.Formula, p *proof.Proof, o proof.Options) *proof.Justification {
	t.Helper()
	j, err := proof.Justify(t.Context(), f, p, o)
	if err != nil {
		t.Fatalf("%v\n%s\n%s", err, written(f.Write), drat(p))
	}
	return j
}

func shuffled(t testing.TB, j *proof.Justification, seed uint64, window int) *proof.Proof {
	t.Helper()
	p, err := j.Shuffle(t.Context(), seed, window)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func written(write func(io.Writer) error) string {
	var text bytes.Buffer
	if err := write(&text); err != nil {
		panic(err)
	}
	return text.String()
}

func drat(p *proof.Proof) string {
	return written(func(w io.Writer) error { return p.Write(w, false) })
}

func checkLRAT(f *cnf.Formula, content string, sink proof.Sink) error {
	file, err := proof.Open("p.lrat", strings.NewReader(content))
	if err != nil {
		return err
	}
	return file.CheckLRAT(context.Background(), f, sink)
}

type testStep struct {
	deletion bool
	lits     []cnf.Lit
}

// steps is a proof that tests can edit.
type steps []testStep

func (s *steps) Add(lits []cnf.Lit)    { *s = append(*s, testStep{false, slices.Clone(lits)}) }
func (s *steps) Delete(lits []cnf.Lit) { *s = append(*s, testStep{true, slices.Clone(lits)}) }

func stepsOf(p *proof.Proof) (s steps) {
	p.Replay(&s)
	return s
}

func (s steps) proof() *proof.Proof {
	p := &proof.Proof{}
	for _, step := range s {
		if step.deletion {
			p.Delete(step.lits)
		} else {
			p.Add(step.lits)
		}
	}
	return p
}
