package compiler

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// The kinds of Origin. All but the last are the words that Lua's messages use.
const (
	Global    = "global"
	Local     = "local"
	Upvalue   = "upvalue"
	Field     = "field"
	Method    = "method"
	LoopBound = "for"
)

const (
	unknownName = "?"
	maxPath     = 8
	separator   = "\x00"
)

// Origin says where the source got an operand from, for error messages.
// Its Kind is empty if the operand has no name.
type Origin struct {
	Kind string
	// Path ends with the name. For a field it starts at the variable: math, floor.
	Path []string
}

// Name returns the name of the variable, field or method, or "?".
func (o Origin) Name() string {
	if len(o.Path) == 0 {
		return unknownName
	}
	return o.Path[len(o.Path)-1]
}

// OriginOf returns the origin of an operand of the instruction at pc. Operands
// count from 0, in the order of the source.
func OriginOf(proto *lua.FunctionProto, pc, operand int) Origin {
	for _, note := range proto.DbgCalls {
		if note.Pc == noteKey(pc, operand) {
			words := strings.Split(note.Name, separator)
			return Origin{Kind: words[0], Path: words[1:]}
		}
	}
	return Origin{}
}

// noteKey files an origin among a prototype's call names, so that it travels
// with the prototype. The machine never looks up a negative position.
func noteKey(pc, operand int) int { return -1 - (pc*maxRegisters + operand) }

func (f *function) note(pc, operand int, origin Origin) {
	if origin.Kind != "" {
		name := origin.Kind + separator + strings.Join(origin.Path, separator)
		f.calls = append(f.calls, lua.DbgCall{Name: name, Pc: noteKey(pc, operand)})
	}
}

func (f *function) noteOperands(pc int, operands ...ast.Expr) {
	for i, operand := range operands {
		f.note(pc, i, f.origin(operand))
	}
}

func (f *function) origin(expression ast.Expr) Origin {
	kind := Field
	switch e := expression.(type) {
	case *ast.AttrGetExpr:
	case *ast.IdentExpr:
		kind = Global
		if _, ok := f.findLocal(e.Value); ok {
			kind = Local
		} else if _, ok := f.findUpvalue(e.Value); ok {
			kind = Upvalue
		}
	default:
		return Origin{}
	}
	return Origin{Kind: kind, Path: path(expression, maxPath)}
}

func path(expression ast.Expr, room int) []string {
	switch e := expression.(type) {
	case *ast.IdentExpr:
		return []string{e.Value}
	case *ast.AttrGetExpr:
		if key, ok := e.Key.(*ast.StringExpr); ok && room > 0 {
			return append(path(e.Object, room-1), key.Value)
		}
	}
	return []string{unknownName}
}
