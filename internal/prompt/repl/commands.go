package repl

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/suggest"
)

var commandNames = []string{":help", ":quit", ":save", ":show"}

const commandHelp = `Type Lua. An expression prints its value and stores it in _; a final ; keeps it quiet.

  :help [NAME]    this page, or the manual on NAME; help() gives an overview
  :show [GRAPH]   draw a graph, or _, in the terminal
  :save FILE      write the entries that succeeded as a script; :save! overwrites
  :quit           leave; so does Ctrl-D

Tab completes, Up recalls, Ctrl-R searches the history, Ctrl-C stops a computation.
`

// isCommand tells a command from Lua, in which no statement starts with a colon.
func isCommand(text string) bool { return strings.HasPrefix(strings.TrimSpace(text), ":") }

// dispatch runs a command or an entry. It returns io.EOF to end the session.
func (p *prompt) dispatch(ctx context.Context, text string) error {
	name, argument, _ := strings.Cut(strings.TrimSpace(text), " ")
	argument = strings.TrimSpace(argument)
	switch {
	case name == ":quit", name == ":q", (text == "exit" || text == "quit") && p.variable(text) == lua.LNil:
		return io.EOF
	case name == ":help" && argument == "":
		_, err := io.WriteString(p.session.Stdout, commandHelp)
		return err
	case name == ":help":
		return p.call(ctx, "help", strconv.Quote(argument))
	case text == "help" && p.variable(text) == lua.LValue(p.session.Function("help")):
		return p.call(ctx, "help", "")
	case name == ":show":
		if argument == "" {
			argument = "_"
		}
		return p.call(ctx, `require("plot").preview`, argument)
	case name == ":save", name == ":save!":
		return p.save(strings.Trim(argument, `"'`), name == ":save!")
	case isCommand(text):
		return fmt.Errorf("there is no command %s (:help lists them)%s", name, suggest.Hint(name, commandNames))
	}
	return p.evaluate(ctx, text)
}

// call runs a function for a command, which leaves _ and the saved script alone.
func (p *prompt) call(ctx context.Context, function, arguments string) error {
	e, err := parseEntry(function + "(" + arguments + "\n)")
	if err != nil {
		return err
	}
	values, err := p.execute(ctx, e)
	if err != nil || len(values) == 0 {
		return err
	}
	return p.echo(ctx, values)
}
