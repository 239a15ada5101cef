package lua51

import (
	"slices"
	"sync"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/vm"
)

// The machine resumes a call to yield with however many values it was given, not
// with as many as the caller wants, and while a thread has a Parent it catches
// errors itself and spoils the stack. These two functions stand around every
// switch to put that right: the first is the body of every coroutine, the second is yield.
const switchSource = `
local enter, suspend, finish = ...
return function(body, ...) finish(body(enter(...))) end,
       function(...) return enter(suspend(...)) end`

var switchProto = sync.OnceValue(func() *lua.FunctionProto {
	proto, err := Compile(vm.NativeSource, switchSource)
	if err != nil {
		panic(err)
	}
	return proto
})

func (r *Runtime) installCoroutines() {
	L := r.state
	pushAll(L, L.NewFunctionFromProto(switchProto()), L.NewFunction(r.enter),
		L.NewFunction(r.suspend), L.NewFunction(r.finish))
	L.Call(3, 2)
	r.starter = L.Get(-2).(*lua.LFunction)
	if coroutine := library(L, "coroutine"); isStock(coroutine.RawGetString("yield")) {
		coroutine.RawSetString("yield", L.Get(-1))
	}
	L.Pop(2)
}

func (r *Runtime) coroutineFunctions() functions {
	return functions{
		"create": func(L *lua.LState) int { return pushAll(L, r.newCoroutine(L)) },
		"status": func(L *lua.LState) int { return pushString(L, r.status(checkCoroutine(L))) },
		"resume": r.resume, "wrap": r.wrap, "running": r.running,
	}
}

func checkCoroutine(L *lua.LState) *lua.LState {
	thread, ok := L.Get(1).(*lua.LState)
	if !ok {
		argumentError(L, 1, "coroutine expected")
	}
	return thread
}

// newCoroutine keeps the body on the thread's stack until the first resume.
func (r *Runtime) newCoroutine(L *lua.LState) *lua.LState {
	if L.Get(1).Type() != lua.LTFunction {
		argumentError(L, 1, "Lua function expected")
	}
	thread := r.newThread(L.Env)
	thread.Push(L.Get(1))
	return thread
}

func (r *Runtime) runningCoroutine() *lua.LState {
	for _, entry := range slices.Backward(r.active) {
		if entry.isCoroutine {
			return entry.thread
		}
	}
	return nil
}

func (r *Runtime) running(L *lua.LState) int {
	if thread := r.runningCoroutine(); thread != nil {
		return pushAll(L, thread)
	}
	if L.Parent != nil { // an embedder is resuming it
		return pushAll(L, L)
	}
	return pushAll(L, lua.LNil)
}

func (r *Runtime) status(thread *lua.LState) string {
	switch {
	case thread.Dead:
		return "dead"
	case thread == r.runningCoroutine() || thread.Parent != nil:
		return "running"
	case slices.ContainsFunc(r.active, func(entry activation) bool { return entry.thread == thread }):
		return "normal"
	}
	return "suspended"
}

// switchTo runs a coroutine until it yields, returns or fails.
func (r *Runtime) switchTo(L, thread *lua.LState, args []lua.LValue) (results []lua.LValue, failure lua.LValue) {
	if status := r.status(thread); status != "suspended" {
		return nil, lua.LString("cannot resume " + status + " coroutine")
	}
	if topFrame(thread).fn == nil {
		args = append([]lua.LValue{thread.Get(1)}, args...)
	}
	r.machine.Adopt(contextOf(L), thread) // not that of its creation, which may be over
	current := L.G.CurrentThread
	thrown := r.protect(activation{thread: thread, caller: L, isCoroutine: true}, func() {
		if _, err, _ := L.Resume(thread, r.starter, args...); err != nil {
			panic(err)
		}
	})
	L.G.CurrentThread = current
	if thrown != nil {
		thread.Dead = true
		forwardFatal(L, thrown)
		return nil, thrown.Object
	}
	results, r.transfer = r.transfer, nil
	return results, nil
}

func (r *Runtime) resume(L *lua.LState) int {
	results, failure := r.switchTo(L, checkCoroutine(L), arguments(L, 2))
	if failure != nil {
		return pushAll(L, lua.LFalse, failure)
	}
	return pushAll(L, lua.LTrue) + pushAll(L, results...)
}

func (r *Runtime) wrap(L *lua.LState) int {
	thread := r.newCoroutine(L)
	return pushAll(L, L.NewFunction(func(L *lua.LState) int {
		results, failure := r.switchTo(L, thread, arguments(L, 1))
		if message, ok := asString(failure); ok {
			raise(L, "%s", message)
		} else if failure != nil {
			throw(L, failure)
		}
		return pushAll(L, results...)
	}))
}

func (r *Runtime) enter(L *lua.LState) int {
	if L == r.runningCoroutine() {
		L.Parent = nil
	}
	return L.GetTop()
}

func (r *Runtime) suspend(L *lua.LState) int {
	resumable := L.Parent != nil || L == r.runningCoroutine()
	belowUs := false
	for call := range threadFrames(L) {
		resumable, belowUs = resumable && (!belowUs || call.isCalling()), true
	}
	if !resumable {
		throw(L, lua.LString("attempt to yield across metamethod/C-call boundary"))
	}
	if L.Parent != nil { // an embedder is resuming it
		return L.Yield(arguments(L, 1)...)
	}
	r.transfer, L.Parent = arguments(L, 1), r.active[len(r.active)-1].caller
	return L.Yield()
}

func (r *Runtime) finish(L *lua.LState) int {
	L.Dead = true
	return r.suspend(L)
}
