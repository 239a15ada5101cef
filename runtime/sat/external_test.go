//go:build unix

package sat

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/spindle-udg/spindle/internal/testkit/cnfgen"
	"github.com/spindle-udg/spindle/internal/testkit/needs"
	"github.com/spindle-udg/spindle/runtime/cnf"
)

// allClausesOfTwo returns that many of the four clauses on two variables.
func allClausesOfTwo(count int) *cnf.Formula {
	f := cnf.New(2)
	for _, clause := range [][]cnf.Lit{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}}[:count] {
		f.Add(clause...)
	}
	return f
}

func scriptedSolver(t *testing.T, script string) *External {
	t.Helper()
	path := filepath.Join(t.TempDir(), "solver")
	if err := os.WriteFile(path, []byte(script+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	solver, err := NewExternal("sh " + path)
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

// peer returns a real solver. Our CI installs those that Debian packages.
func peer(t *testing.T, command string) *External {
	solver, err := NewExternal(command)
	switch name := strings.Fields(command)[0]; {
	case err != nil && name != "kissat" && name != "glucose":
		needs.Missing(t, err)
	case err != nil:
		t.Skip(err)
	}
	return solver
}

func TestExternalPeers(t *testing.T) {
	for _, name := range []string{"cadical", "kissat", "picosat", "minisat", "glucose"} {
		t.Run(name, func(t *testing.T) {
			solver := peer(t, name)
			for _, prove := range []bool{false, true} {
				answer, err := solver.Solve(t.Context(), allClausesOfTwo(3), prove)
				if err != nil || answer.Status != Satisfiable || !answer.Model[1] || !answer.Model[2] {
					t.Errorf("got %v, %v", answer, err)
				}
				answer, err = solver.Solve(t.Context(), cnfgen.Pigeonhole(5), prove)
				if prove && name == "minisat" {
					if !errors.Is(err, ErrNoProof) {
						t.Errorf("got %v, %v", answer, err)
					}
				} else if err != nil || answer.Status != Unsatisfiable || prove != (answer.Proof != nil) {
					t.Errorf("got %v, %v", answer, err)
				}
			}
		})
	}
}

func TestExternalPeersAtALimit(t *testing.T) {
	for _, command := range []string{"cadical -c 1", "cadical -q -c 1", "kissat --conflicts=1", "picosat -l 1"} {
		t.Run(command, func(t *testing.T) {
			if answer, err := peer(t, command).Solve(t.Context(), cnfgen.Pigeonhole(8), true); err != nil ||
				answer.Status != Unknown {
				t.Errorf("got %v, %v", answer, err)
			}
		})
	}
}

func TestExternalPeersComplain(t *testing.T) {
	for _, command := range []string{"cadical --nonsense", "picosat --nonsense", "minisat -nonsense"} {
		t.Run(command, func(t *testing.T) {
			if _, err := peer(t, command).Solve(t.Context(), allClausesOfTwo(3), true); err == nil ||
				!strings.Contains(err.Error(), "nonsense") {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestExternalWaysToAnswer(t *testing.T) {
	for script, want := range map[string]Status{
		`echo s UNKNOWN`: Unknown,
		`echo c UNKNOWN`: Unknown,
		`echo INDETERMINATE; echo INDET >"${2:-/dev/null}"`: Unknown,
		`echo v 1 2 0; exit 10`:                             Satisfiable,
		`printf 's SATISFIABLE\r\nv 1\r\nv 2 0\r\n'`:        Satisfiable,

		// MiniSat and Glucose, under another name.
		`echo SATISFIABLE; printf 'SAT\n1 2 0\n' >"${2:-/dev/null}"; exit 10`: Satisfiable,
		`echo s SATISFIABLE; echo 1 2 0 >"${2:-/dev/null}"; exit 10`:          Satisfiable,

		// DRAT, RUP, and LRAT as text and in binary.
		`printf '1 0\n0\n' >"${2:-/dev/null}"; exit 20`:                            Unsatisfiable,
		`printf '%%RUPD32 2 4\n1 0\n0\n' >"${2:-/dev/null}"; exit 20`:              Unsatisfiable,
		`printf '5 1 0 1 2 0\n5 d 1 0\n6 0 5 3 4 0\n' >"${2:-/dev/null}"; exit 20`: Unsatisfiable,
		`printf 'a\12\2\0\2\4\0a\14\0\12\6\10\0' >"${2:-/dev/null}"; exit 20`:      Unsatisfiable,
	} {
		f := allClausesOfTwo(3)
		if want == Unsatisfiable {
			f = allClausesOfTwo(4)
		}
		for _, prove := range []bool{false, true} {
			answer, err := scriptedSolver(t, script).Solve(t.Context(), f, prove)
			if err != nil || answer.Status != want || (answer.Proof != nil) != (prove && want == Unsatisfiable) {
				t.Errorf("%s, with a proof %v: got %v, %v", script, prove, answer, err)
			}
		}
	}
}

func TestExternalAnswersAreChecked(t *testing.T) {
	for script, fault := range map[string]string{
		`echo s SATISFIABLE; echo v 1 -2 0`:        "does not satisfy clause 3",
		`printf 'SAT\n1 -2 0' >"$2"; exit 10`:      "does not satisfy clause 3",
		`echo s SATISFIABLE`:                       "gave no model",
		`echo s SATISFIABLE; echo v 1 2 3 0`:       "not a literal",
		`echo s UNSATISFIABLE`:                     "wrote no proof",
		`echo UNSAT >"$2"; exit 20`:                "cannot write a proof",
		`echo s UNSATISFIABLE; echo 0 >"$2"`:       "proof does not check",
		`echo 4 0 1 2 0 >"$2"; exit 20`:            "proof does not check",
		`echo s UNSATISFIABLE; echo s SATISFIABLE`: "cannot make sense",
		`echo s UNSATISFIABLE; exit 10`:            "cannot make sense",
		`echo SAT >"$2"; exit 20`:                  "cannot make sense",
		`true`:                                     "gave no answer",
		`echo out of memory >&2; exit 3`:           `exit status 3); it said "out of memory"`,
		`echo c version 1; echo no such option`:    `it said "no such option"`,
		`echo c out of memory; exit 1`:             `it said "out of memory"`,
		`seq 9999 >&2; echo full >&2; exit 1`:      `9999\nfull"`,
		`echo UNSATISFIABLE; kill -KILL $$`:        "signal: killed",
	} {
		_, err := scriptedSolver(t, script).Solve(t.Context(), allClausesOfTwo(3), true)
		if err == nil || !strings.Contains(err.Error(), fault) {
			t.Errorf("%s: got %v, want %q", script, err, fault)
		}
	}
	if _, err := scriptedSolver(t, "echo s UNSATISFIABLE; exit 1").Solve(t.Context(), allClausesOfTwo(3),
		false); err == nil {
		t.Error("took the word of a solver that failed")
	}
	if _, err := NewExternal("no-such-solver --fast"); err == nil {
		t.Error("found a solver that does not exist")
	}
}

// lifeline returns the path of a named pipe, and a function that waits for a
// writer to open it and returns one that waits for all writers to be gone.
func lifeline(t *testing.T) (path string, awaitStart func() (awaitEnd func())) {
	path = filepath.Join(t.TempDir(), "lifeline")
	if err := exec.Command("mkfifo", path).Run(); err != nil {
		t.Fatal(err)
	}
	return path, func() func() {
		pipe, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		return func() {
			defer pipe.Close()
			ended := make(chan struct{})
			go func() {
				_, _ = pipe.Read(make([]byte, 1))
				close(ended)
			}()
			select {
			case <-ended:
			case <-time.After(30 * time.Second):
				t.Error("the solver lives on")
			}
		}
	}
}

func TestExternalStopsWithItsChildrenWhenCancelled(t *testing.T) {
	path, awaitStart := lifeline(t)
	solver := scriptedSolver(t, "sleep 60 >"+path+" & wait")
	ctx, cancel := context.WithCancel(t.Context())
	result := make(chan error)
	go func() {
		_, err := solver.Solve(ctx, allClausesOfTwo(4), false)
		result <- err
	}()
	awaitEnd := awaitStart()
	cancel()
	awaitEnd()
	if err := <-result; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestExternalDiesWithUs(t *testing.T) {
	const variable = "SPINDLE_TEST_LIFELINE"
	if path := os.Getenv(variable); path != "" {
		_, err := scriptedSolver(t, "exec sleep 60 >"+path).Solve(t.Context(), allClausesOfTwo(4), false)
		t.Fatal("should have been killed:", err)
	}
	if runtime.GOOS != "linux" {
		t.Skip("only Linux signals a parent's death")
	}
	path, awaitStart := lifeline(t)
	parent := exec.Command(os.Args[0], "-test.run=^TestExternalDiesWithUs$")
	parent.Env = append(os.Environ(), variable+"="+path, "TMPDIR="+t.TempDir())
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	awaitEnd := awaitStart()
	_ = parent.Process.Kill()
	_ = parent.Wait()
	awaitEnd()
}
