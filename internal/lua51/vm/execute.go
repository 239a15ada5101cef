package vm

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/compiler"
	"github.com/spindle-udg/spindle/internal/lua51/layout"
	"github.com/spindle-udg/spindle/internal/lua51/tables"
)

// A Lua function owns as many registers as an instruction can name, so using
// one needs no check. The thread's top lies just above them, except between an
// instruction that yields any number of values and the one that takes them.
const windowSize = 256

type window [windowSize]lua.LValue

func windowOf(t *layout.Thread) *window { return (*window)(t.Registers.Array[t.Frame.LocalBase:]) }

// operand returns a register or a constant.
func (w *window) operand(constants []lua.LValue, code int) lua.LValue {
	if code >= windowSize {
		return constants[code-windowSize]
	}
	return w[uint8(code)]
}

// execute runs a thread until the call that Go has just made returns. If that is nil, it resumes a coroutine.
func (m *Machine) execute(L *lua.LState, called *layout.Frame) {
	t, floor := layout.OfThread(L), 0
	if t.Frame == nil {
		return
	}
	keepSpareSegment(t.Calls.Stack)
	if called != nil {
		floor = called.Depth
	}
	if t.Frame.Fn.IsG {
		callGo(L)
		return
	}
	reserve(t.Registers, t.Frame.LocalBase+windowSize)
	if t.Frame.Pc == 0 {
		resetTop(t)
	}
	m.run(L, floor)
}

// run holds the cases that call nothing. Any other instruction leaves the inner
// loop, since after it the frame may be another and the registers elsewhere.
func (m *Machine) run(L *lua.LState, floor int) {
	t := layout.OfThread(L)
	for {
		frame, r := t.Frame, windowOf(t)
		code, constants := frame.Fn.Proto.Code, frame.Fn.Proto.Constants
		var i compiler.Instruction
	simple:
		for {
			i = compiler.Instruction(code[frame.Pc])
			frame.Pc++
			if m.fuel--; m.fuel < 0 {
				m.pause(L)
				r = windowOf(t)
			}
			switch a := uint8(i.A()); i.Opcode() {
			case lua.OP_MOVE:
				r[a] = r[uint8(i.B())]
			case lua.OP_LOADK:
				r[a] = constants[i.Wide()]
			case lua.OP_LOADBOOL:
				r[a] = lua.LBool(i.B() != 0)
				frame.Pc += min(i.C(), 1)
			case lua.OP_GETUPVAL:
				r[a] = frame.Fn.Upvalues[i.B()].Value()
			case lua.OP_GETGLOBAL:
				value := layout.OfTable(frame.Fn.Env).Strings[string(constants[i.Wide()].(lua.LString))]
				if value == nil {
					break simple
				}
				r[a] = value
			case lua.OP_GETTABLE, lua.OP_GETTABLEKS:
				table, ok := r[uint8(i.B())].(*lua.LTable)
				if !ok {
					break simple
				}
				var value lua.LValue
				key := r.operand(constants, i.C())
				if item := arraySlot(table, key); item != nil {
					value = *item
				} else if name, ok := key.(lua.LString); ok {
					value = table.RawGetString(string(name))
				} else {
					value = tables.Get(table, key)
				}
				if layout.IsNil(value) && hasMetatable(table) {
					break simple
				}
				r[a] = value
			case lua.OP_SETTABLE:
				table, ok := r[a].(*lua.LTable)
				if !ok || hasMetatable(table) {
					break simple
				}
				key, value := r.operand(constants, i.B()), r.operand(constants, i.C())
				if item := arraySlot(table, key); item != nil {
					*item = m.Tables.Keep(value)
				} else {
					m.RawSet(L, table, key, value)
				}
			case lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV, lua.OP_MOD:
				x, isNumber := r.operand(constants, i.B()).(lua.LNumber)
				y, ok := r.operand(constants, i.C()).(lua.LNumber)
				if !isNumber || !ok {
					break simple
				}
				switch i.Opcode() {
				case lua.OP_ADD:
					x += y
				case lua.OP_SUB:
					x -= y
				case lua.OP_MUL:
					x *= y
				case lua.OP_DIV:
					x /= y
				default:
					x = lua.LNumber(Modulo(float64(x), float64(y)))
				}
				r[a] = m.Number(x)
			case lua.OP_NOT:
				r[a] = lua.LBool(!isTrue(r[uint8(i.B())]))
			case lua.OP_JMP:
				frame.Pc += i.Jump()
			case lua.OP_EQ, lua.OP_LT, lua.OP_LE:
				x, isNumber := r.operand(constants, i.B()).(lua.LNumber)
				y, ok := r.operand(constants, i.C()).(lua.LNumber)
				if !isNumber || !ok {
					break simple
				}
				holds := x == y
				if i.Opcode() == lua.OP_LT {
					holds = x < y
				} else if i.Opcode() == lua.OP_LE {
					holds = x <= y
				}
				branch(frame, code, holds == (a != 0))
			case lua.OP_TEST:
				branch(frame, code, isTrue(r[a]) == (i.C() != 0))
			case lua.OP_FORLOOP:
				step, limit := r[a+2].(lua.LNumber), r[a+1].(lua.LNumber)
				if index := r[a].(lua.LNumber) + step; step > 0 && index <= limit || step <= 0 && index >= limit {
					value := m.Number(index)
					r[a], r[a+3] = value, value
					frame.Pc += i.Jump()
				}
			default:
				break simple
			}
		}
		switch i.Opcode() {
		case lua.OP_CALL, lua.OP_TAILCALL:
			if yielded := m.call(L, i); yielded {
				return
			}
		case lua.OP_RETURN:
			isLast := frame.Depth == floor
			m.leave(L, i)
			if isLast {
				return
			}
			if frame.Results != lua.MultRet {
				resetTop(t)
			}
		default:
			m.step(L, i)
		}
	}
}

// branch runs the instruction after a test, or skips it. It is nearly always a jump.
func branch(frame *layout.Frame, code []uint32, taken bool) {
	if !taken {
		frame.Pc++
	} else if next := compiler.Instruction(code[frame.Pc]); next.Opcode() == lua.OP_JMP {
		frame.Pc += 1 + next.Jump()
	}
}

// arraySlot returns nil unless the key lies in the table's array.
func arraySlot(table *lua.LTable, key lua.LValue) *lua.LValue {
	number, _ := key.(lua.LNumber)
	array := layout.OfTable(table).Array
	if i := int(number); uint(i-1) < uint(len(array)) && lua.LNumber(i) == number {
		return &array[i-1]
	}
	return nil
}

func hasMetatable(table *lua.LTable) bool {
	_, ok := table.Metatable.(*lua.LTable)
	return ok
}

func isTrue(value lua.LValue) bool {
	if truth, ok := value.(lua.LBool); ok {
		return bool(truth)
	}
	return !layout.IsNil(value)
}

// Modulo is the operator %. The conversion keeps processors from fusing the product with the difference.
func Modulo(a, b float64) float64 { return a - float64(math.Floor(a/b)*b) }
