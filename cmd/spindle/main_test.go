package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/spindle-udg/spindle/internal/testkit/published"
)

// TestMain puts a program named spindle on the PATH of every test.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"spindle": main})
}

// TestCommands runs testdata/*.txtar. Besides testscript's own words they have:
//
//	exits 20 spindle solve f.cnf   runs a program and checks its exit code
//	[!published] skip              unless all published data is at $PUBLISHED
//	$REPOSITORY                    the root of the module
func TestCommands(t *testing.T) {
	repository, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	data := published.Folder()
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("REPOSITORY", repository)
			env.Setenv("PUBLISHED", data)
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "published" {
				return false, errors.New("unknown condition")
			}
			for _, author := range []string{"heule", "parts", "deneve", "voronov"} {
				if _, err := os.Stat(filepath.Join(data, author)); err != nil {
					return published.Required(), nil
				}
			}
			return true, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM [ARG...]")
	}
	code := 0
	var failure *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &failure) {
		code = failure.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
