package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
	"github.com/spindle-udg/spindle/runtime/textio"
)

type checking struct {
	sessionFlags
	core, lemmas, lrat string
	optimize, binary   bool
	formula            *cnf.Formula
}

func init() { register(checkCommand) }

func checkCommand() *cobra.Command {
	var c checking
	cmd := &cobra.Command{
		Use:   "check CNF PROOF",
		Short: "Check a DRAT or LRAT proof",
		Long: "Check that a DRAT or LRAT proof, textual or binary, refutes a DIMACS formula. " +
			"Either may be - for standard input.\n" +
			"It prints \"s VERIFIED\" and exits with 0, or the first step that fails and \"s NOT VERIFIED\" and " +
			"exits with 1.",
		Example: "  spindle check f.cnf f.drat\n" +
			"  spindle check f.cnf f.drat -O -c core.cnf -l short.drat -L short.lrat",
		Args: cobra.ExactArgs(2),
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&c.core, "core", "c", "", "write the clauses that the proof needs to `FILE`")
	flags.StringVarP(&c.lemmas, "lemmas", "l", "", "write the lemmas that it needs to `FILE`, as DRAT")
	flags.StringVarP(&c.lrat, "lrat", "L", "", "write them with their reasons to `FILE`, as LRAT")
	flags.BoolVarP(&c.optimize, "optimize", "O", false, "shuffle and recheck the proof as long as it gets smaller")
	flags.BoolVar(&c.binary, "binary", false, "write the lemmas as binary DRAT")
	c.addSeed(cmd)
	addRelaxed(cmd)
	return cmd
}

func (c *checking) run(cmd *cobra.Command, args []string) (err error) {
	defer postponeCollection()()
	if args[0] == "-" && args[1] == "-" {
		return errors.New("only one of the formula and the proof can come from standard input")
	}
	for _, output := range []string{c.core, c.lemmas, c.lrat} {
		if err := vetOutput(output, args...); err != nil {
			return err
		}
	}
	if c.formula, err = readCNF(cmd, args[0]); err != nil {
		return err
	}
	j, err := readInput(cmd, args[1], func(name string, r io.Reader) (*proof.Justification, error) {
		return c.check(cmd.Context(), name, r)
	})
	if failure := new(proof.Failure); errors.As(err, &failure) {
		fmt.Fprintf(cmd.OutOrStdout(), "c %v\ns NOT VERIFIED\n", failure)
		return exitWith(exitFailed, nil)
	}
	if err == nil && j != nil {
		err = c.extract(cmd, j)
	}
	if err == nil {
		_, err = fmt.Fprintln(cmd.OutOrStdout(), "s VERIFIED")
	}
	return err
}

// check returns a justification only if a flag needs one.
func (c *checking) check(ctx context.Context, name string, r io.Reader) (*proof.Justification, error) {
	file, err := proof.Open(name, r)
	if err != nil {
		return nil, err
	}
	verdictOnly := !c.optimize && c.core+c.lemmas+c.lrat == ""
	p := &proof.Proof{}
	switch {
	case file.IsLRAT() && verdictOnly:
		return nil, file.CheckLRAT(ctx, c.formula, nil)
	case file.IsLRAT():
		err = file.CheckLRAT(ctx, c.formula, p)
	default:
		p, err = file.ReadDRAT()
	}
	switch {
	case err != nil:
		return nil, err
	case verdictOnly:
		return nil, proof.Check(ctx, c.formula, p)
	}
	return proof.Justify(ctx, c.formula, p, proof.Options{})
}

func (c *checking) extract(cmd *cobra.Command, j *proof.Justification) (err error) {
	if c.optimize {
		if j, err = c.optimized(cmd, j); err != nil {
			return err
		}
	}
	core := c.formula.Subset(j.Core())
	fmt.Fprintf(cmd.OutOrStdout(), "c %d of %d clauses and %d lemmas are needed\n",
		core.Len(), c.formula.Len(), j.Lemmas())
	save := func(path string, write func(io.Writer) error) error {
		switch path {
		case "":
			return nil
		case "-":
			return write(cmd.OutOrStdout())
		}
		return textio.WriteFile(path, write)
	}
	return errors.Join(
		save(c.core, core.Write),
		save(c.lemmas, func(w io.Writer) error { return j.Proof().Write(w, c.binary) }),
		save(c.lrat, j.WriteLRAT),
	)
}

func (c *checking) optimized(cmd *cobra.Command, j *proof.Justification) (*proof.Justification, error) {
	if j.HasRAT() {
		fmt.Fprintln(cmd.OutOrStdout(), "c the proof has RAT steps, so it is trimmed but not shuffled")
	}
	return j.Optimize(cmd.Context(), c.seed, func(step int, from *proof.Justification) {
		fmt.Fprintf(cmd.ErrOrStderr(), "step %d: %d clauses, %d lemmas\n", step, len(from.Core()), from.Lemmas())
	})
}
