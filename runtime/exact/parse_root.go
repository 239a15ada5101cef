package exact

import "errors"

// Mathematica writes the kth root of a polynomial as Root[-3 + 4*#1^2 &, k, 0].
// The polynomial is read three times, with 0, 1 and -1 for its variable, which
// gives the coefficients of a quadratic. Each value carries a bound on its degree.

var errNoPolynomial = errors.New("the function in Root must be a polynomial")

// slot reads the variable, # or #1.
func (p *parser) slot() value {
	if p.variable == nil {
		p.unexpected()
	}
	p.advance()
	p.accept("1")
	return value{Number: *p.variable, degree: 1}
}

func (p *parser) polynomialRoot() Number {
	if p.token != "[" || p.variable != nil {
		refuse("Root is read only as in Root[-3 + 4*#1^2 &, 2]")
	}
	body := p.rest
	at := func(variable Number) Number {
		p.variable, p.rest = &variable, body
		p.advance()
		result := p.sum()
		if result.degree > 2 {
			refuse("Root is exact only for a quadratic polynomial; ToRadicals may find square roots for this one")
		}
		result.degree = 0
		return result.number()
	}
	constant, above, below := at(Number{}), at(one), at(Int(-1))
	p.variable = nil
	linear := p.mul(p.add(above, below.Neg()), half)
	leading := p.add(p.mul(p.add(above, below), half), constant.Neg())
	if !constant.IsReal() || !linear.IsReal() || !leading.IsReal() {
		refuse("Root needs real coefficients")
	}
	switch place := p.rootPlace(); {
	case leading.IsZero() && !linear.IsZero() && place == "1":
		return p.div(constant.Neg(), linear)
	case leading.IsZero() || place != "1" && place != "2":
		refuse("the polynomial has no root number %s", abbreviate(place))
	case place == "1": // the smaller root, or the one below the real axis
		return p.quadraticRoot(leading, linear, constant, Int(-1))
	}
	return p.quadraticRoot(leading, linear, constant, one)
}

// rootPlace reads what follows the polynomial. A last 0 or 1 names a method, and changes no root of a quadratic.
func (p *parser) rootPlace() string {
	p.expect("&")
	p.expect(",")
	place := p.token
	if place == "" || !isDigit(place[0]) {
		p.unexpected()
	}
	p.advance()
	if p.accept(",") && !p.accept("0") {
		p.expect("1")
	}
	p.expect("]")
	return place
}

func (b *budget) quadraticRoot(leading, linear, constant, sign Number) Number {
	middle := b.div(b.mul(linear, half).Neg(), leading)
	offset := b.sqrt(b.add(b.mul(middle, middle), b.div(constant, leading).Neg()))
	return b.add(middle, b.mul(sign, offset))
}

// raisedDegree bounds the degree of a power of a polynomial. Past 3 it does not matter.
func raisedDegree(degree int, exponent Number) int {
	if degree == 0 {
		return 0
	}
	power, ok := exponent.Rat()
	if !ok || !power.IsInt() || power.Sign() < 0 {
		refuseOn(errNoPolynomial)
	}
	if power.Num().BitLen() > 2 {
		return 3
	}
	return min(degree*int(power.Num().Int64()), 3)
}
