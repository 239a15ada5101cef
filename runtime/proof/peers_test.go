package proof_test

import (
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/cnfgen"
	"github.com/spindle-udg/spindle/internal/testkit/needs"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
)

// runPeer returns what the program prints. Solvers exit with 10 or 20, so the
// exit code says nothing.
func runPeer(t *testing.T, name string, args ...string) []byte {
	t.Helper()
	if name == "cadical" {
		needs.Program(t, name)
	} else if _, err := exec.LookPath(name); err != nil {
		t.Skipf("%s is not on PATH", name)
	}
	output, _ := exec.CommandContext(t.Context(), name, args...).CombinedOutput()
	return output
}

func saved(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func peerFormulas() []*cnf.Formula {
	return []*cnf.Formula{cnfgen.Pigeonhole(7), cnfgen.MultiplierMiter(6), cnfgen.Random(1, 170, 800, 3)}
}

func TestProofsOfOtherSolvers(t *testing.T) {
	for _, solver := range []string{"cadical", "kissat"} {
		t.Run(solver, func(t *testing.T) {
			for i, f := range peerFormulas() {
				path := filepath.Join(t.TempDir(), "proof")
				runPeer(t, solver, []string{"--quiet", "--no-binary"}[i%2], saved(t, written(f.Write)), path)
				j := justify(t, f, mustRead(t, path, proof.Read), proof.Options{})
				if err := checkLRAT(f, written(j.WriteLRAT), nil); err != nil {
					t.Error(err)
				}
				justify(t, f.Subset(j.Core()), shuffled(t, j, 1, 10), proof.Options{After: j})
			}
		})
	}
}

// eachRefutation has proofs of our solver, and small ones with RAT steps.
func eachRefutation(t *testing.T, visit func(f *cnf.Formula, p *proof.Proof, j *proof.Justification)) {
	for _, f := range peerFormulas() {
		p := refute(f, 1)
		visit(f, p, justify(t, f, p, proof.Options{}))
	}
	for seed := range uint64(20) {
		f, s := randomDerivation(rand.New(rand.NewPCG(seed, 3)))
		tidy := cnf.New(f.Vars() + 2) // declares the new variables too
		for _, clause := range naiveOf(f) {
			tidy.Add(clause...)
		}
		if j, err := proof.Justify(t.Context(), tidy, s.proof(), proof.Options{}); err == nil && j.HasRAT() {
			visit(tidy, j.Proof(), j)
		}
	}
}

var verified = regexp.MustCompile(`[sc] VERIFIED`)

func TestDratTrimAcceptsOurProofs(t *testing.T) {
	eachRefutation(t, func(f *cnf.Formula, p *proof.Proof, j *proof.Justification) {
		formula := saved(t, written(f.Write))
		binary := written(func(w io.Writer) error { return p.Write(w, true) })
		for _, args := range [][]string{
			{formula, saved(t, drat(shuffled(t, j, 1, 5)))}, {formula, saved(t, binary), "-i"},
		} {
			if output := runPeer(t, "drat-trim", args...); !verified.Match(output) {
				t.Errorf("%s\n%s", output, written(f.Write))
			}
		}
	})
}

func TestLratCheckAcceptsOurProofs(t *testing.T) {
	eachRefutation(t, func(f *cnf.Formula, _ *proof.Proof, j *proof.Justification) {
		if output := runPeer(t, "lrat-check", saved(t, written(f.Write)),
			saved(t, written(j.WriteLRAT))); !verified.Match(output) {
			t.Errorf("%s\n%s\n%s", output, written(f.Write), written(j.WriteLRAT))
		}
	})
}

// lrat-check is the stricter reader, and ours the one that is always there.
func TestLRATForRepeatedLiterals(t *testing.T) {
	_, missing := exec.LookPath("lrat-check")
	check := func(f *cnf.Formula, p *proof.Proof) {
		lrat := written(justify(t, f, p, proof.Options{}).WriteLRAT)
		if err := checkLRAT(f, lrat, nil); err != nil {
			t.Errorf("%v\n%s\n%s", err, written(f.Write), lrat)
		}
		if missing == nil && !verified.Match(runPeer(t, "lrat-check", saved(t, written(f.Write)), saved(t, lrat))) {
			t.Errorf("lrat-check refuses\n%s\n%s", written(f.Write), lrat)
		}
	}
	pigeons := mustRead(t, "testdata/repeated-literals-php.cnf", cnf.Read)
	check(pigeons, refute(pigeons, 1))
	eachRefutation(t, func(f *cnf.Formula, p *proof.Proof, j *proof.Justification) {
		if !j.HasRAT() {
			return
		}
		repeated := cnf.New(f.Vars())
		for i := range f.Len() {
			repeated.Add(slices.Repeat(f.Clause(i), 1+i%2)...)
		}
		check(repeated, p)
	})
	f := formulaOf([]cnf.Lit{1, 1}, []cnf.Lit{-1})
	got := written(justify(t, f, refute(f, 1), proof.Options{}).WriteLRAT)
	if !strings.HasPrefix(got, "3 1 0 1 0\n3 d 1 0\n") {
		t.Errorf("the clause was not replaced:\n%s", got)
	}
}

func TestLRATOfDratTrim(t *testing.T) {
	eachRefutation(t, func(f *cnf.Formula, p *proof.Proof, _ *proof.Justification) {
		path := filepath.Join(t.TempDir(), "proof")
		runPeer(t, "drat-trim", saved(t, written(f.Write)), saved(t, drat(p)), "-L", path)
		content, err := os.ReadFile(path)
		if err == nil {
			err = checkLRAT(f, string(content), nil)
		}
		if err != nil {
			t.Errorf("%v\n%s\n%.2000s", err, written(f.Write), content)
		}
	})
}
