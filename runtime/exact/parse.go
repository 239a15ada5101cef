package exact

import (
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxNesting bounds the depth of brackets, signs and powers in an expression.
const maxNesting = 200

// Parse reads an expression as [Number.String], Mathematica or SymPy write it:
// integers, + - * / ^ and **, products without a sign, sqrt, i, pi and the
// trigonometric functions of its rational multiples, exp of i times those, zeta(n),
// re, im, conjugate, abs, rational(p, q) and point(x, y). Names may be in either
// case, with round or square brackets. A decimal is refused if it looks rounded.
func Parse(text string) (Number, error) {
	return compute(func(b *budget) Number {
		p := parser{budget: b, rest: text}
		p.advance()
		result := p.sum()
		if p.token != "" {
			p.unexpected()
		}
		return result.number()
	})
}

// value is a number times a power of pi, so that angles can be written.
type value struct {
	Number
	piPower int
}

func (v value) number() Number {
	if v.piPower != 0 && !v.IsZero() {
		refuse("pi is exact only in an angle, as in cos(2*pi/7)")
	}
	return v.Number
}

type parser struct {
	*budget
	token, rest string // token is empty at the end
	depth       int
}

var synonyms = map[string]string{"**": "^", "−": "-", "–": "-", "×": "*", "·": "*", "π": "pi", "°": "degree"}

var closers = map[string]string{"(": ")", "[": "]"}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func span(text string, from int, accept func(byte) bool) int {
	for from < len(text) && accept(text[from]) {
		from++
	}
	return from
}

func (p *parser) advance() {
	text := strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	_, length := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
	case isDigit(text[0]) || text[0] == '.':
		length = numeralLength(text)
	case isLetter(text[0]):
		length = span(text, 0, isLetter)
	case strings.HasPrefix(text, "**"):
		length = 2
	}
	p.token, p.rest = text[:length], text[length:]
	if synonym, ok := synonyms[p.token]; ok {
		p.token = synonym
	}
}

func (p *parser) accept(token string) bool {
	if p.token != token {
		return false
	}
	p.advance()
	return true
}

func (p *parser) unexpected() {
	if p.token == "" {
		refuse("the expression ends too early")
	}
	refuse("unexpected %q in an expression", abbreviate(p.token))
}

func (p *parser) sum() value {
	total := p.product()
	for p.token == "+" || p.token == "-" {
		next := p.product() // which reads the sign
		if total.piPower == next.piPower {
			total.Number = p.add(total.Number, next.Number)
		} else {
			total = value{p.add(total.number(), next.number()), 0}
		}
	}
	return total
}

func (p *parser) product() value {
	result := p.signed()
	for {
		switch {
		case p.accept("/"):
			next := p.signed()
			result = value{p.div(result.Number, next.Number), result.piPower - next.piPower}
		case p.accept("*") || p.token == "(" || p.token == "√" || p.token != "" && isLetter(p.token[0]):
			next := p.signed()
			result = value{p.mul(result.Number, next.Number), result.piPower + next.piPower}
		default:
			return result
		}
	}
}

// signed reads a power with its signs. All recursion passes through here or atom.
func (p *parser) signed() value {
	defer p.nest()()
	switch {
	case p.accept("+"):
		return p.signed()
	case p.accept("-"):
		operand := p.signed()
		return value{operand.Neg(), operand.piPower}
	case strings.EqualFold(p.token, "e"):
		if p.advance(); !p.accept("^") {
			refuse("E is exact only in a root of unity, as in E^(2*I*Pi/7)")
		}
		return value{p.exp(p.signed()), 0}
	}
	base := p.atom()
	if p.accept("^") {
		return value{p.pow(base.number(), p.signed().number()), 0}
	}
	return base
}

func (p *parser) nest() (leave func()) {
	if p.depth++; p.depth > 2*maxNesting { // signed and atom each count a bracket
		refuse("the expression is nested more than %d deep, the limit", maxNesting)
	}
	return func() { p.depth-- }
}

func (p *parser) atom() value {
	defer p.nest()()
	token := p.token
	switch {
	case token == "(":
		return p.arguments("a bracket", 1)[0]
	case p.accept("√"):
		return value{p.sqrt(p.atom().number()), 0}
	case token != "" && (isDigit(token[0]) || token[0] == '.'):
		p.advance()
		return value{p.numeral(token), 0}
	case token == "" || !isLetter(token[0]):
		p.unexpected()
	}
	p.advance()
	switch strings.ToLower(token) {
	case "i":
		return value{imaginary, 0}
	case "pi":
		return value{one, 1}
	case "degree":
		return value{Fraction(1, 180), 1}
	}
	return value{p.call(token), 0}
}

func (p *parser) arguments(name string, count int) []value {
	closing := closers[p.token]
	if closing == "" {
		refuse("%s needs brackets", name)
	}
	p.advance()
	arguments := []value{p.sum()}
	for len(arguments) < count {
		if !p.accept(",") {
			refuse("%s takes %d arguments", name, count)
		}
		arguments = append(arguments, p.sum())
	}
	if p.token == "" {
		refuse("a closing %q is missing", closing)
	}
	if !p.accept(closing) {
		p.unexpected()
	}
	return arguments
}

func (p *parser) call(name string) Number {
	argument := func() Number { return p.arguments(name, 1)[0].number() }
	switch function := strings.ToLower(name); function {
	case "sqrt":
		return p.sqrt(argument())
	case "re":
		return argument().Re()
	case "im":
		return argument().Im()
	case "conj", "conjugate":
		return argument().Conj()
	case "abs":
		x := argument()
		return p.sqrt(p.mul(x, x.Conj()))
	case "zeta":
		order, ok := argument().Rat()
		if !ok || !order.IsInt() || order.Sign() <= 0 {
			refuse("zeta takes a positive integer")
		}
		return p.turn(order.Inv(order))
	case "rational":
		pair := p.arguments(name, 2)
		return p.div(pair[0].number(), pair[1].number())
	case "point", "complex":
		pair := p.arguments(name, 2)
		point, err := Complex(pair[0].number(), pair[1].number())
		refuseOn(err)
		p.admit(point, point)
		return point
	case "exp":
		return p.exp(p.arguments(name, 1)[0])
	case "cos", "sin", "tan", "cot", "sec", "csc":
		return p.trigonometric(function, p.rotation(p.arguments(name, 1)[0]))
	}
	refuse("unknown name %q in an expression", abbreviate(name))
	return Number{}
}

func (p *parser) trigonometric(function string, rotation Number) Number {
	switch function {
	case "cos":
		return rotation.Re()
	case "sin":
		return rotation.Im()
	case "tan":
		return p.div(rotation.Im(), rotation.Re())
	case "cot":
		return p.div(rotation.Re(), rotation.Im())
	case "sec":
		return p.inverse(rotation.Re())
	}
	return p.inverse(rotation.Im())
}

func (p *parser) exp(exponent value) Number {
	return p.rotation(value{p.mul(exponent.Number, imaginary.Neg()), exponent.piPower})
}

func (p *parser) rotation(angle value) Number {
	halfTurns, ok := angle.Rat()
	if !ok || angle.piPower != 1 && !angle.IsZero() {
		refuse("an angle must be a rational multiple of pi")
	}
	return p.turn(halfTurns.Mul(halfTurns, big.NewRat(1, 2)))
}
