package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
	"github.com/spindle-udg/spindle/runtime/sat"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// The exit codes of the SAT competitions.
const (
	exitSatisfiable   = 10
	exitUnsatisfiable = 20
)

// errNotRefuted keeps an unfinished proof from replacing the file.
var errNotRefuted = errors.New("not refuted")

type solving struct {
	seed, conflicts uint64
	binary, noModel bool
	external        string

	formula *cnf.Formula
	status  sat.Status
	model   []bool
	// unchecked names a solver that writes no proofs, if the answer is only its word.
	unchecked string
}

func init() { register(solveCommand) }

func solveCommand() *cobra.Command {
	var s solving
	cmd := &cobra.Command{
		Use:   "solve CNF [PROOF]",
		Short: "Decide a DIMACS formula",
		Long: "Decide a DIMACS formula, or standard input for -, by the convention of the SAT competitions:\n" +
			"\"s SATISFIABLE\" with a checked model and exit 10, \"s UNSATISFIABLE\" and exit 20, or \"s UNKNOWN\" " +
			"and exit 0.\n" +
			"If the formula is unsatisfiable, PROOF gets a DRAT proof.",
		Example: "  spindle solve f.cnf f.drat\n  spindle solve f.cnf.xz --solver kissat",
		Args:    cobra.RangeArgs(1, 2),
		RunE:    s.run,
	}
	flags := cmd.Flags()
	flags.Var(rangeFlag{&s.seed, 0, 1 << 53}, "seed", "shuffle the clauses and the first decisions")
	flags.Var(rangeFlag{&s.conflicts, 1, 1 << 53}, "conflicts", "give up after so many conflicts")
	flags.BoolVar(&s.binary, "binary", false, "write the proof as binary DRAT")
	flags.BoolVarP(&s.noModel, "no-model", "n", false, "leave out the v lines")
	flags.StringVar(&s.external, "solver", "",
		"use an external solver, such as kissat, and check its answer: a `PROGRAM` and its options")
	addRelaxed(cmd)
	cmd.MarkFlagsMutuallyExclusive("solver", "seed")
	cmd.MarkFlagsMutuallyExclusive("solver", "conflicts")
	return cmd
}

func (s *solving) run(cmd *cobra.Command, args []string) (err error) {
	defer postponeCollection()()
	if len(args) == 2 {
		// A wildcard that matches two formulas must not cost the second.
		if textio.Extension(args[1]) == ".cnf" {
			return fmt.Errorf("%s is named like a formula, but the second argument is the proof to write", args[1])
		}
		if err := vetOutput(args[1], args[0]); err != nil {
			return err
		}
	}
	if s.formula, err = readCNF(cmd, args[0]); err != nil {
		return err
	}
	prove := func(w io.Writer) error {
		out := proof.NewWriter(w, s.binary)
		if err := s.solve(cmd, out); err != nil {
			return err
		}
		if s.status != sat.Unsatisfiable {
			return errNotRefuted
		}
		return out.Flush()
	}
	switch {
	case len(args) == 1:
		err = s.solve(cmd, nil)
	case args[1] == "-" && s.binary:
		return errors.New("a binary proof cannot share standard output with the answer")
	case args[1] == "-":
		out := proof.NewWriter(cmd.OutOrStdout(), false)
		err = errors.Join(s.solve(cmd, out), out.Flush())
	default:
		err = textio.WriteFile(args[1], prove)
	}
	if err != nil && !errors.Is(err, errNotRefuted) && !errors.Is(err, context.Canceled) {
		return err
	}
	return s.answer(cmd)
}

func (s *solving) solve(cmd *cobra.Command, sink proof.Sink) error {
	if s.external != "" {
		return s.solveExternally(cmd.Context(), sink)
	}
	solver := sat.New(sat.Options{Seed: s.seed, Randomize: cmd.Flags().Changed("seed"), Proof: sink})
	solver.AddFormula(s.formula)
	if s.status = solver.Solve(cmd.Context(), nil, int64(s.conflicts)); s.status == sat.Satisfiable {
		s.model = solver.Model()
	}
	return nil
}

func (s *solving) solveExternally(ctx context.Context, sink proof.Sink) error {
	solver, err := sat.NewExternal(s.external)
	if err != nil {
		return err
	}
	found, err := solver.Solve(ctx, s.formula, true)
	if errors.Is(err, sat.ErrNoProof) && sink == nil {
		s.status, s.unchecked = sat.Unsatisfiable, solver.Name()
		return nil
	} else if err != nil {
		return err
	}
	s.status, s.model = found.Status, found.Model
	if found.Status == sat.Unsatisfiable && sink != nil {
		found.Proof.Proof().Replay(sink)
	}
	return nil
}

func (s *solving) answer(cmd *cobra.Command) error {
	out := bufio.NewWriter(cmd.OutOrStdout())
	var exit error
	switch s.status {
	case sat.Satisfiable:
		if i := s.formula.Falsified(s.model); i >= 0 {
			return fmt.Errorf("the model falsifies clause %d (a bug in Spindle, please report it)", i+1)
		}
		if fmt.Fprintln(out, "s SATISFIABLE"); !s.noModel {
			s.printModel(out)
		}
		exit = exitWith(exitSatisfiable, nil)
	case sat.Unsatisfiable:
		if s.unchecked != "" {
			fmt.Fprintf(out, "c NOT CHECKED: %s writes no proof\n", s.unchecked)
		}
		fmt.Fprintln(out, "s UNSATISFIABLE")
		exit = exitWith(exitUnsatisfiable, nil)
	default:
		fmt.Fprintln(out, "s UNKNOWN")
		exit = cmd.Context().Err()
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return exit
}

func (s *solving) printModel(out io.Writer) {
	const width = 68 // leaves room for one more literal within 80 columns
	line := []byte("v")
	for v := 1; v <= s.formula.Vars(); v++ {
		if line = append(line, ' '); v >= len(s.model) || !s.model[v] {
			line = append(line, '-')
		}
		if line = strconv.AppendInt(line, int64(v), 10); len(line) > width {
			fmt.Fprintf(out, "%s\n", line)
			line = line[:1]
		}
	}
	fmt.Fprintf(out, "%s 0\n", line)
}
