// Package compiler translates Lua 5.1 into instructions for gopher-lua's
// virtual machine.
//
// gopher-lua's own compiler silently mistranslates several constructs (multiple
// assignment, long constructors, and/or into a local, loops with few values),
// too many to trust a rewrite of each. This one keeps the library's scanner,
// syntax tree and instruction set, and generates the plainest code it can:
// registers form a stack, with locals at the bottom and temporaries above.
// The machine relies on that, as it forgets whatever lies above a call.
package compiler

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"
)

// Error is a fault in the source.
type Error struct {
	Chunk   string
	Line    int
	Message string
	// Incomplete says that more input could make the source valid.
	Incomplete bool
	// TokensRead says how far the source made sense.
	TokensRead int
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d: %s", e.Chunk, e.Line, e.Message) }

// Compile translates a chunk. The error, if any, is an *Error. The code calls concat for the
// operator "..", so that it formats numbers rightly on gopher-lua's own loop too.
func Compile(name, source string, concat lua.LValue) (proto *lua.FunctionProto, err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *Error:
			err = failure
		default:
			panic(failure)
		}
	}()
	main := &function{unit: &unit{name: name, concat: concat}}
	return main.compile(parseChunk(name, source)), nil
}
