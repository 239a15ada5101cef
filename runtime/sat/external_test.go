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

func TestExternalPeers(t *testing.T) {
	for _, name := range []string{"cadical", "kissat"} {
		t.Run(name, func(t *testing.T) {
			solver, err := NewExternal(name)
			if err != nil && (name != "cadical" || os.Getenv("CI") == "") {
				t.Skip(err)
			} else if err != nil {
				t.Fatal(err)
			}
			if answer, err := solver.Solve(t.Context(), allClausesOfTwo(3), true); err != nil || answer.Status != Satisfiable || !answer.Model[1] || !answer.Model[2] {
				t.Errorf("got %v, %v", answer, err)
			}
			if answer, err := solver.Solve(t.Context(), allClausesOfTwo(4), true); err != nil || answer.Status != Unsatisfiable || answer.Proof == nil {
				t.Errorf("got %v, %v", answer, err)
			}
		})
	}
}

func TestExternalAnswersAreChecked(t *testing.T) {
	for script, fault := range map[string]string{
		`echo s SATISFIABLE; echo v 1 -2 0`:          "does not satisfy clause 3",
		`echo s SATISFIABLE`:                         "does not satisfy clause 1",
		`echo s SATISFIABLE; echo v 1 2 3 0`:         "not a literal",
		`echo s UNSATISFIABLE`:                       "wrote no proof",
		`echo s UNSATISFIABLE; echo 0 >"$2"`:         "proof does not check",
		`echo s UNSATISFIABLE; echo s SATISFIABLE`:   "cannot make sense",
		`echo out of memory >&2; exit 3`:             `exit status 3); it said "out of memory"`,
		`echo UNSATISFIABLE; kill -KILL $$; exit 20`: "printed no line",
	} {
		_, err := scriptedSolver(t, script).Solve(t.Context(), allClausesOfTwo(3), true)
		if err == nil || !strings.Contains(err.Error(), fault) {
			t.Errorf("%s: got %v, want %q", script, err, fault)
		}
	}
	if answer, err := scriptedSolver(t, "echo s UNKNOWN").Solve(t.Context(), allClausesOfTwo(3), true); err != nil || answer.Status != Unknown {
		t.Errorf("got %v, %v", answer, err)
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
