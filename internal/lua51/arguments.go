package lua51

import (
	"fmt"
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/compiler"
	"github.com/spindle-udg/spindle/internal/lua51/numeral"
)

// throw raises any value as an error, unchanged.
func throw(L *lua.LState, value lua.LValue) { L.Error(value, 0) }

// raise raises a message at the position of the Lua code that is running.
func raise(L *lua.LState, format string, args ...any) {
	throw(L, lua.LString(luaFrame(L).position()+fmt.Sprintf(format, args...)))
}

func argumentError(L *lua.LState, n int, problem string) {
	callee := luaFrame(L).callee()
	if callee.Kind == compiler.Method {
		if n--; n == 0 {
			raise(L, "calling '%s' on bad self (%s)", callee.Name(), problem)
		}
	}
	raise(L, "bad argument #%d to '%s' (%s)", n, callee.Name(), problem)
}

func typeError(L *lua.LState, n int, expected string) {
	got := "no value"
	if n <= L.GetTop() {
		got = L.Get(n).Type().String()
	}
	argumentError(L, n, expected+" expected, got "+got)
}

func asNumber(value lua.LValue) (float64, bool) {
	switch value := value.(type) {
	case lua.LNumber:
		return float64(value), true
	case lua.LString:
		return numeral.Parse(string(value))
	}
	return 0, false
}

func asString(value lua.LValue) (string, bool) {
	switch value := value.(type) {
	case lua.LString:
		return string(value), true
	case lua.LNumber:
		return numeral.Format(float64(value)), true
	}
	return "", false
}

func checkAny(L *lua.LState, n int) lua.LValue {
	if n > L.GetTop() {
		argumentError(L, n, "value expected")
	}
	return L.Get(n)
}

// check returns an argument that must be a table, a function or a thread.
func check[T lua.LValue](L *lua.LState, n int) T {
	value, ok := L.Get(n).(T)
	if !ok {
		typeError(L, n, value.Type().String())
	}
	return value
}

func checkNumber(L *lua.LState, n int) float64 {
	value, ok := asNumber(L.Get(n))
	if !ok {
		typeError(L, n, "number")
	}
	return value
}

// checkInt truncates, and clamps to a range in which differences cannot overflow.
func checkInt(L *lua.LState, n int) int {
	const limit = math.MaxInt >> 2
	switch value := checkNumber(L, n); {
	case value >= limit:
		return limit
	case value > -limit:
		return int(value)
	}
	return -limit
}

func checkString(L *lua.LState, n int) string {
	value, ok := asString(L.Get(n))
	if !ok {
		typeError(L, n, "string")
	}
	return value
}

// optional returns fallback for a nil argument, and otherwise what read makes of it.
func optional[T any](L *lua.LState, n int, read func(*lua.LState, int) T, fallback T) T {
	if L.Get(n) == lua.LNil {
		return fallback
	}
	return read(L, n)
}

// checkSize refuses a string that would be too long.
func checkSize(L *lua.LState, size int) {
	if size > maxString {
		raise(L, "not enough memory: a string may hold %d MiB", maxString>>20)
	}
}

// arguments copies the stack from index first on.
func arguments(L *lua.LState, first int) []lua.LValue {
	values := make([]lua.LValue, max(L.GetTop()-first+1, 0))
	for i := range values {
		values[i] = L.Get(first + i)
	}
	return values
}

func pushAll(L *lua.LState, values ...lua.LValue) int {
	for _, value := range values {
		L.Push(value)
	}
	return len(values)
}

func pushString(L *lua.LState, text string) int { return pushAll(L, lua.LString(text)) }

func pushNumber[T int | int64 | float64](L *lua.LState, number T) int {
	return pushAll(L, lua.LNumber(number))
}

// makeRoom grows the stack in one step for many results.
func makeRoom(L *lua.LState, count int, problem string) {
	if count > maxResults {
		raise(L, "%s", problem)
	}
	if top := L.GetTop(); count > 1 {
		L.SetTop(top + count)
		L.SetTop(top)
	}
}

// callTop calls the value that lies below the given number of arguments.
func callTop(L *lua.LState, count, results int) {
	callee := L.Get(-count - 1)
	if callee.Type() != lua.LTFunction && L.GetMetaField(callee, "__call").Type() != lua.LTFunction {
		raise(L, "attempt to call a %s value", callee.Type())
	}
	L.Call(count, results)
}

// callOnce calls fn and returns its first result.
func callOnce(L *lua.LState, fn lua.LValue, args ...lua.LValue) lua.LValue {
	L.Push(fn)
	callTop(L, pushAll(L, args...), 1)
	result := L.Get(-1)
	L.Pop(1)
	return result
}
