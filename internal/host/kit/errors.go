package kit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51"
	"github.com/spindle-udg/spindle/internal/lua51/suggest"
)

// Raise raises a Lua error at the user's line.
func Raise(L *lua.LState, message string) { L.Error(lua.LString(where(L)+message), 0) }

// where returns "file:line: " for the innermost caller that the user wrote,
// since a line of a built-in library does not tell them what to change. The
// name of the library function that they called follows it.
func where(L *lua.LState) string {
	library := ""
	for source, line := range SessionOf(L).Runtime.Callers(L) {
		if !strings.HasPrefix(source, libraryPrefix) {
			return fmt.Sprintf("%s:%d: %s", source, line, library)
		}
		library = libraryFunction(source, line) + ": "
	}
	return library
}

// libraryFunction names the exported function around a line of a library, or else the line.
func libraryFunction(path string, line int) string {
	source, _ := builtinSource(path)
	lines := strings.Split(source, "\n")
	for _, text := range slices.Backward(lines[:min(line, len(lines))]) {
		if head, _, _ := strings.Cut(text, "("); strings.HasPrefix(head, "function ") {
			return strings.TrimPrefix(head, "function ")
		}
		if text != "" && text[0] != ' ' {
			break
		}
	}
	return fmt.Sprintf("%s:%d", path, line)
}

// userdataHints complete the messages of Lua itself, to which all our types are "userdata".
var userdataHints = map[string]string{
	"attempt to compare userdata with number": "for an exact x and a Lua number n, use x:compare(n), " +
		"or compare with exact.number(n)",
	"attempt to compare number with userdata": "for an exact x and a Lua number n, use x:compare(n), " +
		"or compare with exact.number(n)",
	"(number expected, got userdata)":       "x:float() rounds a Number to a Lua number",
	"pairs' (table expected, got userdata)": "G:points() and G:edges() list the parts of a Graph",
}

// ErrorText words an error from CallFunction for the user.
func (s *Session) ErrorText(err error) string {
	var failure *lua.ApiError
	if !errors.As(err, &failure) {
		return err.Error()
	}
	text := strings.TrimSpace(s.thrownText(failure.Object))
	// A library that is not loaded yet is not among the globals that lua51 suggests.
	if head, found := strings.CutSuffix(text, "' (a nil value)"); found {
		if _, name, found := strings.Cut(head, " global '"); found {
			text += suggest.Hint(name, libraryNames())
		}
	}
	for ending, hint := range userdataHints {
		if strings.HasSuffix(text, ending) {
			text += "; " + hint
		}
	}
	if strings.HasPrefix(text, libraryPrefix) {
		for _, call := range Traceback(err) {
			if place, _, found := strings.Cut(call, ": in "); found && !strings.HasPrefix(call, libraryPrefix) {
				return place + ": " + text
			}
		}
	}
	return text
}

func (s *Session) thrownText(thrown lua.LValue) string {
	if lua.LVCanConvToString(thrown) {
		return literalText(thrown)
	}
	if s.L.GetMetaField(thrown, "__tostring") != lua.LNil {
		// The method is the user's, and may never return.
		ctx, cancel := context.WithTimeout(context.Background(), time.Second)
		defer cancel()
		toString := s.L.NewFunction(func(L *lua.LState) int {
			L.Push(lua.LString(lua51.ToString(L, thrown)))
			return 1
		})
		if results, err := s.Runtime.Call(ctx, toString); err == nil {
			return results[0].String()
		}
	}
	return "(the error object is " + Describe(thrown) + ")"
}

// Traceback returns the Lua calls that were in progress at an error, innermost first.
func Traceback(err error) []string {
	var failure *lua.ApiError
	var calls []string
	if errors.As(err, &failure) {
		for _, call := range strings.Split(failure.StackTrace, "\n\t")[1:] {
			if !strings.HasPrefix(call, "[G]") && !strings.HasPrefix(call, "(tail call)") {
				calls = append(calls, call)
			}
		}
	}
	return calls
}
