package lua51

import (
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/vm"
)

const arithmetic = "perform arithmetic on"

// concat is a constant of compiled code, so all states share it.
var concat = &lua.LFunction{IsG: true, GFunction: concatOperator}

func raiseOperandFault(L *lua.LState, action string, position int, culprit lua.LValue) {
	raise(L, "%s", operandFault(luaFrame(L), action, position, culprit))
}

// notNumeric picks the operand to blame for failed arithmetic.
func notNumeric(left, right lua.LValue) (position int, culprit lua.LValue) {
	if _, ok := asNumber(left); ok {
		return 1, right
	}
	return 0, left
}

// metamethod returns the handler of the first operand that has one, or nil.
// That of strings, which is our own, does not count.
func metamethod(L *lua.LState, event string, operands ...lua.LValue) lua.LValue {
	for _, operand := range operands {
		handler := L.GetMetaField(operand, event)
		if handler != lua.LNil && (operand.Type() != lua.LTString || !isOurs(handler)) {
			return handler
		}
	}
	return nil
}

func arithmeticOperator(event string, compute func(a, b float64) float64) lua.LGFunction {
	return func(L *lua.LState) int {
		left, right := L.Get(1), L.Get(L.GetTop())
		if a, ok := asNumber(left); ok {
			if b, ok := asNumber(right); ok {
				return pushNumber(L, compute(a, b))
			}
		}
		handler := metamethod(L, event, left, right)
		if handler == nil {
			position, culprit := notNumeric(left, right)
			raiseOperandFault(L, arithmetic, position, culprit)
		}
		return pushAll(L, callOnce(L, handler, left, right))
	}
}

// installStringMetatable takes arithmetic on strings away from the machine, which reads "010" as 8.
func installStringMetatable(L *lua.LState) {
	methods, metatable := library(L, "string"), L.CreateTable(0, 8)
	if current, ok := L.GetMetatable(lua.LString("")).(*lua.LTable); ok && current != methods {
		metatable = current
	} else {
		methods.RawSetString("__index", lua.LNil)
		metatable.RawSetString("__index", methods)
	}
	set := func(event string, compute func(a, b float64) float64) {
		metatable.RawSetString(event, L.NewFunction(arithmeticOperator(event, compute)))
	}
	set("__add", func(a, b float64) float64 { return a + b })
	set("__sub", func(a, b float64) float64 { return a - b })
	set("__mul", func(a, b float64) float64 { return a * b })
	set("__div", func(a, b float64) float64 { return a / b })
	set("__mod", vm.Modulo)
	set("__pow", math.Pow)
	set("__unm", func(a, _ float64) float64 { return -a })
	L.SetMetatable(lua.LString(""), metatable)
}

// concatOperator joins its arguments from the right.
func concatOperator(L *lua.LState) int {
	for top := L.GetTop(); top > 1; top = L.GetTop() {
		first := top + 1
		for first > 1 && lua.LVCanConvToString(L.Get(first-1)) {
			first--
		}
		if first < top {
			L.Replace(first, joinArguments(L, first))
			L.SetTop(first)
			continue
		}
		left, right := L.Get(top-1), L.Get(top)
		handler := metamethod(L, "__concat", left, right)
		if handler == nil && lua.LVCanConvToString(left) {
			raiseOperandFault(L, "concatenate", top-1, right)
		} else if handler == nil {
			raiseOperandFault(L, "concatenate", top-2, left)
		}
		L.Replace(top-1, callOnce(L, handler, left, right))
		L.Pop(1)
	}
	return 1
}

func joinArguments(L *lua.LState, first int) lua.LString {
	parts, size := make([]string, 0, 8), 0
	for i := first; i <= L.GetTop(); i++ {
		part, _ := asString(L.Get(i))
		parts, size = append(parts, part), size+len(part)
	}
	checkSize(L, size)
	return lua.LString(strings.Join(parts, ""))
}
