package compiler

import (
	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// all stands for every value of a call or of "...", in place of a count.
const all = -1

var arithmeticOpcodes = map[string]int{
	"+": lua.OP_ADD, "-": lua.OP_SUB, "*": lua.OP_MUL, "/": lua.OP_DIV, "%": lua.OP_MOD, "^": lua.OP_POW,
}

func isMultiple(expression ast.Expr) bool {
	switch e := expression.(type) {
	case *ast.FuncCallExpr:
		return !e.AdjustRet
	case *ast.Comma3Expr:
		return !e.AdjustRet
	}
	return false
}

// push evaluates an expression into a new temporary.
func (f *function) push(expression ast.Expr) int {
	target := f.free
	f.into(expression, target)
	return f.reserve(1)
}

// register returns a register that holds the expression's value.
func (f *function) register(expression ast.Expr) int {
	if register, ok := f.localRegister(expression); ok {
		return register
	}
	return f.push(expression)
}

// operand returns a register or a constant that holds the expression's value.
func (f *function) operand(expression ast.Expr) int {
	if value, ok := literal(expression); ok {
		if operand, ok := f.constantOperand(value); ok {
			return operand
		}
	}
	return f.register(expression)
}

// pushResults pushes count values of a call or of "...".
func (f *function) pushResults(expression ast.Expr, count int) {
	if call, ok := expression.(*ast.FuncCallExpr); ok {
		f.call(call, lua.OP_CALL, count)
	} else {
		f.line = expression.Line()
		if f.varargFlags == 0 {
			f.fail("cannot use '...' outside a vararg function near '...'")
		}
		f.varargFlags &^= lua.VarArgNeedsArg
		f.emit(lua.OP_VARARG, f.free, count+1, 0)
	}
	f.reserve(max(count, 0))
}

// pushAll pushes every value of a list, and returns their number or all.
func (f *function) pushAll(list []ast.Expr) int {
	for i, expression := range list {
		if i == len(list)-1 && isMultiple(expression) {
			f.pushResults(expression, all)
			return all
		}
		f.push(expression)
	}
	return len(list)
}

// pushExactly evaluates a list, and cuts or pads its values to count.
func (f *function) pushExactly(list []ast.Expr, count int) {
	end := f.free + count
	for i, expression := range list {
		if i == len(list)-1 && isMultiple(expression) {
			f.pushResults(expression, max(end-f.free, 0))
		} else {
			f.push(expression)
		}
	}
	if f.free < end {
		f.emit(lua.OP_LOADNIL, f.reserve(end-f.free), end-1, 0)
	}
	f.free = end
}

// into evaluates an expression into target, which is a local or the first free
// register. A local is written last, since the expression may read it.
func (f *function) into(expression ast.Expr, target int) {
	f.descend()
	scratch := f.free
	f.line = expression.Line()
	if !f.intoDirectly(expression, target) {
		f.pushComposite(expression)
		if target != scratch {
			f.emit(lua.OP_MOVE, target, scratch, 0)
		}
	}
	f.free = scratch
	f.depth--
}

// intoDirectly handles the expressions whose last instruction can write anywhere.
func (f *function) intoDirectly(expression ast.Expr, target int) bool {
	if value, ok := literal(expression); ok {
		f.loadConstant(target, value)
		return true
	}
	switch e := expression.(type) {
	case *ast.IdentExpr:
		f.load(e.Value, target)
	case *ast.FunctionExpr:
		f.closure(e, target)
	case *ast.AttrGetExpr:
		opcode := lua.OP_GETTABLE
		if _, isString := e.Key.(*ast.StringExpr); isString {
			opcode = lua.OP_GETTABLEKS
		}
		f.noteOperands(f.emitFor(e, opcode, target, f.register(e.Object), f.operand(e.Key)), e.Object)
	case *ast.ArithmeticOpExpr:
		opcode := arithmeticOpcodes[e.Operator]
		f.noteOperands(f.emitFor(e, opcode, target, f.operand(e.Lhs), f.operand(e.Rhs)), e.Lhs, e.Rhs)
	case *ast.UnaryMinusOpExpr:
		f.noteOperands(f.emitFor(e, lua.OP_UNM, target, f.register(e.Expr), 0), e.Expr)
	case *ast.UnaryLenOpExpr:
		f.noteOperands(f.emitFor(e, lua.OP_LEN, target, f.register(e.Expr), 0), e.Expr)
	case *ast.UnaryNotOpExpr:
		f.emitFor(e, lua.OP_NOT, target, f.register(e.Expr), 0)
	case *ast.RelationalOpExpr:
		holds := f.branch(e, true)
		f.emit(lua.OP_LOADBOOL, target, 0, 1)
		f.land(holds...)
		f.emit(lua.OP_LOADBOOL, target, 1, 0)
	default:
		return false
	}
	return true
}

// pushComposite handles the expressions that are built in the first free register.
func (f *function) pushComposite(expression ast.Expr) {
	switch e := expression.(type) {
	case *ast.TableExpr:
		f.table(e)
	case *ast.LogicalOpExpr:
		result := f.free
		f.into(e.Lhs, result)
		f.emit(lua.OP_TEST, result, 0, flag(e.Operator == "or"))
		decided := f.jump()
		f.into(e.Rhs, result)
		f.land(decided)
	case *ast.StringConcatOpExpr:
		parts := []ast.Expr{e.Lhs}
		rest := e.Rhs
		for next, ok := rest.(*ast.StringConcatOpExpr); ok; next, ok = rest.(*ast.StringConcatOpExpr) {
			parts, rest = append(parts, next.Lhs), next.Rhs
		}
		f.concatenate(e, append(parts, rest))
	default:
		f.pushResults(e, 1)
	}
}

// emitFor emits the instruction of a node, whose operands may lie on other lines.
func (f *function) emitFor(node ast.Expr, opcode, a, b, c int) int {
	f.line = node.Line()
	return f.emit(opcode, a, b, c)
}

func flag(set bool) int {
	if set {
		return 1
	}
	return 0
}

func (f *function) load(name string, target int) {
	if register, ok := f.findLocal(name); ok {
		f.emit(lua.OP_MOVE, target, register, 0)
	} else if index, ok := f.findUpvalue(name); ok {
		f.emit(lua.OP_GETUPVAL, target, index, 0)
	} else {
		f.emit(lua.OP_GETGLOBAL, target, f.globalName(name), 0)
	}
}

func (f *function) concatenate(node ast.Expr, operands []ast.Expr) {
	base := f.reserve(1)
	for _, operand := range operands {
		f.push(operand)
	}
	f.loadConstant(base, f.concat)
	f.noteOperands(f.emitFor(node, lua.OP_CALL, base, len(operands)+1, 2), operands...)
}

// call leaves its results from the first free register on, and returns that register.
func (f *function) call(e *ast.FuncCallExpr, opcode, results int) int {
	base := f.free
	callee := Origin{Kind: Method, Path: []string{e.Method}}
	if e.Receiver == nil {
		f.push(e.Func)
		callee = f.origin(e.Func)
	} else {
		method := at(e.Line(), &ast.StringExpr{Value: e.Method})
		f.noteOperands(f.emitFor(e, lua.OP_SELF, base, f.register(e.Receiver), f.operand(method)), e.Receiver)
		f.free = base
		f.reserve(2)
	}
	arguments := 0
	if f.pushAll(e.Args) != all {
		arguments = f.free - base
	}
	pc := f.emitFor(e, opcode, base, arguments, results+1)
	f.calls = append(f.calls, lua.DbgCall{Name: callee.Name(), Pc: pc})
	f.note(pc, 0, callee)
	f.free = base
	return base
}

func (f *function) table(e *ast.TableExpr) {
	items := 0
	for _, field := range e.Fields {
		items += flag(field.Key == nil)
	}
	table := f.reserve(1)
	f.emit(lua.OP_NEWTABLE, table, min(items, maxOperand), min(len(e.Fields)-items, maxOperand))
	batch := 0
	flush := func(count int) {
		if batch++; batch <= maxOperand {
			f.emit(lua.OP_SETLIST, table, count, batch)
		} else {
			f.emit(lua.OP_SETLIST, table, count, 0)
			f.emitWord(batch)
		}
		f.free = table + 1
	}
	for i, field := range e.Fields {
		switch pending := f.free; {
		case field.Key != nil:
			f.setField(table, field.Key, f.operand(field.Key), f.operand(field.Value))
			f.free = pending
		case i == len(e.Fields)-1 && isMultiple(field.Value):
			f.pushResults(field.Value, all)
			flush(0)
		case f.push(field.Value) == table+lua.FieldsPerFlush:
			flush(lua.FieldsPerFlush)
		}
	}
	if pending := f.free - table - 1; pending > 0 {
		flush(pending)
	}
}

// branch emits a test. It returns the jumps taken when the condition's truth is
// when; otherwise the code falls through.
func (f *function) branch(condition ast.Expr, when bool) []int {
	f.descend()
	defer func(free int) { f.free, f.depth = free, f.depth-1 }(f.free)
	if value, ok := literal(condition); ok {
		if lua.LVAsBool(value) != when {
			return nil
		}
		return []int{f.jump()}
	}
	switch e := condition.(type) {
	case *ast.UnaryNotOpExpr:
		return f.branch(e.Expr, !when)
	case *ast.LogicalOpExpr:
		decisive := e.Operator == "or"
		early, late := f.branch(e.Lhs, decisive), f.branch(e.Rhs, when)
		if decisive == when {
			return append(early, late...)
		}
		f.land(early...)
		return late
	case *ast.RelationalOpExpr:
		f.compare(e, when)
	default:
		f.emit(lua.OP_TEST, f.register(e), 0, flag(when))
	}
	return []int{f.jump()}
}

func (f *function) compare(e *ast.RelationalOpExpr, when bool) {
	left, right := f.operand(e.Lhs), f.operand(e.Rhs)
	if e.Operator[0] == '>' {
		left, right = right, left
	}
	opcode := lua.OP_EQ
	switch e.Operator {
	case "<", ">":
		opcode = lua.OP_LT
	case "<=", ">=":
		opcode = lua.OP_LE
	case "~=":
		when = !when
	}
	f.emitFor(e, opcode, flag(when), left, right)
}
