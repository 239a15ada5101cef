package repl

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spindle-udg/spindle/internal/lua51"
)

// script is the entries that have succeeded.
type script struct {
	entries []pastEntry
	savedAs []string // files that may be overwritten without asking
}

type pastEntry struct {
	entry
	echoed, bound bool // whether it printed values, and set _
}

// placeholder matches _ where it is declared, and so is not the last value.
var placeholder = regexp.MustCompile(`\b(for|local)\s+(\w+\s*,\s*)*_\b`)

func readsLastValue(text string) bool {
	return slices.Contains(word.FindAllString(placeholder.ReplaceAllString(text, ""), -1), "_")
}

// text writes the entries as a program that does and prints the same.
func (s *script) text() string {
	lines := make([]string, len(s.entries))
	lastValueIsRead := false
	for i, past := range slices.Backward(s.entries) {
		lines[i] = past.statement(past.bound && lastValueIsRead) + "\n"
		lastValueIsRead = lastValueIsRead && !past.bound || readsLastValue(past.text)
	}
	return strings.Join(lines, "")
}

func (e pastEntry) statement(bind bool) string {
	text := strings.TrimSpace(e.text)
	if !e.isExpression {
		if !compiles(text + "\ndo end") { // it ends in a return, which must not end the script
			call := entry{text: "(function() " + enclosed(text) + " end)()", isExpression: true}
			return pastEntry{call, e.echoed, e.bound}.statement(bind)
		}
		return unambiguous(text)
	}
	text = strings.TrimSuffix(text, ";")
	switch {
	case bind && e.echoed:
		return "_ = " + text + "\nprint(_)"
	case e.echoed && compiles("print("+enclosed(text)+")"):
		return "print(" + enclosed(text) + ")"
	case bind || !compiles(text):
		return "_ = " + text
	}
	return unambiguous(text)
}

func compiles(source string) bool {
	_, err := lua51.Compile(chunkName, source)
	return err == nil
}

// enclosed keeps a final comment from swallowing what follows.
func enclosed(text string) string {
	if strings.Contains(text, "--") {
		return text + "\n"
	}
	return text
}

// unambiguous keeps a statement from being read as a call of the line before.
func unambiguous(text string) string {
	if strings.HasPrefix(text, "(") {
		return "do end " + text
	}
	return text
}

func (p *prompt) save(path string, overwrite bool) error {
	if path == "" {
		return errors.New("usage: :save FILE.lua")
	}
	path = expandHome(path)
	if _, err := os.Lstat(path); err == nil && !overwrite && !slices.Contains(p.script.savedAs, path) {
		return fmt.Errorf("%s exists; :save! overwrites it", path)
	}
	if err := p.session.Files.WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, p.script.text())
		return err
	}); err != nil {
		return err
	}
	p.script.savedAs = append(p.script.savedAs, path)
	p.remark(faintStyle, "saved "+path)
	return nil
}

// expandHome reads a leading ~/ as a shell would.
func expandHome(path string) string {
	if rest, found := strings.CutPrefix(path, "~/"); found {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}
