package compiler

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// loop is the innermost loop being compiled.
type loop struct {
	base   int // its first register
	breaks []int
}

func (f *function) statements(list []ast.Stmt) {
	for _, statement := range list {
		f.line = statement.Line()
		f.statement(statement)
		f.free = len(f.locals)
	}
}

// block compiles a scope that begins with the given fresh variables.
func (f *function) block(body []ast.Stmt, variables ...string) {
	base := f.reserve(len(variables))
	f.declare(variables...)
	f.statements(body)
	f.closeFrom(base)
	f.forget(base)
}

func (f *function) statement(statement ast.Stmt) {
	switch s := statement.(type) {
	case *ast.LocalAssignStmt:
		f.pushExactly(s.Exprs, len(s.Names))
		f.declare(s.Names...)
	case *ast.FuncDefStmt:
		register := f.reserve(1)
		f.declare(s.Name.Method)
		f.closure(s.Func, register)
	case *ast.AssignStmt:
		f.assignment(s)
	case *ast.FuncCallStmt:
		f.pushResults(s.Expr, 0)
	case *ast.DoBlockStmt:
		f.block(s.Stmts)
	case *ast.IfStmt:
		f.ifStatement(s)
	case *ast.ReturnStmt:
		f.returnStatement(s.Exprs)
	case *ast.BreakStmt:
		if f.loop == nil {
			f.fail("no loop to break")
		}
		f.closeFrom(f.loop.base)
		f.loop.breaks = append(f.loop.breaks, f.jump())
	default:
		f.loopStatement(s)
	}
}

func (f *function) jump() int { return f.emit(lua.OP_JMP, 0, 0, 0) }

func (f *function) ifStatement(s *ast.IfStmt) {
	f.descend()
	otherwise := f.branch(s.Condition, false)
	f.block(s.Then)
	if len(s.Else) > 0 {
		done := f.jump()
		f.land(otherwise...)
		f.block(s.Else)
		otherwise = []int{done}
	}
	f.land(otherwise...)
	f.depth--
}

func (f *function) returnStatement(values []ast.Expr) {
	if len(values) == 1 {
		if !isMultiple(values[0]) {
			f.emit(lua.OP_RETURN, f.register(values[0]), 2, 0)
			return
		}
		if call, ok := values[0].(*ast.FuncCallExpr); ok {
			f.emit(lua.OP_RETURN, f.call(call, lua.OP_TAILCALL, all), 0, 0)
			return
		}
	}
	base := f.free
	f.emit(lua.OP_RETURN, base, f.pushAll(values)+1, 0)
}

func (f *function) loopStatement(statement ast.Stmt) {
	outer, start := f.loop, len(f.code)
	f.loop = &loop{base: f.free}
	switch s := statement.(type) {
	case *ast.WhileStmt:
		f.loop.breaks = f.branch(s.Condition, false)
		f.block(s.Stmts)
		f.aim(start, f.jump())
	case *ast.RepeatStmt:
		f.repeatLoop(s, start)
	case *ast.NumberForStmt:
		f.numericLoop(s)
	case *ast.GenericForStmt:
		f.genericLoop(s)
	}
	f.forget(f.loop.base)
	f.land(f.loop.breaks...)
	f.loop = outer
}

// repeatLoop keeps the body's locals in scope for the condition.
func (f *function) repeatLoop(s *ast.RepeatStmt, start int) {
	f.statements(s.Stmts)
	again := f.branch(s.Condition, false)
	if f.capturesFrom(f.loop.base) {
		f.closeFrom(f.loop.base)
		f.loop.breaks = append(f.loop.breaks, f.jump())
		f.land(again...)
		f.closeFrom(f.loop.base)
		again = []int{f.jump()}
	}
	f.aim(start, again...)
}

func (f *function) numericLoop(s *ast.NumberForStmt) {
	base, bounds := f.free, []ast.Expr{s.Init, s.Limit, s.Step}
	f.pushExactly(bounds, len(bounds))
	f.line = s.Line()
	for i, role := range []string{"initial value", "limit", "step"} {
		value, _ := literal(bounds[i])
		if _, isNumber := value.(lua.LNumber); !isNumber {
			// Multiplying by one converts a numeric string, which the loop instructions refuse.
			one := f.operand(at(f.line, &ast.NumberExpr{Value: "1"}))
			f.note(f.emit(lua.OP_MUL, base+i, base+i, one), 0, Origin{Kind: LoopBound, Path: []string{role}})
			f.free = base + len(bounds)
		}
	}
	f.declare("(for index)", "(for limit)", "(for step)")
	prepare := f.emit(lua.OP_FORPREP, base, 0, 0)
	f.block(s.Stmts, s.Name)
	f.land(prepare)
	f.line = s.Line()
	f.aim(prepare+1, f.emit(lua.OP_FORLOOP, base, 0, 0))
}

func (f *function) genericLoop(s *ast.GenericForStmt) {
	base := f.free
	f.pushExactly(s.Exprs, 3)
	f.declare("(for generator)", "(for state)", "(for control)")
	enter := f.jump()
	f.block(s.Stmts, s.Names...)
	f.land(enter)
	f.line = s.Line()
	f.emit(lua.OP_TFORLOOP, base, 0, len(s.Names))
	f.aim(enter+1, f.jump())
}

// assignment evaluates everything before it stores anything, and stores from right to left.
func (f *function) assignment(s *ast.AssignStmt) {
	single := len(s.Lhs) == 1 && len(s.Rhs) == 1
	if register, ok := f.localRegister(s.Lhs[0]); ok && single {
		f.into(s.Rhs[0], register)
		return
	}
	tables, keys := make([]int, len(s.Lhs)), make([]int, len(s.Lhs))
	for i, target := range s.Lhs {
		if field, ok := target.(*ast.AttrGetExpr); ok {
			tables[i] = f.shielded(field.Object, s.Lhs[i+1:], f.register)
			keys[i] = f.shielded(field.Key, s.Lhs[i+1:], f.operand)
		}
	}
	first := f.free
	switch _, isField := s.Lhs[0].(*ast.AttrGetExpr); {
	case single && isField:
		first = f.operand(s.Rhs[0])
	case single:
		first = f.register(s.Rhs[0])
	default:
		f.pushExactly(s.Rhs, len(s.Lhs))
	}
	for i, target := range slices.Backward(s.Lhs) {
		f.line = target.Line()
		switch target := target.(type) {
		case *ast.AttrGetExpr:
			f.noteOperands(f.setField(tables[i], target.Key, keys[i], first+i), target.Object)
		case *ast.IdentExpr:
			f.store(target.Value, first+i)
		}
	}
}

// shielded evaluates part of a target, copying it if it is a local that a later target assigns first.
func (f *function) shielded(part ast.Expr, targets []ast.Expr, evaluate func(ast.Expr) int) int {
	if register, ok := f.localRegister(part); ok {
		for _, target := range targets {
			if assigned, ok := f.localRegister(target); ok && assigned == register {
				return f.push(part)
			}
		}
	}
	return evaluate(part)
}

func (f *function) setField(table int, key ast.Expr, keyOperand, value int) int {
	if _, isString := key.(*ast.StringExpr); isString {
		return f.emit(lua.OP_SETTABLEKS, table, keyOperand, value)
	}
	return f.emit(lua.OP_SETTABLE, table, keyOperand, value)
}

func (f *function) store(name string, value int) {
	if register, ok := f.findLocal(name); ok {
		f.emit(lua.OP_MOVE, register, value, 0)
	} else if index, ok := f.findUpvalue(name); ok {
		f.emit(lua.OP_SETUPVAL, value, index, 0)
	} else {
		f.emit(lua.OP_SETGLOBAL, value, f.globalName(name), 0)
	}
}
