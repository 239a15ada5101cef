package compiler

import (
	"errors"
	"fmt"
	"strings"

	"github.com/yuin/gopher-lua/ast"
	"github.com/yuin/gopher-lua/parse"
)

// The kinds of token that are not spelled the same way every time.
const (
	nameToken   = "<name>"
	numberToken = "<number>"
	stringToken = "<string>"
	endToken    = "<eof>"
)

type token struct {
	kind string // a keyword or symbol, or one of the kinds above
	text string
	line int
}

// tokens is a cursor over gopher-lua's scanner.
type tokens struct {
	token
	chunk    string
	source   string
	scanner  *parse.Scanner
	context  parse.Lexer
	ahead    *token
	previous token
	endLine  int
	read     int
}

func newTokens(chunk, source string) tokens {
	return tokens{
		token:   token{line: 1},
		chunk:   chunk,
		source:  source,
		scanner: parse.NewScanner(strings.NewReader(source), chunk),
		endLine: strings.Count(source, "\n") + 1,
	}
}

func (t *tokens) scan() token {
	scanned, err := t.scanner.Scan(&t.context)
	if err != nil {
		t.failScanning(scanned, err)
	}
	result := token{kind: scanned.Str, text: scanned.Str, line: scanned.Pos.Line}
	switch scanned.Type {
	case parse.EOF:
		return token{endToken, endToken, t.endLine}
	case parse.TIdent, parse.TGoto: // goto is an ordinary name in 5.1
		result.kind = nameToken
	case parse.TNumber:
		// The scanner reads past a bare exponent.
		result.kind, result.text = numberToken, strings.TrimSpace(strings.TrimSuffix(result.text, "\xff"))
	case parse.TString:
		result.kind = stringToken
	case '.':
		result.kind, result.text = ".", "."
	}
	return result
}

func (t *tokens) failScanning(scanned ast.Token, err error) {
	failure := &Error{Chunk: t.chunk, Line: scanned.Pos.Line, Message: err.Error(), TokensRead: t.read}
	if cause := (*parse.Error)(nil); errors.As(err, &cause) {
		problem, near := cause.Message, cause.Token
		switch problem {
		case "unterminated string":
			problem = "unfinished string"
			failure.Incomplete = cause.Pos.Line == parse.EOF && strings.HasSuffix(near, "\n")
			near = t.characterAt(scanned.Pos) + near
		case "unterminated multiline string", "invalid multiline comment":
			problem, near = "unfinished long "+problem[strings.LastIndex(problem, " ")+1:], endToken
			failure.Incomplete = cause.Pos.Line == parse.EOF
		case "illegal hexadecimal number":
			problem = "malformed number"
		case "Invalid token", "Invalid '~' token":
			problem = "unexpected symbol"
		}
		failure.Message = problem + nearText(near)
		if near == "!" {
			failure.Message += " (Lua writes ~= and not)"
		}
	}
	panic(failure)
}

func (t *tokens) characterAt(position ast.Position) string {
	lines := strings.Split(t.source, "\n")
	if position.Line > len(lines) || position.Column > len(lines[position.Line-1]) {
		return "" // the lines end in lone carriage returns
	}
	return lines[position.Line-1][position.Column-1 : position.Column]
}

func nearText(text string) string {
	const longest = 60
	if len(text) > longest {
		text = text[:longest] + "..."
	}
	if len(text) == 1 && (text[0] < ' ' || text[0] > '~') {
		text = fmt.Sprintf("char(%d)", text[0])
	}
	return " near '" + text + "'"
}

// advance moves to the next token and returns the one it leaves.
func (t *tokens) advance() token {
	t.previous = t.token
	t.read++
	if t.ahead != nil {
		t.token, t.ahead = *t.ahead, nil
	} else {
		t.token = t.scan()
	}
	return t.previous
}

func (t *tokens) peek() token {
	if t.ahead == nil {
		next := t.scan()
		t.ahead = &next
	}
	return *t.ahead
}

func (t *tokens) accept(kind string) bool {
	found := t.kind == kind
	if found {
		t.advance()
	}
	return found
}

func (t *tokens) expect(kind string) string {
	if t.kind != kind {
		t.fail("'%s' expected", kind)
	}
	return t.advance().text
}

// expectClosing takes the token that closes opener, and says where that was if it is missing.
func (t *tokens) expectClosing(kind string, opener token) {
	if t.kind != kind && opener.line != t.line {
		t.fail("'%s' expected (to close '%s' at line %d)", kind, opener.text, opener.line)
	}
	t.expect(kind)
}

func (t *tokens) fail(format string, args ...any) {
	message := fmt.Sprintf(format, args...) + nearText(t.text)
	if t.previous.kind == nameToken && (t.previous.text == "goto" || t.previous.text == "continue") {
		message += " (Lua 5.1 has no " + t.previous.text + ")"
	}
	panic(&Error{Chunk: t.chunk, Line: t.line, Message: message, Incomplete: t.kind == endToken, TokensRead: t.read})
}
