package compiler

import (
	"math"
	"slices"
	"strconv"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"github.com/spindle-udg/spindle/internal/lua51/numeral"
)

// maxNames bounds the work of newProto, which is quadratic.
const maxNames = 10000

// pool numbers distinct constants.
type pool struct {
	values  []lua.LValue
	indices map[any]int
}

func poolKey(value lua.LValue) any {
	if number, ok := value.(lua.LNumber); ok {
		return math.Float64bits(float64(number)) // keeps 0 and -0 apart
	}
	return value
}

func (p *pool) add(value lua.LValue) int {
	index, known := p.indices[poolKey(value)]
	if !known {
		if p.indices == nil {
			p.indices = map[any]int{}
		}
		index = len(p.values)
		p.indices[poolKey(value)] = index
		p.values = append(p.values, value)
	}
	return index
}

// constantOperand returns an operand for value, if it is among the first constants.
func (f *function) constantOperand(value lua.LValue) (int, bool) {
	index, known := f.early.indices[poolKey(value)]
	if !known && len(f.early.values) < constantBit {
		index, known = f.early.add(value), true
	}
	return index | constantBit, known && index < constantBit
}

func (f *function) globalName(name string) int {
	index := f.early.add(lua.LString(name))
	if index >= maxNames {
		f.fail("function has more than %d global names", maxNames)
	}
	return index
}

func (f *function) loadConstant(target int, value lua.LValue) {
	if operand, ok := f.constantOperand(value); ok {
		f.emit(lua.OP_LOADK, target, operand&^constantBit, 0)
		return
	}
	index := f.late.add(value)
	if index+maxNames > maxWide {
		f.fail("function has more than %d constants", maxWide-maxNames)
	}
	f.lateLoads = append(f.lateLoads, f.emit(lua.OP_LOADK, target, index, 0))
}

// literal returns the value of an expression that is a plain constant.
func literal(expression ast.Expr) (lua.LValue, bool) {
	switch e := expression.(type) {
	case *ast.NilExpr:
		return lua.LNil, true
	case *ast.TrueExpr:
		return lua.LTrue, true
	case *ast.FalseExpr:
		return lua.LFalse, true
	case *ast.StringExpr:
		return lua.LString(e.Value), true
	case *ast.NumberExpr:
		value, _ := numeral.Parse(e.Value)
		return lua.LNumber(value), true
	case *ast.UnaryMinusOpExpr:
		value, _ := literal(e.Expr)
		if number, ok := value.(lua.LNumber); ok {
			return -number, true
		}
	}
	return nil, false
}

// newProto returns a prototype that holds the function's constants. The machine
// reads names from a private copy of them that only the library's compiler can
// fill, so that is given a chunk which mentions the early constants in order.
func (f *function) newProto() *lua.FunctionProto {
	scratch := []ast.Expr{&ast.IdentExpr{Value: "scratch"}}
	mentions := []ast.Stmt{&ast.LocalAssignStmt{Names: []string{"scratch"}}}
	for i, value := range f.early.values {
		var mention ast.Expr = &ast.NumberExpr{Value: strconv.Itoa(i)}
		if text, ok := value.(lua.LString); ok {
			mention = &ast.StringExpr{Value: string(text)}
		}
		mentions = append(mentions, &ast.AssignStmt{Lhs: scratch, Rhs: []ast.Expr{mention}})
	}
	proto, err := lua.Compile(mentions, f.name)
	if err != nil {
		f.fail("%v", err)
	}
	for _, load := range f.lateLoads {
		f.code[load] += uint32(len(f.early.values))
	}
	proto.Constants = slices.Concat(f.early.values, f.late.values)
	return proto
}
