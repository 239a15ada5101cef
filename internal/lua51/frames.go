package lua51

import (
	"fmt"
	"iter"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/compiler"
	"github.com/spindle-udg/spindle/internal/lua51/layout"
	"github.com/spindle-udg/spindle/internal/lua51/vm"
)

// frame is a call in progress. The zero frame is one that a tail call has replaced.
type frame struct {
	fn        *lua.LFunction
	pc        int // of the instruction being run
	tailCalls int // how many frames this one has replaced
	depth     int // how many lie below it on its thread

	registers *layout.Registers
	base      int // of its locals among the registers
}

// threadFrames walks one thread's stack from the running function down.
func threadFrames(L *lua.LState) iter.Seq[frame] {
	return func(yield func(frame) bool) {
		t := layout.OfThread(L)
		for call := t.Frame; call != nil; call = call.Parent {
			if !yield(frame{call.Fn, max(call.Pc-1, 0), call.TailCalls, call.Depth, t.Registers, call.LocalBase}) {
				return
			}
		}
	}
}

func topFrame(L *lua.LState) frame {
	for top := range threadFrames(L) {
		return top
	}
	return frame{}
}

// luaFrame returns the innermost Lua function of a thread, or the zero frame.
func luaFrame(L *lua.LState) frame {
	for call := range threadFrames(L) {
		if call.isLua() {
			return call
		}
	}
	return frame{}
}

// frames walks the stack that Lua code perceives: it goes on through protected
// calls, and leaves out the functions that are our own machinery.
func (r *Runtime) frames(L *lua.LState) iter.Seq[frame] {
	return func(yield func(frame) bool) {
		for thread := L; thread != nil; thread = r.protector(thread) {
			for call := range threadFrames(thread) {
				if call.fn != concat && call.fn != r.starter && !yield(call) {
					return
				}
			}
		}
	}
}

// protector returns the thread that made the protected call which runs on thread.
func (r *Runtime) protector(thread *lua.LState) *lua.LState {
	for _, entry := range slices.Backward(r.active) {
		if entry.thread == thread && !entry.isCoroutine {
			return entry.caller
		}
	}
	return nil
}

// frameAt returns the frame at a level, where 0 is the running function, and the frame that called it.
func (r *Runtime) frameAt(L *lua.LState, level int) (found, caller frame, ok bool) {
	for call := range r.frames(L) {
		switch {
		case ok:
			return found, call, true
		case level == 0:
			found, ok = call, true
		case level <= call.tailCalls:
			return frame{}, frame{}, level > 0
		}
		level -= 1 + call.tailCalls
	}
	return found, frame{}, ok
}

func (f frame) isLua() bool {
	return f.fn != nil && !f.fn.IsG && f.fn.Proto.SourceName != vm.NativeSource
}

func (f frame) line() int { return f.fn.Proto.DbgSourcePositions[f.pc] }

func (f frame) instruction() compiler.Instruction { return compiler.Instruction(f.fn.Proto.Code[f.pc]) }

// isCalling tells a call written in the source from that of a metamethod or an iterator.
func (f frame) isCalling() bool {
	if f.fn == nil || f.fn.IsG {
		return false
	}
	opcode := f.instruction().Opcode()
	return opcode == lua.OP_CALL || opcode == lua.OP_TAILCALL
}

func (f frame) origin(operand int) compiler.Origin {
	if !f.isLua() {
		return compiler.Origin{}
	}
	return compiler.OriginOf(f.fn.Proto, f.pc, operand)
}

// callee returns the name under which the frame calls a function.
func (f frame) callee() compiler.Origin {
	if !f.isCalling() {
		return compiler.Origin{}
	}
	for _, call := range f.fn.Proto.DbgCalls {
		if call.Pc == f.pc { // the call of an operator has no entry
			return f.origin(0)
		}
	}
	return compiler.Origin{}
}

// position returns "file:line: " for the start of a message, or "" outside Lua code.
func (f frame) position() string {
	if !f.isLua() {
		return ""
	}
	return fmt.Sprintf("%s:%d: ", f.fn.Proto.SourceName, f.line())
}
