package repl

import (
	"context"
	"regexp"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/prompt/help"
)

var (
	stringOrComment = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|--.*`)
	calleeAtEnd     = regexp.MustCompile(`[\w.:]*$`)
	optionKey       = regexp.MustCompile(`^\s*(\w*)$`)
	optionText      = regexp.MustCompile(`^\s*(\w+)\s*=\s*["']([^"']*)$`)
	textChoice      = regexp.MustCompile(`["']([^"']+)["']`)
)

// bracket is one that is still open.
type bracket struct {
	at       int
	items    int // finished so far
	lastItem int // where the unfinished one starts
}

func openBrackets(code string) []bracket {
	var open []bracket
	for i, c := range []byte(code) {
		switch last := len(open) - 1; {
		case strings.IndexByte("({[", c) >= 0:
			open = append(open, bracket{at: i, lastItem: i + 1})
		case last >= 0 && strings.IndexByte(")}]", c) >= 0:
			open = open[:last]
		case last >= 0 && (c == ',' || c == ';'):
			open[last].items, open[last].lastItem = open[last].items+1, i+1
		}
	}
	return open
}

// optionWords completes the name of an option, or a text that it may have, if
// the code ends inside the table of options of a call.
func (p *prompt) optionWords(ctx context.Context, code string) (typed string, words []string) {
	code = stringOrComment.ReplaceAllString(code, " ")
	open := openBrackets(code)
	if len(open) == 0 || code[open[len(open)-1].at] != '{' {
		return "", nil
	}
	table := open[len(open)-1]
	call := bracket{at: table.at} // f{...}
	if outer := len(open) - 2; outer >= 0 && code[open[outer].at] == '(' {
		if strings.TrimSpace(code[open[outer].lastItem:table.at]) == "" {
			call = open[outer]
		}
	}
	callee := calleeAtEnd.FindString(strings.TrimSpace(code[:call.at]))
	item := code[table.lastItem:]
	key, text := optionKey.FindStringSubmatch(item), optionText.FindStringSubmatch(item)
	for _, option := range p.optionsOf(ctx, callee, call.items) {
		if key != nil {
			typed, words = key[1], append(words, option.Name+" = ")
		} else if text != nil && text[1] == option.Name {
			for _, choice := range textChoice.FindAllStringSubmatch(option.Type, -1) {
				typed, words = text[2], append(words, choice[1])
			}
		}
	}
	return typed, slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, typed) })
}

// optionsOf returns the options of a function if they may come after so many arguments.
// For a method they are those of every type's method of that name.
func (p *prompt) optionsOf(ctx context.Context, callee string, arguments int) []help.Field {
	_, method, isMethod := strings.Cut(callee, ":")
	if !isMethod {
		if fn, ok := p.resolve(ctx, callee).(*lua.LFunction); ok && p.session.FunctionName(fn) != "" {
			callee = p.session.FunctionName(fn)
		}
	}
	var options []help.Field
	for _, entry := range help.Load().Entries() {
		isRequired := func(param help.Field) bool { return !param.Optional && param.Name != "..." }
		isLast := !slices.ContainsFunc(entry.Params[min(arguments, len(entry.Params)):], isRequired)
		if isLast && (entry.Name == callee || isMethod && strings.HasSuffix(entry.Name, ":"+method)) {
			options = append(options, entry.Options...)
		}
	}
	return options
}
