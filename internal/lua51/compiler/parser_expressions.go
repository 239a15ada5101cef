package compiler

import (
	"github.com/yuin/gopher-lua/ast"

	"github.com/spindle-udg/spindle/internal/lua51/numeral"
)

const unaryPriority = 8

// priorities says how tightly each binary operator binds to its left and to its right.
var priorities = map[string]struct{ left, right int }{
	"or": {1, 1}, "and": {2, 2},
	"<": {3, 3}, ">": {3, 3}, "<=": {3, 3}, ">=": {3, 3}, "~=": {3, 3}, "==": {3, 3},
	"..": {5, 4}, "+": {6, 6}, "-": {6, 6}, "*": {7, 7}, "/": {7, 7}, "%": {7, 7}, "^": {10, 9},
}

func (p *parser) expressions() []ast.Expr {
	list := []ast.Expr{p.expression()}
	for p.accept(",") {
		list = append(list, p.expression())
	}
	return list
}

func (p *parser) expression() ast.Expr { return p.operators(0) }

// operators reads an expression whose operators all bind tighter than limit.
func (p *parser) operators(limit int) ast.Expr {
	p.descend()
	left := p.unary()
	for priorities[p.kind].left > limit {
		operator := p.advance()
		left = at(operator.line, binary(operator.kind, left, p.operators(priorities[operator.kind].right)))
	}
	p.nesting--
	return left
}

func binary(operator string, left, right ast.Expr) ast.Expr {
	switch operator {
	case "and", "or":
		return &ast.LogicalOpExpr{Operator: operator, Lhs: left, Rhs: right}
	case "<", ">", "<=", ">=", "~=", "==":
		return &ast.RelationalOpExpr{Operator: operator, Lhs: left, Rhs: right}
	case "..":
		return &ast.StringConcatOpExpr{Lhs: left, Rhs: right}
	}
	return &ast.ArithmeticOpExpr{Operator: operator, Lhs: left, Rhs: right}
}

func (p *parser) unary() ast.Expr {
	first := p.token
	var node ast.Expr
	switch {
	case p.accept("not"):
		node = &ast.UnaryNotOpExpr{Expr: p.operators(unaryPriority)}
	case p.accept("-"):
		node = &ast.UnaryMinusOpExpr{Expr: p.operators(unaryPriority)}
	case p.accept("#"):
		node = &ast.UnaryLenOpExpr{Expr: p.operators(unaryPriority)}
	case p.accept("nil"):
		node = &ast.NilExpr{}
	case p.accept("true"):
		node = &ast.TrueExpr{}
	case p.accept("false"):
		node = &ast.FalseExpr{}
	case p.accept("..."):
		node = &ast.Comma3Expr{}
	case p.accept(stringToken):
		node = &ast.StringExpr{Value: first.text}
	case p.accept("function"):
		node = p.functionBody(first, nil)
	case p.kind == numberToken:
		if _, ok := numeral.Parse(p.text); !ok {
			p.fail("malformed number")
		}
		node = &ast.NumberExpr{Value: p.advance().text}
	case p.kind == "{":
		node = p.table()
	default:
		return p.suffixed()
	}
	return at(first.line, node)
}

func (p *parser) primary() ast.Expr {
	first := p.token
	if p.accept(nameToken) {
		return at(first.line, &ast.IdentExpr{Value: first.text})
	}
	if !p.accept("(") {
		p.fail("unexpected symbol")
	}
	inner := p.expression()
	p.expectClosing(")", first)
	switch inner := inner.(type) {
	case *ast.FuncCallExpr:
		inner.AdjustRet = true
	case *ast.Comma3Expr:
		inner.AdjustRet = true
	}
	return inner
}

// suffixed reads a name or a parenthesis with the indices and calls that follow it.
func (p *parser) suffixed() ast.Expr {
	node := p.primary()
	for {
		switch {
		case p.accept("."):
			node = p.field(node)
		case p.accept("["):
			node = &ast.AttrGetExpr{Object: node, Key: p.expression()}
			node.SetLine(p.line)
			p.expect("]")
		case p.accept(":"):
			node = p.arguments(&ast.FuncCallExpr{Receiver: node, Method: p.expect(nameToken)})
		case p.kind == "(" || p.kind == "{" || p.kind == stringToken:
			node = p.arguments(&ast.FuncCallExpr{Func: node})
		default:
			return node
		}
	}
}

func (p *parser) field(object ast.Expr) ast.Expr {
	line := p.line
	return at(line, &ast.AttrGetExpr{Object: object, Key: at(line, &ast.StringExpr{Value: p.expect(nameToken)})})
}

func (p *parser) arguments(call *ast.FuncCallExpr) ast.Expr {
	opener := p.token
	switch p.kind {
	case "{":
		call.Args = []ast.Expr{at(opener.line, p.table())}
	case stringToken:
		call.Args = []ast.Expr{at(opener.line, &ast.StringExpr{Value: p.advance().text})}
	case "(":
		if p.line != p.previous.line && p.previous.kind != stringToken {
			p.fail("ambiguous syntax (function call x new statement)")
		}
		if p.advance(); p.kind != ")" {
			call.Args = p.expressions()
		}
		p.expectClosing(")", opener)
	default:
		p.fail("function arguments expected")
	}
	return at(opener.line, call)
}

func (p *parser) table() ast.Expr {
	opener, table := p.advance(), &ast.TableExpr{}
	for more := true; more && p.kind != "}"; more = p.accept(",") || p.accept(";") {
		field := &ast.Field{}
		if p.accept("[") {
			field.Key = p.expression()
			p.expect("]")
			p.expect("=")
		} else if p.kind == nameToken && p.peek().kind == "=" {
			name := p.advance()
			field.Key = at(name.line, &ast.StringExpr{Value: name.text})
			p.advance()
		}
		field.Value = p.expression()
		table.Fields = append(table.Fields, field)
	}
	p.expectClosing("}", opener)
	return table
}
