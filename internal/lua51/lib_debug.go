package lua51

import (
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/vm"
)

func (r *Runtime) debugFunctions() functions {
	return functions{
		"getinfo": r.getInfo, "traceback": r.debugTraceback, "getlocal": r.getLocal, "setlocal": r.setLocal,
		"getmetatable": getRawMetatable, "setmetatable": setRawMetatable,
	}
}

func getRegistry(L *lua.LState) int { return pushAll(L, L.G.Registry) }

// getRawMetatable looks past __metatable.
func getRawMetatable(L *lua.LState) int {
	switch value := checkAny(L, 1).(type) {
	case *lua.LTable:
		return pushAll(L, value.Metatable)
	case *lua.LUserData:
		return pushAll(L, value.Metatable)
	default:
		return pushAll(L, L.GetMetatable(value))
	}
}

func setRawMetatable(L *lua.LState) int {
	if L.GetTop() < 2 || L.Get(2) != lua.LNil && L.Get(2).Type() != lua.LTTable {
		argumentError(L, 2, "nil or table expected")
	}
	L.SetMetatable(L.Get(1), L.Get(2))
	return pushAll(L, lua.LTrue)
}

func (r *Runtime) setHook(L *lua.LState) int {
	threadArgument(L)
	var hook vm.Hook
	if L.Get(1) != lua.LNil {
		hook.Function, hook.Mask = check[*lua.LFunction](L, 1), checkString(L, 2)
		hook.Count = optional(L, 3, checkInt, 0)
	}
	r.machine.SetHook(hook)
	return 0
}

func (r *Runtime) getHook(L *lua.LState) int {
	hook, function := r.machine.Hook(), lua.LNil
	if hook.Function != nil {
		function = hook.Function
	}
	return pushAll(L, function, lua.LString(hook.Mask), lua.LNumber(hook.Count))
}

// localArgument finds the variable that a level and a number name. Its name is nil if there is none.
func (r *Runtime) localArgument(L *lua.LState) (name lua.LValue, register *lua.LValue) {
	thread := threadArgument(L)
	call, _, found := r.frameAt(thread, checkInt(L, 1))
	if !found {
		argumentError(L, 1, "level out of range")
	}
	if number := checkInt(L, 2); call.isLua() && number >= 1 {
		if name, ok := call.fn.LocalName(number, call.pc); ok {
			return lua.LString(name), &call.registers.Array[call.base+number-1]
		}
	}
	return lua.LNil, nil
}

func (r *Runtime) getLocal(L *lua.LState) int {
	name, register := r.localArgument(L)
	if register == nil {
		return pushAll(L, name)
	}
	return pushAll(L, name, *register)
}

func (r *Runtime) setLocal(L *lua.LState) int {
	name, register := r.localArgument(L)
	if register != nil {
		*register = checkAny(L, 3)
	}
	return pushAll(L, name)
}

// threadArgument takes the optional first argument of a debug function.
func threadArgument(L *lua.LState) *lua.LState {
	if thread, ok := L.Get(1).(*lua.LState); ok {
		L.Remove(1)
		return thread
	}
	return L
}

func (r *Runtime) debugTraceback(L *lua.LState) int {
	thread, level := threadArgument(L), 0
	if thread == L {
		level = 1
	}
	message, isText := asString(L.Get(1))
	if isText {
		message += "\n"
	} else if L.GetTop() > 0 {
		return pushAll(L, L.Get(1))
	}
	return pushString(L, message+r.traceback(thread, optional(L, 2, checkInt, level)))
}

// traceback lists the calls in progress from a level down, and cuts the middle out of a long list.
func (r *Runtime) traceback(L *lua.LState, level int) string {
	const shownAtEachEnd = 10
	calls := slices.Collect(r.frames(L))
	calls = calls[min(max(level, 0), len(calls)):]
	lines := []string{"stack traceback:"}
	for i, call := range calls {
		if i >= shownAtEachEnd && i < len(calls)-shownAtEachEnd {
			if i == shownAtEachEnd {
				lines = append(lines, "...")
			}
			continue
		}
		var caller frame
		if i+1 < len(calls) {
			caller = calls[i+1]
		}
		lines = append(lines, describeCall(call, caller))
		if call.tailCalls > 0 {
			lines = append(lines, "(tail call): ?")
		}
	}
	return strings.Join(lines, "\n\t")
}

func describeCall(call, caller frame) string {
	where := call.position()
	if where == "" {
		where = "[G]: "
	}
	switch callee := caller.callee(); {
	case callee.Kind != "" && call.tailCalls == 0:
		return where + "in function '" + callee.Name() + "'"
	case !call.isLua():
		return where + "?"
	case call.fn.Proto.LineDefined == 0:
		return where + "in main chunk"
	}
	return fmt.Sprintf("%sin function <%s:%d>", where, call.fn.Proto.SourceName, call.fn.Proto.LineDefined)
}

// getInfo fills in every field, whichever are asked for.
func (r *Runtime) getInfo(L *lua.LState) int {
	thread := threadArgument(L)
	var call, caller frame
	fn, isFunction := L.Get(1).(*lua.LFunction)
	if call.fn = fn; !isFunction {
		var found bool
		if call, caller, found = r.frameAt(thread, checkInt(L, 1)); !found {
			return pushAll(L, lua.LNil)
		}
	}
	what, source, prefix, first, last, current := "C", "[C]", "=", -1, -1, -1
	if call.fn == nil {
		what, source = "tail", "(tail call)"
	} else if call.isLua() {
		proto := call.fn.Proto
		what, source, prefix, first, last = "Lua", proto.SourceName, "@", proto.LineDefined, proto.LastLineDefined
		if first == 0 {
			what = "main"
		}
		if !isFunction {
			current = call.line()
		}
	}
	info := L.NewTable()
	info.RawSetString("what", lua.LString(what))
	info.RawSetString("source", lua.LString(prefix+source))
	info.RawSetString("short_src", lua.LString(source))
	info.RawSetString("linedefined", lua.LNumber(first))
	info.RawSetString("lastlinedefined", lua.LNumber(last))
	info.RawSetString("currentline", lua.LNumber(current))
	info.RawSetString("namewhat", lua.LString(""))
	if callee := caller.callee(); callee.Kind != "" && call.tailCalls == 0 {
		info.RawSetString("name", lua.LString(callee.Name()))
		info.RawSetString("namewhat", lua.LString(callee.Kind))
	}
	if call.fn != nil {
		info.RawSetString("func", call.fn)
		info.RawSetString("nups", lua.LNumber(len(call.fn.Upvalues)))
	}
	return pushAll(L, info)
}
