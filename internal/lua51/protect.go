package lua51

import (
	"context"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/vm"
)

// activation is a thread that is running, or waiting for one that is.
//
// When gopher-lua raises an error it detaches the upvalues of every function on
// the thread, even of those that survive. So each protected call gets a thread
// to itself, which is dropped if it fails.
type activation struct {
	thread, caller *lua.LState // caller is nil for a call from Go
	isCoroutine    bool
	callsBelow     int
}

// exitValue is the error that os.exit raises. Lua code never gets to see it.
type exitValue struct{ *ExitError }

func (e exitValue) String() string     { return e.Error() }
func (exitValue) Type() lua.LValueType { return lua.LTUserData }

func contextOf(L *lua.LState) context.Context {
	if ctx := L.Context(); ctx != nil {
		return ctx
	}
	return context.Background()
}

// poll raises an error if the code has been cancelled.
func poll(L *lua.LState) {
	if err := contextOf(L).Err(); err != nil {
		raise(L, "%v", err)
	}
}

// pollEvery polls once in many steps of a loop.
func pollEvery(L *lua.LState, step int) {
	if step%4096 == 4095 {
		poll(L)
	}
}

func (r *Runtime) newThread(env *lua.LTable) *lua.LState {
	thread, _ := r.template.NewThread()
	thread.Env, thread.Panic, thread.Options = env, panicWithTop, limits()
	return thread
}

func panicWithTop(L *lua.LState) { panic(&lua.ApiError{Type: lua.ApiErrorRun, Object: L.Get(-1)}) }

func (r *Runtime) borrowThread(env *lua.LTable, ctx context.Context) *lua.LState {
	var thread *lua.LState
	if last := len(r.idle) - 1; last >= 0 {
		thread, r.idle = r.idle[last], r.idle[:last]
		thread.Env = env
	} else {
		thread = r.newThread(env)
	}
	r.machine.Adopt(ctx, thread)
	return thread
}

func (r *Runtime) releaseThread(thread *lua.LState) {
	thread.SetTop(0)
	thread.RemoveContext()
	r.idle = append(r.idle, thread)
}

// protect calls run, which runs code on the activation's thread. After a
// failure that thread keeps its stack, for a traceback.
func (r *Runtime) protect(entry activation, run func()) (failure *lua.ApiError) {
	outer := len(r.active)
	entry.callsBelow = r.callsInProgress()
	if outer >= maxActivations || entry.callsBelow > 2*vm.MaxCalls { // leaves room for the handler of an overflow
		return &lua.ApiError{Type: lua.ApiErrorRun, Object: lua.LString("stack overflow")}
	}
	r.active = append(r.active, entry)
	defer func() {
		clear(r.active[outer:])
		r.active = r.active[:outer]
		if thrown := recover(); thrown != nil {
			failure = r.failureOf(entry.thread, thrown)
		}
	}()
	run()
	return nil
}

func (r *Runtime) callsInProgress() int {
	if len(r.active) == 0 {
		return 0
	}
	innermost := r.active[len(r.active)-1]
	return innermost.callsBelow + topFrame(innermost.thread).depth
}

func (r *Runtime) failureOf(thread *lua.LState, thrown any) *lua.ApiError {
	failure, raised := thrown.(*lua.ApiError)
	switch {
	case raised:
		if message, ok := failure.Object.(lua.LString); ok {
			failure.Object = lua.LString(r.reword(thread, string(message)))
		}
	case thrown == vm.Overflow:
		failure = &lua.ApiError{
			Type: lua.ApiErrorRun, Object: lua.LString(luaFrame(thread).position() + "stack overflow"),
		}
	default:
		message := fmt.Sprint(luaFrame(thread).position(), "internal error: ", thrown)
		failure = &lua.ApiError{Type: lua.ApiErrorPanic, Object: lua.LString(message)}
	}
	return failure
}

// forwardFatal passes on the errors that Lua code may not catch.
func forwardFatal(L *lua.LState, failure *lua.ApiError) {
	if _, isExit := failure.Object.(exitValue); isExit {
		throw(L, failure.Object)
	}
	poll(L)
}

// try calls the function at index 1 of L's stack with the values above it. If
// that succeeds, it leaves true and the results; otherwise it returns the failed thread.
func (r *Runtime) try(L *lua.LState) (*lua.LState, *lua.ApiError) {
	thread, count := r.borrowThread(L.Env, contextOf(L)), L.GetTop()
	if failure := r.protect(activation{thread: thread, caller: L}, func() {
		L.XMoveTo(thread, count)
		callTop(thread, count-1, lua.MultRet)
	}); failure != nil {
		forwardFatal(L, failure)
		return thread, failure
	}
	L.Push(lua.LTrue)
	thread.XMoveTo(L, thread.GetTop())
	r.releaseThread(thread)
	return nil, nil
}

func (r *Runtime) pcall(L *lua.LState) int {
	checkAny(L, 1)
	if _, failure := r.try(L); failure != nil {
		return pushAll(L, lua.LFalse, failure.Object)
	}
	return L.GetTop()
}

func (r *Runtime) xpcall(L *lua.LState) int {
	handler := checkAny(L, 2)
	L.SetTop(1)
	failed, failure := r.try(L)
	if failure == nil {
		return L.GetTop()
	}
	// The handler runs on top of the failed stack, so that it can trace it.
	outer := len(r.active)
	r.active = append(r.active, activation{thread: failed, caller: L, callsBelow: r.callsInProgress()})
	thread := r.borrowThread(L.Env, contextOf(L))
	var result lua.LValue
	second := r.protect(activation{thread: thread, caller: failed}, func() {
		result = callOnce(thread, handler, failure.Object)
	})
	r.active = r.active[:outer]
	if second != nil {
		forwardFatal(L, second)
		return pushAll(L, lua.LFalse, lua.LString("error in error handling"))
	}
	r.releaseThread(thread)
	return pushAll(L, lua.LFalse, result)
}
