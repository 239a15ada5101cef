package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/spindle-udg/spindle/internal/host/kit"
)

// errInterrupted says that Ctrl-C has abandoned the entry being typed.
var errInterrupted = errors.New("interrupted")

// console is where lines come from.
type console interface {
	readLine(label string) (string, error)
	// continues tells whether the line after this one is known to belong to the same entry.
	continues(line string) bool
	// remember adds an entry to the history.
	remember(lines []string)
	// dropPasted forgets the pasted lines that are still to run, and tells whether there were any.
	dropPasted() bool
	close()
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func openConsole(ctx context.Context, p *prompt, options Options) (console, error) {
	attended := p.session.Stdin == io.Reader(os.Stdin) && isTerminal(os.Stdin)
	if attended {
		p.remark(faintStyle, options.Banner)
	}
	if !attended || os.Getenv("TERM") == "dumb" || !isTerminal(os.Stdout) && !isTerminal(os.Stderr) {
		return plainConsole{p.session, attended}, nil
	}
	return openEditor(options.HistoryFile, func(line string) (string, []string) { return p.completions(ctx, line) })
}

// plainConsole reads lines as they are. readline would take piped text for keystrokes.
type plainConsole struct {
	session  *kit.Session
	attended bool
}

func (c plainConsole) readLine(label string) (string, error) {
	if c.attended {
		_, _ = fmt.Fprint(c.session.Stderr, label) // reading works without it
	}
	line, err := c.session.Runtime.Stdin().ReadString('\n')
	if line != "" {
		err = nil
	}
	return strings.TrimPrefix(strings.TrimRight(line, "\r\n"), "\ufeff"), err
}

func (plainConsole) continues(string) bool { return false }
func (plainConsole) remember([]string)     {}
func (plainConsole) dropPasted() bool      { return false }
func (plainConsole) close()                {}
