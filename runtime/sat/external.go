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
	"strings"
	"time"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
)

// External is another SAT solver. It is run as "PROGRAM FORMULA [PROOF]", as in the
// competitions, unless its name begins with minisat, glucose or picosat, which
// have ways of their own. Its proof may be DRAT or LRAT.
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

// ErrNoProof is the error of asking for a proof from a solver that writes none, such
// as MiniSat, when its answer is "unsatisfiable".
var ErrNoProof = errors.New("it answers UNSATISFIABLE but cannot write a proof: use cadical or kissat")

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

// A call holds the files of one run of a solver.
type call struct {
	formula string
	proof   string // empty if none is asked for
	result  string // empty unless the solver writes a result file
}

// command returns the arguments by which the solver takes these files, and the files that it will write.
func (e *External) command(folder string, prove bool) ([]string, call) {
	c := call{formula: filepath.Join(folder, "formula.cnf")}
	if prove {
		c.proof = filepath.Join(folder, "proof")
	}
	var options []string
	switch name := strings.ToLower(e.Name()); {
	case strings.HasPrefix(name, "minisat"):
		c.proof, c.result = "", filepath.Join(folder, "result")
	case strings.HasPrefix(name, "glucose"):
		c.result = filepath.Join(folder, "result")
		if prove {
			options = []string{"-certified", "-certified-output=" + c.proof}
		}
	case strings.HasPrefix(name, "picosat") && prove:
		options = []string{"-R", c.proof}
	case prove:
		return []string{c.formula, c.proof}, c
	}
	if c.result != "" {
		return append(options, c.formula, c.result), c
	}
	return append(options, c.formula), c
}

func (e *External) solveIn(ctx context.Context, folder string, f *cnf.Formula, prove bool) (ExternalAnswer, error) {
	arguments, c := e.command(folder, prove)
	input, err := os.Create(c.formula)
	if err != nil {
		return ExternalAnswer{}, err
	}
	if err := errors.Join(f.Write(input), input.Close()); err != nil {
		return ExternalAnswer{}, err
	}
	r, err := e.run(ctx, arguments, f.Vars())
	if err == nil {
		err = e.findResult(ctx, r, &c)
	}
	answer := ExternalAnswer{Status: r.status}
	switch {
	case err != nil:
	case r.status == Satisfiable:
		answer.Model, err = checkedModel(f, r.model)
	case r.status == Unsatisfiable && prove && c.proof != "":
		answer.Proof, err = justifyFile(ctx, f, c.proof)
	case r.status == Unsatisfiable && r.exit != nil:
		err = errors.New("it answered UNSATISFIABLE and then failed")
	case r.status == Unsatisfiable && prove:
		return answer, ErrNoProof
	}
	if err != nil {
		return answer, r.explain(err)
	}
	return answer, nil
}

// findResult reads the result file, if there is one. Many solvers descend from MiniSat under
// other names: they print no model, and take their second argument for that file.
func (e *External) findResult(ctx context.Context, r *reply, c *call) error {
	modelMissing := r.status == Satisfiable && r.model == nil
	switch {
	case c.result != "":
		return r.readResult(c.result)
	case startsWithVerdict(c.proof):
		c.proof, c.result = "", c.proof
		return r.readResult(c.result)
	case !modelMissing:
		return nil
	}
	second := c.proof
	if second == "" {
		second = c.formula + ".result"
		_, _ = e.run(ctx, []string{c.formula, second}, r.variables) // A model is checked, wherever it comes from.
	}
	if guess := (reply{variables: r.variables}); guess.readResult(second) == nil {
		r.model = guess.model
	}
	return nil
}

func (e *External) run(ctx context.Context, arguments []string, variables int) (*reply, error) {
	// The signal on a parent's death follows the thread that started the child.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	r := &reply{variables: variables}
	output, sink := io.Pipe()
	cmd := exec.CommandContext(ctx, e.path, slices.Concat(e.arguments, arguments)...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = sink, &r.complaints, time.Second
	tieToUs(cmd)

	parsed := make(chan error, 1)
	go func() {
		err := r.readOutput(output)
		_, _ = io.Copy(io.Discard, output) // the solver must not block on a full pipe
		parsed <- err
	}()
	if err := cmd.Run(); !errors.Is(err, exec.ErrWaitDelay) { // which only says that a child of its own lingers
		r.exit = err
	}
	sink.Close()
	if err := <-parsed; err != nil {
		return r, err
	}
	return r, r.readExit()
}

func startsWithVerdict(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var word string
	_, _ = fmt.Fscan(io.LimitReader(file, 20), &word) // An empty file has no verdict.
	_, isVerdict := verdicts[word]
	return isVerdict
}

func checkedModel(f *cnf.Formula, model []bool) ([]bool, error) {
	given := model != nil
	if !given {
		model = make([]bool, f.Vars()+1)
	}
	switch clause := f.Falsified(model); {
	case clause < 0:
		return model, nil
	case given:
		return nil, fmt.Errorf("its model does not satisfy clause %d", clause+1)
	}
	return nil, errors.New("it answered SATISFIABLE but gave no model")
}

func justifyFile(ctx context.Context, f *cnf.Formula, path string) (*proof.Justification, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.New("it answered UNSATISFIABLE but wrote no proof to its second argument")
	}
	defer file.Close()
	defer context.AfterFunc(ctx, func() { file.Close() })() // ends a long read
	steps, err := readProof(ctx, f, bufio.NewReader(file))
	if err != nil {
		return nil, err
	}
	justification, err := proof.Justify(ctx, f, steps, proof.Options{})
	if err != nil {
		return nil, fmt.Errorf("its proof does not check: %w", err)
	}
	return justification, nil
}

// readProof reads DRAT, LRAT, or PicoSAT's RUP, which is DRAT after a line of its own.
func readProof(ctx context.Context, f *cnf.Formula, content *bufio.Reader) (*proof.Proof, error) {
	if start, _ := content.Peek(4); string(start) == "%RUP" {
		_, _ = content.ReadSlice('\n') // A fault comes back with the next read.
	}
	file, err := proof.Open("its proof", content)
	if err != nil {
		return nil, err
	}
	if !file.IsLRAT() {
		return file.ReadDRAT()
	}
	steps := new(proof.Proof)
	if err := file.CheckLRAT(ctx, f, steps); err != nil {
		return nil, fmt.Errorf("its proof does not check: %w", err)
	}
	return steps, nil
}
