package compiler

import "github.com/yuin/gopher-lua/ast"

// maxNesting is how deep blocks and expressions may nest, as in Lua 5.1.
const maxNesting = 200

// parser descends the grammar of the Lua 5.1 manual, section 8. Unlike
// gopher-lua's generated parser, it can say which token it expected, and it
// gives a call in a chain over several lines its own line.
type parser struct {
	tokens
	nesting int
}

func at[Node ast.PositionHolder](line int, node Node) Node {
	node.SetLine(line)
	return node
}

func parseChunk(name, source string) *ast.FunctionExpr {
	p := &parser{tokens: newTokens(name, source)}
	p.advance()
	body := p.block()
	p.expect(endToken)
	return &ast.FunctionExpr{ParList: &ast.ParList{HasVargs: true}, Stmts: body}
}

func (p *parser) descend() {
	if p.nesting++; p.nesting > maxNesting {
		panic(&Error{Chunk: p.chunk, Line: p.line, Message: "chunk has too many syntax levels", TokensRead: p.read})
	}
}

func (p *parser) atBlockEnd() bool {
	switch p.kind {
	case "end", "else", "elseif", "until", endToken:
		return true
	}
	return false
}

func (p *parser) block() []ast.Stmt {
	p.descend()
	var body []ast.Stmt
	for last := false; !last && !p.atBlockEnd(); p.accept(";") {
		last = p.kind == "return" || p.kind == "break"
		line := p.line
		statement := at(line, p.statement())
		statement.SetLastLine(p.previous.line)
		body = append(body, statement)
	}
	p.nesting--
	return body
}

func (p *parser) blockUntil(closer string, opener token) []ast.Stmt {
	body := p.block()
	p.expectClosing(closer, opener)
	return body
}

func (p *parser) loopBody(opener token) []ast.Stmt {
	p.expect("do")
	return p.blockUntil("end", opener)
}

func (p *parser) statement() ast.Stmt {
	opener := p.token
	switch {
	case p.accept("if"):
		return p.ifStatement(opener)
	case p.accept("while"):
		return &ast.WhileStmt{Condition: p.expression(), Stmts: p.loopBody(opener)}
	case p.accept("do"):
		return &ast.DoBlockStmt{Stmts: p.blockUntil("end", opener)}
	case p.accept("for"):
		return p.forStatement(opener)
	case p.accept("repeat"):
		return &ast.RepeatStmt{Stmts: p.blockUntil("until", opener), Condition: p.expression()}
	case p.accept("function"):
		return p.functionStatement(opener)
	case p.accept("local"):
		return p.localStatement()
	case p.accept("break"):
		return &ast.BreakStmt{}
	case p.accept("return"):
		if p.atBlockEnd() || p.kind == ";" {
			return &ast.ReturnStmt{}
		}
		return &ast.ReturnStmt{Exprs: p.expressions()}
	}
	return p.callOrAssignment()
}

func (p *parser) ifStatement(opener token) ast.Stmt {
	first := &ast.IfStmt{}
	for clause := first; ; {
		clause.Condition = p.expression()
		p.expect("then")
		clause.Then = p.block()
		if !p.accept("elseif") {
			if p.accept("else") {
				clause.Else = p.block()
			}
			p.expectClosing("end", opener)
			return first
		}
		next := at(p.previous.line, &ast.IfStmt{})
		clause.Else, clause = []ast.Stmt{next}, next
	}
}

func (p *parser) names() []string {
	names := []string{p.expect(nameToken)}
	for p.accept(",") {
		names = append(names, p.expect(nameToken))
	}
	return names
}

func (p *parser) forStatement(opener token) ast.Stmt {
	names := p.names()
	if len(names) == 1 && p.accept("=") {
		loop := &ast.NumberForStmt{Name: names[0], Init: p.expression()}
		p.expect(",")
		loop.Limit, loop.Step = p.expression(), at(opener.line, &ast.NumberExpr{Value: "1"})
		if p.accept(",") {
			loop.Step = p.expression()
		}
		loop.Stmts = p.loopBody(opener)
		return loop
	}
	if len(names) == 1 && p.kind != "in" {
		p.fail("'=' or 'in' expected")
	}
	p.expect("in")
	return &ast.GenericForStmt{Names: names, Exprs: p.expressions(), Stmts: p.loopBody(opener)}
}

// functionStatement reads "function a.b:c() end" as the assignment that it stands for.
func (p *parser) functionStatement(opener token) ast.Stmt {
	var target ast.Expr = at(opener.line, &ast.IdentExpr{Value: p.expect(nameToken)})
	for p.accept(".") {
		target = p.field(target)
	}
	var self []string
	if p.accept(":") {
		target, self = p.field(target), []string{"self"}
	}
	return &ast.AssignStmt{Lhs: []ast.Expr{target}, Rhs: []ast.Expr{p.functionBody(opener, self)}}
}

// localStatement returns a FuncDefStmt for "local function", whose name is in scope in its body.
func (p *parser) localStatement() ast.Stmt {
	if opener := p.token; p.accept("function") {
		return &ast.FuncDefStmt{Name: &ast.FuncName{Method: p.expect(nameToken)}, Func: p.functionBody(opener, nil)}
	}
	statement := &ast.LocalAssignStmt{Names: p.names()}
	if p.accept("=") {
		statement.Exprs = p.expressions()
	}
	return statement
}

func (p *parser) callOrAssignment() ast.Stmt {
	var targets []ast.Expr
	for {
		target := p.suffixed()
		closed := p.previous.kind == ")"
		switch target := target.(type) {
		case *ast.FuncCallExpr:
			if targets == nil && !target.AdjustRet {
				return &ast.FuncCallStmt{Expr: target}
			}
			closed = true
		case *ast.IdentExpr, *ast.AttrGetExpr:
		default:
			closed = true
		}
		if closed {
			p.fail("syntax error")
		}
		if targets = append(targets, target); !p.accept(",") {
			p.expect("=")
			return &ast.AssignStmt{Lhs: targets, Rhs: p.expressions()}
		}
	}
}

func (p *parser) functionBody(opener token, parameters []string) *ast.FunctionExpr {
	list := &ast.ParList{Names: parameters}
	p.expect("(")
	for more := p.kind != ")"; more; more = !list.HasVargs && p.accept(",") {
		switch {
		case p.accept("..."):
			list.HasVargs = true
		case p.accept(nameToken):
			list.Names = append(list.Names, p.previous.text)
		default:
			p.fail("<name> or '...' expected")
		}
	}
	p.expect(")")
	function := at(opener.line, &ast.FunctionExpr{ParList: list, Stmts: p.blockUntil("end", opener)})
	function.SetLastLine(p.previous.line)
	return function
}
