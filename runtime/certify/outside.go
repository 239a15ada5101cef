package certify

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// An outside checker gets plain text, as the strictest of them, cake_lpr, wants it: an exact header, one step a line,
// and a last step that is the empty clause. Its exit code cannot be believed, since cake_lpr exits with 0 when it
// refuses a proof. It must print a verdict.

var acceptances = []string{
	"s VERIFIED UNSAT", // cake_lpr
	"s UNSATISFIABLE",  // its early versions
	"s VERIFIED",       // lrat-trim, and spindle check
	"c VERIFIED",       // lrat-check
}

// noVerdict is a failure that says nothing about the certificate.
type noVerdict struct{ error }

func (e noVerdict) Unwrap() error { return e.error }

type outsideChecker struct {
	path      string
	arguments []string
}

func findChecker(command string) (*outsideChecker, error) {
	if path, err := exec.LookPath(command); err == nil {
		return &outsideChecker{path: path}, nil
	}
	if words := strings.Fields(command); len(words) > 1 {
		if path, err := exec.LookPath(words[0]); err == nil {
			return &outsideChecker{path, words[1:]}, nil
		}
	}
	return nil, fmt.Errorf("cannot find the checker %q: give a program on PATH, or its path", command)
}

// check writes a formula and its proof to temporary files, runs the checker on them, and removes them.
func (o *outsideChecker) check(
	ctx context.Context, variables int, clauses [][]int32, prove func(io.Writer) error,
) error {
	folder, err := os.MkdirTemp("", "spindle-checker-")
	if err != nil {
		return noVerdict{err}
	}
	defer os.RemoveAll(folder)
	formula, proof := filepath.Join(folder, formulaFile), filepath.Join(folder, lratFile)
	err = writeScratch(formula, func(w io.Writer) error {
		return writeClauses(w, fmt.Sprintf("p cnf %d %d\n", variables, len(clauses)), "", clauses)
	})
	if err == nil {
		err = writeScratch(proof, prove)
	}
	if err != nil {
		return err
	}
	return o.run(ctx, formula, proof)
}

// writeScratch writes a file that need not survive a crash.
func writeScratch(path string, content func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return noVerdict{err}
	}
	out := bufio.NewWriterSize(file, 1<<18)
	err = content(out)
	if failure := errors.Join(out.Flush(), file.Close()); failure != nil {
		return noVerdict{failure}
	}
	return err
}

func (o *outsideChecker) run(ctx context.Context, formula, proof string) error {
	var said tail
	command := exec.CommandContext(ctx, o.path, slices.Concat(o.arguments, []string{formula, proof})...)
	command.Stdout, command.Stderr, command.WaitDelay = &said, &said, time.Second
	err := command.Run()
	name, accepted, last := filepath.Base(o.path), false, "nothing"
	for line := range strings.FieldsFuncSeq(string(said), func(r rune) bool { return r == '\n' || r == '\r' }) {
		if strings.Contains(line, "NOT VERIFIED") {
			return fmt.Errorf("the checker %s says NOT VERIFIED, after %s", name, last)
		}
		accepted, last = accepted || slices.Contains(acceptances, strings.TrimSpace(line)), fmt.Sprintf("%.200q", line)
	}
	const unsatisfiable = 20 // how lrat-trim exits
	switch {
	case err != nil && command.ProcessState.ExitCode() != unsatisfiable:
		return noVerdict{fmt.Errorf("the checker %s failed (%w), and said %s", name, err, last)}
	case !accepted:
		return noVerdict{fmt.Errorf("the checker %s did not accept the proof, and said %s", name, last)}
	}
	return nil
}

// tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(text []byte) (int, error) {
	const kept = 1 << 16
	if *t = append(*t, text...); len(*t) > 2*kept {
		*t = slices.Clone((*t)[len(*t)-kept:])
	}
	return len(text), nil
}
