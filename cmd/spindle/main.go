// Spindle is a Lua workbench for unit-distance graphs.
//
// Each command registers itself from its own file:
//
//	func init() { register(drawCommand) }
//
//	func drawCommand() *cobra.Command {
//		var flags sessionFlags
//		cmd := &cobra.Command{Use: "draw GRAPH", Short: "Draw a graph", Args: cobra.ExactArgs(1)}
//		flags.addTo(cmd) // --seed, --jobs and --sandbox; a command without Lua needs none
//		cmd.RunE = func(cmd *cobra.Command, args []string) error {
//			session, err := kit.NewSession(flags.config(cmd))
//			...
//		}
//		return cmd
//	}
//
// cmd.Context() is cancelled by Ctrl-C or SIGTERM. An error from RunE is
// printed and exits with 2, unless it comes from exitWith or luaFailure.
// Commands are tested by the scripts testdata/*.txtar; see main_test.go.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	_ "github.com/spindle-udg/spindle/bindings" // registers the Lua modules
)

// Exit codes. Commands that follow a convention of their own add to them.
const (
	exitFailed      = 1 // a script failed, or a claim is false
	exitUsage       = 2 // bad usage or unreadable input
	exitInterrupted = 130
)

// commands is filled by init functions, and only read afterwards.
var commands []func() *cobra.Command

func register(command func() *cobra.Command) { commands = append(commands, command) }

type exitError struct {
	code  int
	cause error
}

func (e *exitError) Error() string { return fmt.Sprintf("exit %d: %v", e.code, e.cause) }

// exitWith makes a command exit with code. It prints cause, unless that is nil.
func exitWith(code int, cause error) error { return &exitError{code, cause} }

func main() { os.Exit(execute(os.Args[1:])) }

func execute(args []string) (code int) {
	defer func() {
		if problem := recover(); problem != nil {
			fmt.Fprintf(os.Stderr, "spindle: internal error (a bug in Spindle, please report it): %v\n", problem)
			code = exitUsage // 1 would read as a verdict
		}
	}()
	ctx, stop := interruptible(context.Background())
	defer stop()
	root := rootCommand()
	root.SetArgs(args)
	return report(root.ExecuteContext(ctx))
}

// report prints err and returns its exit code.
func report(err error) int {
	code := exitUsage
	var exit *exitError
	switch {
	case err == nil:
		return 0
	case errors.As(err, &exit):
		code, err = exit.code, exit.cause
	case errors.Is(err, context.Canceled):
		code, err = exitInterrupted, errors.New("interrupted")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "spindle:", err)
	}
	return code
}
