package exact

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"sync"
)

// Approximations use integers only, so they are the same on every machine.

// fixed is a complex number times a power of 2, rounded.
type fixed struct{ re, im big.Int }

// addProduct adds x*y, without rescaling.
func (z *fixed) addProduct(x, y *fixed) {
	var term big.Int
	z.re.Add(&z.re, term.Mul(&x.re, &y.re))
	z.re.Sub(&z.re, term.Mul(&x.im, &y.im))
	z.im.Add(&z.im, term.Mul(&x.re, &y.im))
	z.im.Add(&z.im, term.Mul(&x.im, &y.re))
}

func (z *fixed) shift(bits uint) *fixed {
	z.re.Rsh(&z.re, bits)
	z.im.Rsh(&z.im, bits)
	return z
}

// Scaled returns integers that are each within 2 of the real and imaginary parts of scale * x.
func (x Number) Scaled(scale *big.Int) (re, im *big.Int) {
	if x.IsZero() {
		return new(big.Int), new(big.Int)
	}
	if x.field.IsNested() {
		return x.scaledNested(scale)
	}
	// There are at most 2^10 terms, each a numerator times a basis element below
	// 2^32, which is a product of at most 2^4 generators. Each of those, and each
	// rounding, is off by less than 2^2 units. So the sum is off by less than
	// 2^(bits+49) units, which the precision makes less than 1 after scaling.
	_, bits := x.size()
	precision := uint(max(bits+scale.BitLen()-x.denominator.BitLen(), 0)+56+63) &^ 63
	bases := make([][]fixed, len(x.field.factors))
	for i, part := range x.field.factors {
		bases[i] = part.cachedBasis(precision)
	}
	value := evaluate(x.numerators, bases, precision)
	divisor := new(big.Int).Lsh(x.denominator, precision)
	value.re.Quo(value.re.Mul(&value.re, scale), divisor)
	value.im.Quo(value.im.Mul(&value.im, scale), divisor)
	return &value.re, &value.im
}

func evaluate(vector []big.Int, bases [][]fixed, precision uint) *fixed {
	total := new(fixed)
	if len(bases) == 0 {
		total.re.Lsh(&vector[0], precision)
		return total
	}
	last := len(bases) - 1
	stride := len(vector) / len(bases[last])
	for k := range bases[last] {
		if part := vector[k*stride : (k+1)*stride]; stride > 1 || part[0].Sign() != 0 {
			total.addProduct(evaluate(part, bases[:last], precision), &bases[last][k])
		}
	}
	return total.shift(precision)
}

// basisCache holds the low-precision bases of small primes, which are few.
var basisCache sync.Map

func (f factor) cachedBasis(precision uint) []fixed {
	if precision > 512 || f.prime > MaxDegree {
		return f.basis(precision)
	}
	type key struct {
		factor
		precision uint
	}
	basis, ok := basisCache.Load(key{f, precision})
	if !ok {
		basis, _ = basisCache.LoadOrStore(key{f, precision}, f.basis(precision))
	}
	return basis.([]fixed)
}

// basis returns the basis of f times 2^precision, with each part off by less than 2.
func (f factor) basis(precision uint) []fixed {
	const guard = 64 // covers the roundings in the series and in the powers
	working := precision + guard
	basis := make([]fixed, f.degree())
	basis[0].re.Lsh(bigOne, working)
	switch {
	case f.quadratic() && f.radicand() > 0:
		basis[1].re.Sqrt(new(big.Int).Lsh(big.NewInt(f.prime), 2*working))
	case f.quadratic():
		basis[1].im.Sqrt(new(big.Int).Lsh(big.NewInt(f.prime), 2*working))
	default:
		generator := approximateRoot(f.order, working)
		for k := 1; k < len(basis); k++ {
			basis[k].addProduct(&basis[k-1], generator)
			basis[k].shift(working)
		}
	}
	for k := range basis {
		basis[k].shift(guard)
	}
	return basis
}

// approximateRoot returns exp(2 pi i/order) times 2^precision, off by less than 2^16.
// Newton's step z += z(1 - z^order)/order squares the error and multiplies it by
// at most the order, below 2^12. So a float, right to 48 bits, is a good start,
// and the last step leaves nothing but its own roundings.
func approximateRoot(order int, precision uint) *fixed {
	z := new(fixed)
	if precision <= 48 {
		// A Taylor series in plain arithmetic: math.Sincos differs between machines.
		angle, re, im := 2*math.Pi/float64(order), 1.0, 0.0
		for k := 30.0; k > 0; k-- {
			re, im = 1-float64(im*angle)/k, float64(re*angle)/k
		}
		z.re.SetInt64(int64(math.Ldexp(re, int(precision))))
		z.im.SetInt64(int64(math.Ldexp(im, int(precision))))
		return z
	}
	coarse := precision/2 + 23
	start := approximateRoot(order, coarse)
	z.re.Lsh(&start.re, precision-coarse)
	z.im.Lsh(&start.im, precision-coarse)
	times := func(x, y *fixed) *fixed {
		result := new(fixed)
		result.addProduct(x, y)
		return result.shift(precision)
	}
	power, count := z, big.NewInt(int64(order))
	for bit := count.BitLen() - 2; bit >= 0; bit-- {
		if power = times(power, power); count.Bit(bit) == 1 {
			power = times(power, z)
		}
	}
	power = times(power, z)
	z.re.Add(&z.re, power.re.Quo(power.re.Sub(&z.re, &power.re), count))
	z.im.Add(&z.im, power.im.Quo(power.im.Sub(&z.im, &power.im), count))
	return z
}

// significant returns the real x, which is not 0, as mantissa / 2^shift with at
// least 64 bits right.
func (x Number) significant() (mantissa *big.Int, shift uint) {
	for shift = 96; ; shift *= 2 {
		if mantissa, _ = x.Scaled(new(big.Int).Lsh(bigOne, shift)); mantissa.BitLen() > 66 {
			return mantissa, shift
		}
	}
}

func (x Number) realSign() int {
	switch len(x.numerators) {
	case 0:
		return 0
	case 1:
		return x.numerators[0].Sign()
	}
	mantissa, _ := x.significant()
	return mantissa.Sign()
}

var errNotReal = errors.New("only real numbers have an order")

// Sign returns -1, 0 or 1. It is an error if x is not real.
func (x Number) Sign() (int, error) { return x.Compare(Number{}) }

// Compare returns -1, 0 or 1 as x is less than, equal to or greater than y. Both must be real.
func (x Number) Compare(y Number) (int, error) {
	for _, operand := range []Number{x, y} {
		if !operand.IsReal() {
			return 0, fmt.Errorf("%w, and %s is not real", errNotReal, operand.brief())
		}
	}
	difference, err := x.Sub(y)
	return difference.realSign(), err
}

// Float returns the real and imaginary parts of x, each within one unit in the
// last place. A part beyond the range of a float64 is infinite.
func (x Number) Float() (re, im float64) {
	const shift = 96
	scaledRe, scaledIm := x.Scaled(new(big.Int).Lsh(bigOne, shift))
	round := func(mantissa *big.Int, part func(Number) Number) float64 {
		shift := uint(shift)
		if mantissa.BitLen() <= 66 {
			small := part(x)
			if small.IsZero() {
				return 0
			}
			mantissa, shift = small.significant()
		}
		value := new(big.Float).SetInt(mantissa)
		rounded, _ := value.SetMantExp(value, -int(shift)).Float64()
		return rounded
	}
	return round(scaledRe, Number.Re), round(scaledIm, Number.Im)
}

// FromFloat returns the small fraction whose nearest float is value, such as 1/3
// for 1.0/3, or the integer up to 2^53 that it is. For any other value ok is false.
// The fractions are so few that about one in a million other floats is taken for one.
func FromFloat(value float64) (x Number, ok bool) {
	size := math.Abs(value)
	if size == math.Trunc(size) {
		if size > 1<<53 {
			return Number{}, false
		}
		return Int(int64(value)), true
	}
	// Such a fraction is a convergent of the continued fraction.
	p, q, previousP, previousQ := 1.0, 0.0, 0.0, 1.0
	for rest := size; ; {
		whole := math.Floor(rest)
		p, previousP = float64(whole*p)+previousP, p
		q, previousQ = float64(whole*q)+previousQ, q
		if small := p*q <= 1<<32 && q <= 1<<32 && (q <= 10000 || p <= 100); !small {
			return Number{}, false
		}
		if p/q == size {
			return Fraction(int64(math.Copysign(p, value)), int64(q)), true
		}
		rest = 1 / (rest - whole)
	}
}
