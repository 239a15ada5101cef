package vm

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/compiler"
	"github.com/spindle-udg/spindle/internal/lua51/layout"
	"github.com/spindle-udg/spindle/internal/lua51/tables"
)

func resetTop(t *layout.Thread) { t.Registers.Top = t.Frame.LocalBase + windowSize }

func reserve(registers *layout.Registers, size int) {
	if size > len(registers.Array) {
		grow(registers, size)
	}
}

func grow(registers *layout.Registers, size int) {
	if size > registers.MaxSize {
		panic(Overflow)
	}
	grown := make([]lua.LValue, min(size+size/2, registers.MaxSize))
	copy(grown, registers.Array)
	registers.Array = grown
}

// keepSpareSegment lets a thread start with a short list of segments, which the library would never lengthen.
func keepSpareSegment(stack *layout.Stack) {
	const most = MaxCalls / lua.FramesPerSegment
	if count := len(stack.Segments); int(stack.Current)+2 > count && count < most {
		stack.Segments = append(stack.Segments, make([]*layout.Segment, min(count, most-count))...)
	}
}

// pushFrame returns the new top frame. Only its depth is set.
func pushFrame(stack *layout.Stack) *layout.Frame {
	if stack.Used == lua.FramesPerSegment {
		if int(stack.Current)+1 == len(stack.Segments) {
			panic(Overflow)
		}
		stack.Current, stack.Used = stack.Current+1, 0
		if stack.Segments[stack.Current] == nil {
			stack.Segments[stack.Current] = new(layout.Segment)
		}
		keepSpareSegment(stack)
	}
	frame := &stack.Segments[stack.Current][stack.Used]
	frame.Depth = int(stack.Current)*lua.FramesPerSegment + int(stack.Used)
	stack.Used++
	return frame
}

func popFrame(t *layout.Thread) {
	stack := t.Calls.Stack
	if stack.Used == 0 {
		stack.Current, stack.Used = stack.Current-1, lua.FramesPerSegment
	}
	stack.Used--
	t.Frame = t.Frame.Parent
}

// call runs a Go function to its end, or enters a Lua function. A tail call of
// a Go function is an ordinary one, whose results the next instruction returns.
func (m *Machine) call(L *lua.LState, i compiler.Instruction) (yielded bool) {
	t := layout.OfThread(L)
	caller, registers := t.Frame, t.Registers
	base, count, results := caller.LocalBase+i.A(), i.B()-1, i.C()-1
	if count < 0 {
		count = registers.Top - base - 1
	}
	fn, ok := registers.Array[base].(*lua.LFunction)
	if !ok {
		fn, count = insertCallHandler(L, base, count), count+1
	}
	if i.Opcode() == lua.OP_TAILCALL && !fn.IsG {
		m.closeUpvalues(t, 0)
		copy(registers.Array[caller.Base:], registers.Array[base:base+count+1])
		caller.Fn, caller.Pc, caller.LocalBase, caller.Arguments = fn, 0, caller.Base+1, count
		caller.TailCalls++
		m.enter(t)
		return false
	}
	if i.Opcode() == lua.OP_TAILCALL {
		results = lua.MultRet
	}
	frame := pushFrame(t.Calls.Stack)
	frame.Fn, frame.Parent, frame.Pc, frame.TailCalls = fn, caller, 0, 0
	frame.Base, frame.LocalBase, frame.ReturnBase, frame.Arguments, frame.Results = base, base+1, base, count, results
	t.Frame = frame
	if !fn.IsG {
		m.enter(t)
		return false
	}
	registers.Top = base + 1 + count
	if yielded := callGo(L); yielded {
		return true
	}
	if results != lua.MultRet {
		resetTop(t)
	}
	poll(L) // it may have taken long, or been cut short
	return false
}

// insertCallHandler makes the value at base the first argument of its __call.
func insertCallHandler(L *lua.LState, base, count int) *lua.LFunction {
	registers := layout.OfThread(L).Registers
	handler, ok := L.GetMetaField(registers.Array[base], "__call").(*lua.LFunction)
	if !ok {
		resetTop(layout.OfThread(L))
		L.RaiseError("attempt to call a non-function object")
	}
	reserve(registers, base+count+2)
	copy(registers.Array[base+1:], registers.Array[base:base+count+1])
	registers.Array[base] = handler
	return handler
}

// enter arranges the arguments of the top frame. Extra ones stay where they
// are, and the parameters of a function that takes them move above them.
func (m *Machine) enter(t *layout.Thread) {
	frame := t.Frame
	proto, base := frame.Fn.Proto, frame.LocalBase
	parameters := int(proto.NumParameters)
	count := max(frame.Arguments, parameters)
	reserve(t.Registers, base+count+windowSize)
	array := t.Registers.Array
	for i := frame.Arguments; i < parameters; i++ {
		array[base+i] = lua.LNil
	}
	if proto.IsVarArg&lua.VarArgIsVarArg != 0 {
		frame.LocalBase += count
		copy(array[frame.LocalBase:], array[base:base+parameters])
		array[frame.LocalBase+parameters] = lua.LNil
		if extra := array[base+parameters : base+count]; proto.IsVarArg&lua.VarArgNeedsArg != 0 {
			arg := tables.New(len(extra))
			m.Tables.SetList(arg, 0, extra)
			m.Tables.SetField(arg, lua.LString("n"), m.Number(lua.LNumber(len(extra))))
			array[frame.LocalBase+parameters] = arg
		}
	}
	resetTop(t)
}

// callGo runs the top frame.
func callGo(L *lua.LState) (yielded bool) {
	t := layout.OfThread(L)
	count := t.Frame.Fn.GFunction(L)
	if count < 0 {
		yield(L)
		return true
	}
	deliver(t.Registers, t.Frame.ReturnBase, t.Frame.Results, t.Registers.Top-count, count)
	popFrame(t)
	return false
}

func (m *Machine) leave(L *lua.LState, i compiler.Instruction) {
	t := layout.OfThread(L)
	frame := t.Frame
	if len(frame.Fn.Proto.FunctionPrototypes) > 0 {
		m.closeUpvalues(t, 0)
	}
	first, count := frame.LocalBase+i.A(), i.B()-1
	if count < 0 {
		count = t.Registers.Top - first
	}
	if L.Parent != nil && frame.Parent == nil { // the end of a coroutine that an embedder has started
		deliver(t.Registers, frame.LocalBase, lua.MultRet, first, count)
		yield(L)
		L.Dead = true
		return
	}
	deliver(t.Registers, frame.ReturnBase, frame.Results, first, count)
	popFrame(t)
}

// deliver copies count values from first to target, cut or padded to as many as are wanted,
// and puts the top after them.
func deliver(registers *layout.Registers, target, wanted, first, count int) {
	if wanted == lua.MultRet {
		wanted = count
	}
	reserve(registers, target+wanted)
	array := registers.Array
	for i := range wanted {
		if i < count {
			array[target+i] = array[first+i]
		} else {
			array[target+i] = lua.LNil
		}
	}
	registers.Top = target + wanted
}

// yield ends the top frame, and hands its values to the thread that has resumed this one.
func yield(L *lua.LState) {
	t, parent := layout.OfThread(L), L.Parent
	if parent == nil {
		L.RaiseError("can not yield from outside of a coroutine")
	}
	L.G.CurrentThread, L.Parent = parent, nil
	if !t.Wrapped {
		parent.Push(lua.LTrue)
	}
	L.XMoveTo(parent, L.GetTop())
	t.Registers.Top = t.Frame.ReturnBase
	popFrame(t)
}

// call calls a metamethod or a hook, and returns its first result.
func call(L *lua.LState, fn lua.LValue, arguments ...lua.LValue) lua.LValue {
	registers := layout.OfThread(L).Registers
	top := registers.Top
	reserve(registers, top+1+len(arguments))
	registers.Array[top] = fn
	registers.Top += 1 + copy(registers.Array[top+1:], arguments)
	L.Call(len(arguments), 1)
	registers.Top = top
	return registers.Array[top]
}

// closeUpvalues gives closures their own copy of the top frame's registers from first on.
func (m *Machine) closeUpvalues(t *layout.Thread, first int) {
	link := findUpvalue(t, t.Frame.LocalBase+first)
	for upvalue := *link; upvalue != nil; {
		next := upvalue.Next
		*upvalue = layout.Upvalue{Value: m.Tables.Keep(t.Registers.Array[upvalue.Index]), Closed: true}
		upvalue = next
	}
	*link = nil
}

// findUpvalue returns the link to the first open upvalue at or above an index.
func findUpvalue(t *layout.Thread, index int) **layout.Upvalue {
	link := &t.Open
	for *link != nil && (*link).Index < index {
		link = &(*link).Next
	}
	return link
}

// closure also reads the words after its instruction, which say where each upvalue comes from.
func closure(t *layout.Thread, proto *lua.FunctionProto) *lua.LFunction {
	frame := t.Frame
	fn := &lua.LFunction{Env: frame.Fn.Env, Proto: proto, Upvalues: make([]*lua.Upvalue, proto.NumUpvalues)}
	for n := range fn.Upvalues {
		source := compiler.Instruction(frame.Fn.Proto.Code[frame.Pc])
		frame.Pc++
		if source.Opcode() == lua.OP_GETUPVAL {
			fn.Upvalues[n] = frame.Fn.Upvalues[source.B()]
			continue
		}
		index := frame.LocalBase + source.B()
		link := findUpvalue(t, index)
		if *link == nil || (*link).Index != index {
			*link = &layout.Upvalue{Next: *link, Registers: t.Registers, Index: index}
		}
		fn.Upvalues[n] = (*link).Public()
	}
	return fn
}
