package vm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/compiler"
	"github.com/spindle-udg/spindle/internal/lua51/layout"
)

// NativeSource names the chunks that stand in for Go functions. No hook sees them.
const NativeSource = "[Go]"

// Hook holds the arguments of debug.sethook.
type Hook struct {
	Function *lua.LFunction // nil for no hook
	Mask     string         // of c for calls, r for returns and l for lines
	Count    int
}

type hookState struct {
	Hook
	running   bool
	executed  int
	lastFrame *layout.Frame
	lastPc    int
}

// Hook returns the current hook.
func (m *Machine) Hook() Hook { return m.hook.Hook }

// SetHook sets the hook of all threads. It sees Lua functions only.
func (m *Machine) SetHook(hook Hook) {
	m.hook, m.fuel = hookState{Hook: hook, running: m.hook.running}, 0
}

// runHook reports the events of the instruction that is about to run.
func (m *Machine) runHook(L *lua.LState) {
	m.fuel = 0
	h, frame := &m.hook, layout.OfThread(L).Frame
	proto, pc := frame.Fn.Proto, frame.Pc-1
	if h.running || proto.SourceName == NativeSource {
		return
	}
	previous := pc - 1 // after a call, the instruction that made it
	if frame == h.lastFrame {
		previous = min(h.lastPc, len(proto.Code)-1)
	}
	if h.lastFrame, h.lastPc = frame, pc; compiler.Instruction(proto.Code[pc]).Opcode() == lua.OP_TAILCALL {
		h.lastFrame = nil // the callee takes over the frame
	}
	h.executed++
	h.running = true
	defer func() { h.running = false }()
	report := func(happened bool, event string, line lua.LValue) {
		if happened && h.Function != nil {
			call(L, h.Function, lua.LString(event), line)
		}
	}
	lines := proto.DbgSourcePositions
	isNewLine := previous < 0 || pc <= previous || lines[pc] != lines[previous]
	isReturn := compiler.Instruction(proto.Code[pc]).Opcode() == lua.OP_RETURN
	report(previous < 0 && strings.Contains(h.Mask, "c"), "call", lua.LNil)
	report(h.Count > 0 && h.executed%h.Count == 0, "count", lua.LNil)
	report(isNewLine && strings.Contains(h.Mask, "l"), "line", lua.LNumber(lines[pc]))
	report(isReturn && strings.Contains(h.Mask, "r"), "return", lua.LNil)
}
