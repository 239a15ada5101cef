package sat

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
)

// External is another SAT solver that keeps to the competitions' convention, as
// kissat and CaDiCaL do: it is run as "PROGRAM FORMULA [PROOF]", prints "s" and
// "v" lines, and writes DRAT.
//
// Code that serves a sandbox must ask it before calling NewExternal.
type External struct {
	path      string
	arguments []string
}

// NewExternal finds a program by its path or on PATH. Options for it may
// follow, separated by spaces: "kissat --unsat".
func NewExternal(command string) (*External, error) {
	if path, err := exec.LookPath(command); err == nil {
		return &External{path: path}, nil
	}
	if words := strings.Fields(command); len(words) > 1 {
		if path, err := exec.LookPath(words[0]); err == nil {
			return &External{path, words[1:]}, nil
		}
	}
	return nil, fmt.Errorf("cannot find the solver %q: give a program on PATH, or its path", command)
}

// Name returns the name of the program.
func (e *External) Name() string { return filepath.Base(e.path) }

// ExternalAnswer is what an external solver found.
type ExternalAnswer struct {
	Status Status
	Model  []bool               // checked; indexed by variable
	Proof  *proof.Justification // checked; present if it was asked for
}

// Solve runs the solver on f. A model or a proof that does not check is an
// error. Without prove, Unsatisfiable is the solver's word. Cancelling ctx kills
// the solver and returns the context's error; on Linux our death kills it too.
func (e *External) Solve(ctx context.Context, f *cnf.Formula, prove bool) (ExternalAnswer, error) {
	folder, err := os.MkdirTemp("", "spindle-solver-")
	if err != nil {
		return ExternalAnswer{}, err
	}
	defer os.RemoveAll(folder)
	answer, err := e.solveIn(ctx, folder, f, prove)
	switch {
	case ctx.Err() != nil:
		return ExternalAnswer{}, ctx.Err()
	case err != nil:
		return ExternalAnswer{}, fmt.Errorf("the solver %s: %w", e.Name(), err)
	}
	return answer, nil
}

func (e *External) solveIn(ctx context.Context, folder string, f *cnf.Formula, prove bool) (ExternalAnswer, error) {
	files := []string{filepath.Join(folder, "formula.cnf")}
	if prove {
		files = append(files, filepath.Join(folder, "proof.drat"))
	}
	input, err := os.Create(files[0])
	if err != nil {
		return ExternalAnswer{}, err
	}
	if err := errors.Join(f.Write(input), input.Close()); err != nil {
		return ExternalAnswer{}, err
	}
	answer, err := e.run(ctx, files, f.Vars())
	switch {
	case err != nil:
	case answer.Status == Satisfiable:
		if clause := f.Falsified(answer.Model); clause >= 0 {
			err = fmt.Errorf("its model does not satisfy clause %d", clause+1)
		}
	case answer.Status == Unsatisfiable && prove:
		answer.Proof, err = justifyFile(ctx, f, files[1])
	}
	return answer, err
}

func (e *External) run(ctx context.Context, files []string, variables int) (ExternalAnswer, error) {
	// The signal on a parent's death follows the thread that started the child.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	output, sink := io.Pipe()
	var complaint firstBytes
	cmd := exec.CommandContext(ctx, e.path, slices.Concat(e.arguments, files)...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = sink, &complaint, time.Second
	tieToUs(cmd)

	var answer ExternalAnswer
	parsed := make(chan error, 1)
	go func() {
		err := answer.read(output, variables)
		_, _ = io.Copy(io.Discard, output) // the solver must not block on a full pipe
		parsed <- err
	}()
	exit := cmd.Run()
	sink.Close()
	err := <-parsed
	if errors.Is(err, errNoAnswer) {
		if exit != nil {
			err = fmt.Errorf("%w (%w)", err, exit)
		}
		if said := strings.TrimSpace(string(complaint)); said != "" {
			err = fmt.Errorf("%w; it said %q", err, said)
		}
	}
	return answer, err
}

var errNoAnswer = errors.New(`it printed no line "s SATISFIABLE", "s UNSATISFIABLE" or "s UNKNOWN"`)

// read parses the "s" and "v" lines.
func (a *ExternalAnswer) read(r io.Reader, variables int) error {
	statuses := map[string]Status{"SATISFIABLE": Satisfiable, "UNSATISFIABLE": Unsatisfiable, "UNKNOWN": Unknown}
	model, answered := make([]bool, variables+1), false
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, 1<<20+12*variables) // a model may be one line
	for lines.Scan() {
		words := strings.Fields(lines.Text())
		switch {
		case len(words) == 2 && words[0] == "s":
			status, known := statuses[words[1]]
			if !known || answered && status != a.Status {
				return fmt.Errorf("cannot make sense of its answer %.40q", words[1])
			}
			a.Status, answered = status, true
		case len(words) > 0 && words[0] == "v":
			for _, word := range words[1:] {
				l, err := strconv.Atoi(word)
				if err != nil || l > variables || l < -variables {
					return fmt.Errorf("its model holds %.40q, which is not a literal of the formula", word)
				}
				model[max(l, -l)] = l > 0
			}
		}
	}
	if a.Status == Satisfiable {
		a.Model = model
	}
	if lines.Err() == nil && !answered {
		return errNoAnswer
	}
	return lines.Err()
}

func justifyFile(ctx context.Context, f *cnf.Formula, path string) (*proof.Justification, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.New("it answered UNSATISFIABLE but wrote no proof to its second argument")
	}
	defer file.Close()
	defer context.AfterFunc(ctx, func() { file.Close() })() // ends a long read
	steps, err := proof.Read("its proof", file)
	if err != nil {
		return nil, err
	}
	justification, err := proof.Justify(ctx, f, steps, proof.Options{})
	if err != nil {
		return nil, fmt.Errorf("its proof does not check: %w", err)
	}
	return justification, nil
}

// firstBytes keeps the start of what is written to it.
type firstBytes []byte

func (b *firstBytes) Write(p []byte) (int, error) {
	const limit = 300
	*b = append(*b, p[:min(len(p), limit-len(*b))]...)
	return len(p), nil
}
