package exact

import (
	"errors"
	"math"
	"math/big"
)

// RootOfUnity returns exp(2 pi i k/n), the rotation by k/n of a full turn.
func RootOfUnity(k, n int64) (Number, error) {
	if n == 0 {
		return Number{}, errDivideByZero
	}
	return compute(func(b *budget) Number { return b.turn(big.NewRat(k, n)) })
}

// turn returns the rotation by a fraction of a full turn.
func (b *budget) turn(fraction *big.Rat) Number {
	// An order n has degree at least n/8 in this range.
	if n := fraction.Denom(); n.Cmp(big.NewInt(8*MaxDegree)) > 0 {
		refuse("a root of unity of order %s needs a field of degree more than %d, the limit",
			abbreviate(n.String()), MaxDegree)
	}
	n := fraction.Denom().Int64()
	field := cyclotomicField(n)
	refuseOn(field.checkLimits())
	b.spend(int64(field.Degree()) * termWork * 8)
	return rootOfUnity(new(big.Int).Mod(fraction.Num(), fraction.Denom()).Int64(), n)
}

func cyclotomicField(n int64) Field {
	var factors []factor
	for _, p := range primeFactors(n) {
		if last := len(factors) - 1; last >= 0 && factors[last].prime == p {
			factors[last].order *= int(p)
		} else {
			factors = append(factors, factor{p, int(p)})
		}
	}
	return Field{factors: factors}
}

// rootOfUnity splits k/n into partial fractions, one for each prime.
func rootOfUnity(k, n int64) Number {
	field := cyclotomicField(n)
	vector := []big.Int{*big.NewInt(1)}
	for _, part := range field.factors {
		order := int64(part.order)
		exponent := k * powMod(n/order, int64(part.degree()-1), order) % order
		vector = mapAxis(vector, len(vector), 1, part.degree(), func(_ int, emit emitter) {
			part.power(int(exponent), 1, emit)
		})
	}
	return canonical(field, vector, bigOne)
}

// Turn returns the fraction k/n in (-1/2, 1/2] of a full turn by which x
// rotates, if x is a root of unity.
func (x Number) Turn() (k, n int64, ok bool) {
	if _, bits := x.size(); bits > 8 || x.field.IsNested() { // its coordinates are at most 2, over 1 or 2
		return 0, 0, false
	}
	n = 2
	for _, part := range x.field.factors {
		if part.prime == 3 && part.quadratic() {
			n *= 3
		} else if n *= int64(part.order); n == 0 {
			return 0, 0, false
		}
	}
	re, im := x.Float() // only a guess, which is checked
	k = int64(math.Round(math.Atan2(im, re) / (2 * math.Pi) * float64(n)))
	divisor := gcd(k, n)
	k, n = k/divisor, n/divisor
	if !rootOfUnity(residue(k, n), n).Equal(x) {
		return 0, 0, false
	}
	return k, n, true
}

// Pow returns the principal value of x to a rational exponent. A fractional
// exponent needs a root of unity for x, or a denominator that is a power of 2.
func (x Number) Pow(exponent Number) (Number, error) {
	return compute(func(b *budget) Number { return b.pow(x, exponent) })
}

func (b *budget) pow(x, exponent Number) Number {
	fraction, ok := exponent.Rat()
	if !ok {
		refuseOn(errors.New("an exponent must be rational"))
	}
	if k, n, ok := x.Turn(); ok {
		return b.turn(fraction.Mul(fraction, big.NewRat(k, n)))
	}
	roots := fraction.Denom().TrailingZeroBits()
	if fraction.Denom().BitLen() != int(roots)+1 {
		refuse("cannot raise %s to the power %s: only square roots and roots of unity are exact",
			x.brief(), exponent.brief())
	}
	for range roots {
		x = b.sqrt(x)
	}
	if fraction.Sign() < 0 {
		x = b.div(one, x)
	}
	count, result := new(big.Int).Abs(fraction.Num()), one
	for bit := count.BitLen() - 1; bit >= 0; bit-- {
		if result = b.mul(result, result); count.Bit(bit) == 1 {
			result = b.mul(result, x)
		}
	}
	return result
}
