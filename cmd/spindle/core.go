package main

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
)

//go:embed core.lua
var coreStrategy string

type coreFinding struct {
	sessionFlags
	output, method string
	rounds         uint64
	minimal        bool
}

func init() { register(coreCommand) }

func coreCommand() *cobra.Command {
	c := coreFinding{rounds: 20}
	cmd := &cobra.Command{
		Use:   "core CNF -o FILE",
		Short: "Find a small unsatisfiable core of a DIMACS formula",
		Long: "Find a small unsatisfiable core of a DIMACS formula by proof optimization, " +
			"with the Lua library trim.\n" +
			"The core keeps the order and the variables of its clauses, and has a checked proof. " +
			"A satisfiable formula exits with 1.",
		Example: "  spindle core f.cnf -o core.cnf --minimal",
		Args:    cobra.ExactArgs(1),
		RunE:    c.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&c.output, "output", "o", "", "write the core to `FILE`")
	flags.BoolVar(&c.minimal, "minimal", false, "go on until no clause can be dropped")
	flags.StringVar(&c.method, "method", "interact", "plain or interact")
	flags.Var(rangeFlag{&c.rounds, 1, 1 << 30}, "rounds", "rounds of trimming at most; five without progress end it")
	c.addSeed(cmd)
	addRelaxed(cmd)
	_ = cmd.MarkFlagRequired("output") // it exists
	return cmd
}

func (c *coreFinding) run(cmd *cobra.Command, args []string) error {
	if c.method != "plain" && c.method != "interact" {
		return fmt.Errorf("the method is plain or interact, not %q", c.method)
	}
	if err := vetOutput(c.output, args[0]); err != nil {
		return err
	}
	config := c.config(cmd)
	config.Folder = "" // a stray trim.lua must not run
	session, err := kit.NewSession(config)
	if err != nil {
		return err
	}
	defer session.Close()
	ctx := cmd.Context()
	options := session.ToLua(kit.Table{"relaxed": relaxed(cmd)})
	formula, err := session.CallFunction(ctx, session.Function("sat.read"), lua.LString(args[0]), options)
	if err != nil {
		return fileFailure(session, err)
	}
	found, err := session.Run(ctx, "core", coreStrategy, formula[0], lua.LString(c.method), lua.LNumber(c.rounds))
	if session.ClearProgress(); err != nil {
		return luaFailure(session, err)
	}
	if len(found) == 0 {
		return exitWith(exitFailed, errors.New("the formula is satisfiable, so it has no core"))
	}
	if !c.minimal {
		return c.save(cmd, session, found[0], formula[0])
	}
	minimal, err := session.CallFunction(ctx, found[1].(*lua.LFunction))
	if session.ClearProgress(); err == nil {
		return c.save(cmd, session, minimal[0], formula[0])
	}
	session.Warn("minimizing did not finish, so the core is only trimmed")
	return cmp.Or(c.save(cmd, session, found[0], formula[0]), luaFailure(session, err))
}

func (c *coreFinding) save(cmd *cobra.Command, session *kit.Session, core, whole lua.LValue) error {
	ctx := context.WithoutCancel(cmd.Context())
	if _, err := session.CallFunction(ctx, session.Function("Formula:write"), core, lua.LString(c.output)); err != nil {
		return fileFailure(session, err)
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "wrote %s: %d of %d clauses\n", c.output,
		session.L.ObjLen(core), session.L.ObjLen(whole))
	return err
}

// fileFailure exits with 2, where luaFailure would give a verdict.
func fileFailure(session *kit.Session, err error) error {
	if errors.Is(err, context.Canceled) {
		return err
	}
	_, cause, _ := strings.Cut(session.ErrorText(err), ": ") // after the Lua function's name
	return errors.New(cause)
}
