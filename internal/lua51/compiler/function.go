package compiler

import (
	"fmt"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

const (
	maxLocals    = 200
	maxRegisters = 250
	maxUpvalues  = 255
	// maxDepth bounds the recursion over chains such as a+b+c+..., which the parser reads in a loop.
	maxDepth = 100000
)

// unit is what the functions of a chunk share.
type unit struct {
	name   string
	concat lua.LValue
	line   int
	depth  int
}

// function is a function being compiled.
type function struct {
	*unit
	parent *function

	code  []uint32
	lines []int
	calls []lua.DbgCall
	inner []*lua.FunctionProto

	// early constants are those that fit in an operand, and the names of globals.
	early, late pool
	lateLoads   []int

	locals      []local // those in scope; the index is the register
	declared    []*lua.DbgLocalInfo
	upvalues    []string
	free, peak  int // the first free register, and its highest value
	loop        *loop
	varargFlags uint8
}

type local struct {
	*lua.DbgLocalInfo
	captured bool
}

func (f *function) fail(format string, args ...any) {
	panic(&Error{Chunk: f.name, Line: f.line, Message: fmt.Sprintf(format, args...), TokensRead: math.MaxInt})
}

func (f *function) descend() {
	if f.depth++; f.depth > maxDepth {
		f.fail("chunk has too many syntax levels")
	}
}

func (f *function) compile(source *ast.FunctionExpr) *lua.FunctionProto {
	f.reserve(len(source.ParList.Names))
	f.declare(source.ParList.Names...)
	if source.ParList.HasVargs {
		f.varargFlags = lua.VarArgIsVarArg
		if f.parent != nil { // 5.1 still offers the extra arguments as the table "arg"
			f.varargFlags |= lua.VarArgHasArg | lua.VarArgNeedsArg
			f.reserve(1)
			f.declare("arg")
		}
	}
	f.statements(source.Stmts)
	f.line = max(f.line, source.LastLine())
	f.emit(lua.OP_RETURN, 0, 1, 0)
	f.forget(0)

	proto := f.newProto()
	proto.LineDefined, proto.LastLineDefined = source.Line(), source.LastLine()
	proto.NumParameters, proto.IsVarArg = uint8(len(source.ParList.Names)), f.varargFlags
	proto.NumUsedRegisters = uint8(f.peak + 1) // a tail call drops the last register
	proto.NumUpvalues, proto.DbgUpvalues = uint8(len(f.upvalues)), f.upvalues
	proto.Code, proto.DbgSourcePositions = f.code, f.lines
	proto.FunctionPrototypes, proto.DbgLocals, proto.DbgCalls = f.inner, f.declared, f.calls
	return proto
}

// reserve takes the next count registers and returns the first.
func (f *function) reserve(count int) int {
	if f.free += count; f.free > maxRegisters {
		f.fail("function or expression too complex")
	}
	f.peak = max(f.peak, f.free)
	return f.free - count
}

// declare makes locals of the lowest temporaries.
func (f *function) declare(names ...string) {
	for _, name := range names {
		info := &lua.DbgLocalInfo{Name: name, StartPc: len(f.code) - 1} // the machine counts from after StartPc
		f.declared = append(f.declared, info)
		f.locals = append(f.locals, local{DbgLocalInfo: info})
	}
	if len(f.locals) > maxLocals {
		f.fail("function has more than %d local variables", maxLocals)
	}
}

// forget ends the scope of the locals from register base on.
func (f *function) forget(base int) {
	for _, variable := range f.locals[base:] {
		variable.EndPc = len(f.code)
	}
	f.locals, f.free = f.locals[:base], base
}

func (f *function) capturesFrom(base int) bool {
	return slices.ContainsFunc(f.locals[base:], func(variable local) bool { return variable.captured })
}

// closeFrom gives closures their own copy of the locals from register base on.
func (f *function) closeFrom(base int) {
	if f.capturesFrom(base) {
		f.emit(lua.OP_CLOSE, base, 0, 0)
	}
}

func (f *function) findLocal(name string) (register int, found bool) {
	for register, variable := range slices.Backward(f.locals) {
		if variable.Name == name {
			return register, true
		}
	}
	return 0, false
}

// localRegister returns the register of an expression that is just a local.
func (f *function) localRegister(expression ast.Expr) (int, bool) {
	if name, ok := expression.(*ast.IdentExpr); ok {
		return f.findLocal(name.Value)
	}
	return 0, false
}

func (f *function) findUpvalue(name string) (index int, found bool) {
	if index := slices.Index(f.upvalues, name); index >= 0 {
		return index, true
	}
	if f.parent == nil {
		return 0, false
	}
	if register, found := f.parent.findLocal(name); found {
		f.parent.locals[register].captured = true
	} else if _, found := f.parent.findUpvalue(name); !found {
		return 0, false
	}
	if len(f.upvalues) == maxUpvalues {
		f.fail("function has more than %d upvalues", maxUpvalues)
	}
	f.upvalues = append(f.upvalues, name)
	return len(f.upvalues) - 1, true
}

func (f *function) closure(source *ast.FunctionExpr, target int) {
	child := &function{unit: f.unit, parent: f}
	if f.inner = append(f.inner, child.compile(source)); len(f.inner) > maxWide {
		f.fail("function has more than %d functions", maxWide)
	}
	f.emit(lua.OP_CLOSURE, target, len(f.inner)-1, 0)
	for _, name := range child.upvalues {
		if register, found := f.findLocal(name); found {
			f.emit(lua.OP_MOVE, 0, register, 0)
		} else {
			index, _ := f.findUpvalue(name)
			f.emit(lua.OP_GETUPVAL, 0, index, 0)
		}
	}
}
