package lua51

import (
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/compiler"
	"github.com/spindle-udg/spindle/internal/lua51/suggest"
)

// missingName is the latest name whose being nil caused an error. The search
// for a likelier one waits until that error turns out to be uncaught.
type missingName struct {
	message, name string
	owner         lua.LValue // where the name was looked up
	variables     []string   // in scope there, if it was a global
}

// reword turns a message of the machine's into that of Lua 5.1. The thread
// still stands at the instruction that failed.
func (r *Runtime) reword(L *lua.LState, message string) string {
	top, where := topFrame(L), luaFrame(L).position()
	text, isHere := strings.CutPrefix(message, where)
	if where == "" && top.fn != nil && !isOurs(top.fn) {
		return strings.TrimPrefix(message, " ") // RaiseError leaves a space after the position that it lacks
	}
	if isHere && text == "registry overflow" {
		return where + "stack overflow"
	}
	if !isHere || !top.isLua() {
		return message
	}
	instruction := top.instruction()
	operand := func(code int) lua.LValue {
		if index, ok := compiler.ConstantIndex(code); ok {
			return top.fn.Proto.Constants[index]
		}
		return L.Get(code + 1)
	}
	switch opcode := instruction.Opcode(); {
	case text == "attempt to call a non-function object":
		return r.blame(L, top, "call", operand(instruction.A()), L.Get(instruction.A()+2))
	case strings.HasPrefix(text, "attempt to index"):
		indexed := operand(instruction.B())
		if opcode == lua.OP_SETTABLE || opcode == lua.OP_SETTABLEKS {
			indexed = operand(instruction.A())
		}
		return r.blame(L, top, "index", indexed, lua.LNil)
	case text == "__unm undefined":
		return r.blame(L, top, arithmetic, operand(instruction.B()), lua.LNil)
	case text == "__len undefined":
		return r.blame(L, top, "get length of", operand(instruction.B()), lua.LNil)
	case strings.HasPrefix(text, "cannot perform") && opcode != lua.OP_CONCAT:
		position, culprit := notNumeric(operand(instruction.B()), operand(instruction.C()))
		return r.remember(L, top, position, culprit, lua.LNil, where+operandFault(top, arithmetic, position, culprit))
	case strings.HasPrefix(text, "attempt to compare"):
		return where + comparisonFault(operand(instruction.B()), operand(instruction.C()))
	}
	return message
}

// blame words the fault of an instruction's first operand.
func (r *Runtime) blame(L *lua.LState, at frame, action string, culprit, receiver lua.LValue) string {
	return r.remember(L, at, 0, culprit, receiver, at.position()+operandFault(at, action, 0, culprit))
}

// operandFault says that an operand of the frame's instruction does not allow an action.
func operandFault(at frame, action string, position int, culprit lua.LValue) string {
	switch origin := at.origin(position); origin.Kind {
	case "":
		return fmt.Sprintf("attempt to %s a %s value", action, culprit.Type())
	case compiler.LoopBound:
		return fmt.Sprintf("'for' %s must be a number", origin.Name())
	default:
		return fmt.Sprintf("attempt to %s %s '%s' (a %s value)", action, origin.Kind, origin.Name(), culprit.Type())
	}
}

func comparisonFault(left, right lua.LValue) string {
	if left.Type() == right.Type() {
		return fmt.Sprintf("attempt to compare two %s values", left.Type())
	}
	return fmt.Sprintf("attempt to compare %s with %s", left.Type(), right.Type())
}

// remember notes where a nil operand was looked up, and returns the message.
func (r *Runtime) remember(L *lua.LState, at frame, position int, culprit, receiver lua.LValue, message string) string {
	origin := at.origin(position)
	if r.missing = (missingName{}); culprit != lua.LNil {
		return message
	}
	names, values := visibleVariables(L, at)
	switch origin.Kind {
	case compiler.Global:
		r.missing = missingName{message, origin.Name(), at.fn.Env, append(names, r.otherNames...)}
	case compiler.Method:
		r.missing = missingName{message, origin.Name(), receiver, nil}
	case compiler.Field:
		if len(origin.Path) == 1 { // as in t[i], which has no name to correct
			break
		}
		owner := at.fn.Env.RawGetString(origin.Path[0])
		if index := slices.Index(names, origin.Path[0]); index >= 0 {
			owner = values[index]
		}
		for _, name := range origin.Path[1 : len(origin.Path)-1] {
			owner = Member(L, owner, name)
		}
		r.missing = missingName{message, origin.Name(), owner, nil}
	}
	return message
}

// visibleVariables lists the locals and upvalues of the thread's top frame, innermost first.
func visibleVariables(L *lua.LState, top frame) (names []string, values []lua.LValue) {
	for i, name := range top.fn.Proto.DbgUpvalues {
		names, values = append(names, name), append(values, top.fn.Upvalues[i].Value())
	}
	for register := 1; ; register++ {
		name, ok := top.fn.LocalName(register, top.pc)
		if !ok {
			slices.Reverse(names)
			slices.Reverse(values)
			return names, values
		}
		names, values = append(names, name), append(values, L.Get(register))
	}
}

// SuggestAlso adds names to those that a misspelt global is compared with.
func (r *Runtime) SuggestAlso(names ...string) { r.otherNames = append(r.otherNames, names...) }

// uncaught completes an error that has reached Go.
func (r *Runtime) uncaught(thread *lua.LState, failure *lua.ApiError) *lua.ApiError {
	message, isText := failure.Object.(lua.LString)
	if missing := r.missing; isText && missing.message != "" && strings.HasSuffix(string(message), missing.message) {
		failure.Object = message +
			lua.LString(suggest.Hint(missing.name, append(MemberNames(thread, missing.owner), missing.variables...)))
	}
	r.missing = missingName{}
	failure.StackTrace = r.traceback(thread, 0)
	return failure
}
