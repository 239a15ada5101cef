package exact

import (
	"errors"
	"math/big"
	"slices"
)

// Number is an immutable exact complex number. The zero value is 0.
type Number struct {
	field       Field     // the smallest that holds the number
	numerators  []big.Int // by basis element; empty for 0
	denominator *big.Int  // positive, and coprime to the numerators together
}

var (
	bigOne    = big.NewInt(1)
	one       = Int(1)
	half      = Fraction(1, 2)
	imaginary = rootOfUnity(1, 4)
)

// Int returns n.
func Int(n int64) Number {
	if n == 0 {
		return Number{}
	}
	return Number{numerators: []big.Int{*big.NewInt(n)}, denominator: bigOne}
}

// Fraction returns p/q. Like a division of integers, it panics if q is 0.
func Fraction(p, q int64) Number { return FromRat(big.NewRat(p, q)) }

// FromRat returns r.
func FromRat(r *big.Rat) Number { return ratio(r.Num(), r.Denom()) }

func ratio(p, q *big.Int) Number {
	numerators := make([]big.Int, 1)
	numerators[0].Set(p)
	return canonical(Field{}, numerators, q)
}

// Complex returns x + iy, the point (x, y). Both must be real.
func Complex(x, y Number) (Number, error) {
	if !x.IsReal() || !y.IsReal() {
		return Number{}, errors.New("the coordinates of a point must be real")
	}
	return compute(func(b *budget) Number { return b.add(x, b.mul(y, imaginary)) })
}

// IsZero reports whether x is 0.
func (x Number) IsZero() bool { return len(x.numerators) == 0 }

// IsReal reports whether x is real.
func (x Number) IsReal() bool { return x.Equal(x.Conj()) }

func (x Number) isRational() bool { return len(x.numerators) <= 1 }

// Rat returns x as a fraction, if it is rational.
func (x Number) Rat() (*big.Rat, bool) {
	switch len(x.numerators) {
	case 0:
		return new(big.Rat), true
	case 1:
		return new(big.Rat).SetFrac(&x.numerators[0], x.denominator), true
	}
	return nil, false
}

// Equal reports whether x and y are the same number.
func (x Number) Equal(y Number) bool {
	if x.field.IsNested() && y.field.IsNested() && !x.field.hasSameRoots(y.field) {
		return equalAcrossTowers(x, y)
	}
	if !x.field.Equal(y.field) || len(x.numerators) != len(y.numerators) {
		return false
	}
	for i := range x.numerators {
		if x.numerators[i].Cmp(&y.numerators[i]) != 0 {
			return false
		}
	}
	return x.IsZero() || x.denominator.Cmp(y.denominator) == 0
}

// Neg returns -x.
func (x Number) Neg() Number {
	negated := make([]big.Int, len(x.numerators))
	for i := range negated {
		negated[i].Neg(&x.numerators[i])
	}
	return Number{x.field, negated, x.denominator}
}

// Conj returns the complex conjugate of x: its mirror image in the real axis.
func (x Number) Conj() Number {
	for _, f := range x.field.factors {
		x = automorphism{f.prime, -1}.apply(x)
	}
	return x
}

// Re returns the real part of x.
func (x Number) Re() Number { return product(sum(x, x.Conj()), half) }

// Im returns the imaginary part of x.
func (x Number) Im() Number {
	return product(product(sum(x.Conj(), x.Neg()), imaginary), half)
}

// Add returns x + y.
func (x Number) Add(y Number) (Number, error) {
	return compute(func(b *budget) Number { return b.add(x, y) })
}

// Sub returns x - y.
func (x Number) Sub(y Number) (Number, error) { return x.Add(y.Neg()) }

// Mul returns x * y.
func (x Number) Mul(y Number) (Number, error) {
	return compute(func(b *budget) Number { return b.mul(x, y) })
}

// Div returns x / y.
func (x Number) Div(y Number) (Number, error) {
	return compute(func(b *budget) Number { return b.div(x, y) })
}

// AbsSquared returns the square of the absolute value of x.
func (x Number) AbsSquared() (Number, error) { return x.Mul(x.Conj()) }

// sum and product know no limits; a budget wraps them. The terms of a sum must
// share a tower, and one factor of a product must be abelian.
func sum(x, y Number) Number {
	if x.IsZero() {
		return y
	}
	if y.IsZero() {
		return x
	}
	field := x.field.join(y.field)
	left, right := field.lift(x), field.lift(y)
	total := make([]big.Int, len(left))
	var term big.Int
	for i := range total {
		if left[i].Sign() != 0 || right[i].Sign() != 0 {
			total[i].Mul(&left[i], y.denominator)
			total[i].Add(&total[i], term.Mul(&right[i], x.denominator))
		}
	}
	return canonical(field, total, new(big.Int).Mul(x.denominator, y.denominator))
}

func product(x, y Number) Number {
	if x.IsZero() || y.IsZero() {
		return Number{}
	}
	if x.isRational() || y.field.IsNested() {
		x, y = y, x
	}
	denominator := new(big.Int).Mul(x.denominator, y.denominator)
	if y.isRational() {
		scaled := make([]big.Int, len(x.numerators))
		for i := range scaled {
			scaled[i].Mul(&x.numerators[i], &y.numerators[0])
		}
		return lowestTerms(x.field, scaled, denominator)
	}
	field := x.field.join(y.field)
	if field.IsNested() {
		return canonical(field, field.multiplyBlocks(field.lift(x), y), denominator)
	}
	return canonical(field, field.multiply(field.lift(x), field.lift(y)), denominator)
}

// canonical returns the number with the given coordinates. It may change numerators.
func canonical(field Field, numerators []big.Int, denominator *big.Int) Number {
	field, numerators, halvings := field.descend(numerators)
	if halvings > 0 {
		denominator = new(big.Int).Lsh(denominator, halvings)
	}
	return lowestTerms(field, numerators, denominator)
}

func lowestTerms(field Field, numerators []big.Int, denominator *big.Int) Number {
	if len(numerators) == 1 && numerators[0].Sign() == 0 {
		return Number{}
	}
	divisor := commonDivisor(denominator, numerators)
	if denominator.Sign() < 0 {
		divisor.Neg(divisor)
	}
	if divisor.Cmp(bigOne) == 0 {
		return Number{field, numerators, divisor.Set(denominator)}
	}
	for i := range numerators {
		numerators[i].Quo(&numerators[i], divisor)
	}
	return Number{field, numerators, divisor.Quo(denominator, divisor)}
}

// commonDivisor returns the greatest common divisor of first and rest.
func commonDivisor(first *big.Int, rest []big.Int) *big.Int {
	divisor := new(big.Int).Abs(first)
	for i := 0; i < len(rest) && divisor.Cmp(bigOne) != 0; i++ {
		if divisor.BitLen() < 63 && rest[i].BitLen() < 63 { // big's GCD allocates
			divisor.SetInt64(gcd(divisor.Int64(), rest[i].Int64()))
		} else {
			divisor.GCD(nil, nil, divisor, &rest[i])
		}
	}
	return divisor
}

// size returns how many numerators are not 0, and the bits of the longest integer in x.
func (x Number) size() (terms, bits int) {
	for i := range x.numerators {
		if length := x.numerators[i].BitLen(); length > 0 {
			terms++
			bits = max(bits, length, x.denominator.BitLen())
		}
	}
	return terms, bits
}

func (x Number) factorOf(prime int64) (place, stride int) {
	place = slices.IndexFunc(x.field.factors, func(f factor) bool { return f.prime == prime })
	return place, Field{factors: x.field.factors[:max(place, 0)]}.Degree()
}
