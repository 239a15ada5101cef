package exact

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
)

// Field is a number field with a fixed basis over the rationals. The zero value
// is the rationals. It lets a caller store many numbers as integer vectors.
//
// A field is a tensor product of one factor for each of some primes. The factors
// ramify at different primes, so they are linearly disjoint, and the products of
// their bases are a basis. The first factor's index varies fastest. Each nested
// root then doubles the basis. Products of such basis elements may need more factors.
type Field struct {
	factors []factor // by increasing prime
	roots   []*root  // each after those that its square needs
}

// factor is Q(zeta) for a root of unity whose order is a power of prime, with
// the basis 1, zeta, zeta^2, ... If order is 0, prime is odd and the factor is
// the quadratic subfield of that, with the basis 1, sqrt(radicand).
type factor struct {
	prime int64
	order int
}

func (f factor) quadratic() bool { return f.order == 0 }

// radicand is whichever of prime and -prime is 1 modulo 4.
func (f factor) radicand() int64 { return f.prime * (2 - f.prime%4) }

func (f factor) degree() int {
	if f.quadratic() {
		return 2
	}
	return f.order - f.order/int(f.prime)
}

// period is the number of different powers of the generator, up to rationals.
func (f factor) period() int { return max(f.order, 2) }

// emitter receives a linear combination of basis elements, term by term.
type emitter func(index int, weight int64)

// power writes weight * zeta^k in the basis.
func (f factor) power(k int, weight int64, emit emitter) {
	degree := f.degree()
	if k %= f.order; k < degree {
		emit(k, weight)
		return
	}
	for j := k - degree; j < degree; j += f.order - degree {
		emit(j, -weight)
	}
}

// Field returns the smallest field of this package's kind that holds x. With
// nested roots, it is the smallest within the tower in which x was computed.
func (x Number) Field() Field { return x.field }

// Degree returns the number of basis elements.
func (f Field) Degree() int {
	degree := 1 << len(f.roots)
	for _, part := range f.factors {
		degree *= part.degree()
	}
	return degree
}

// Equal reports whether f and g are the same field, with the same basis.
func (f Field) Equal(g Field) bool { return slices.Equal(f.factors, g.factors) && f.hasSameRoots(g) }

// Join returns the smallest field that holds f and g, or an error if it passes the limits.
func (f Field) Join(g Field) (Field, error) {
	joined := f.join(g)
	if !f.sharesTower(g) {
		if err := attempt(func() { joined = new(budget).joinTowers(f, g) }); err != nil {
			return f, err
		}
	}
	return joined, joined.checkLimits()
}

// join is Join for fields that share a tower.
func (f Field) join(g Field) Field {
	if len(g.roots) > len(f.roots) {
		f.roots = g.roots
	}
	if covers(f.factors, g.factors) {
		return f
	}
	if covers(g.factors, f.factors) {
		return Field{g.factors, f.roots}
	}
	left, right := f.factors, g.factors
	joined := make([]factor, 0, len(left)+len(right))
	for len(left) > 0 && len(right) > 0 {
		if left[0].prime > right[0].prime {
			left, right = right, left
		}
		next := left[0]
		if left = left[1:]; next.prime == right[0].prime {
			next.order, right = max(next.order, right[0].order), right[1:]
		}
		joined = append(joined, next)
	}
	return Field{append(append(joined, left...), right...), f.roots}
}

// covers reports whether each of some factors lies in one of all.
func covers(all, some []factor) bool {
	for _, part := range all {
		if len(some) > 0 && some[0].prime == part.prime && some[0].order <= part.order {
			some = some[1:]
		}
	}
	return len(some) == 0
}

var errRadicands = errors.New("the primes under the square roots multiply to more than 2^62, the limit")

// checkLimits counts i as present, so that the real and imaginary parts of a
// number within the limits are within them too. The bound on the primes keeps
// every radicand an int64 that can be factored when it is read back.
func (f Field) checkLimits() error {
	factors := f.factors
	if f.IsNested() {
		factors = f.base().factors
	}
	degree, primes := 2<<len(f.roots), int64(2)
	for _, part := range factors {
		if part.prime == 2 {
			degree, primes = degree/2, 1
		}
		// The square roots of unity, of degree 1, still need their i.
		if degree *= max(part.degree(), 2); degree > MaxDegree {
			return fmt.Errorf("the numbers need a field of degree more than %d, the limit", MaxDegree)
		}
		if primes > math.MaxInt64/part.prime {
			return errRadicands
		}
		primes *= part.prime
	}
	return nil
}

// Vector returns the coordinates of x in the basis of f, over one positive
// denominator. The results must not be changed. If x is not in f, ok is false.
func (f Field) Vector(x Number) (numerators []big.Int, denominator *big.Int, ok bool) {
	if x.IsZero() {
		return make([]big.Int, f.Degree()), bigOne, true
	}
	if f.IsNested() && !f.hasRootsOf(x.field) {
		if rewritten, err := x.rewrittenFor(f); err == nil {
			x = rewritten
		}
	}
	if !f.hasRootsOf(x.field) || !f.join(x.field).Equal(f) {
		return nil, nil, false
	}
	return f.lift(x), x.denominator, true
}

// Number returns the number with the given coordinates. There must be Degree
// numerators, and the denominator must not be 0.
func (f Field) Number(numerators []int64, denominator int64) Number {
	wide := make([]big.Int, f.Degree())
	for i := range wide {
		if numerators[i] != 0 {
			wide[i].SetInt64(numerators[i])
		}
	}
	return canonical(f, wide, big.NewInt(denominator))
}

// mapAxis applies a linear map to one factor's index, which has the given stride
// and runs to from before and to to after. The map is given on basis elements.
func mapAxis(vector []big.Int, stride, from, to int, image func(k int, emit emitter)) []big.Int {
	result := make([]big.Int, len(vector)/from*to)
	var source *big.Int
	var base int
	var term big.Int
	emit := func(k int, weight int64) {
		switch target := &result[base+k*stride]; weight {
		case 1:
			target.Add(target, source)
		case -1:
			target.Sub(target, source)
		default:
			target.Add(target, term.Mul(source, big.NewInt(weight)))
		}
	}
	for i := range vector {
		if source = &vector[i]; source.Sign() != 0 {
			base = i%stride + i/(stride*from)*stride*to
			image(i/stride%from, emit)
		}
	}
	return result
}

// lift returns the numerators of x, which is not 0, in the basis of f. They share x's memory.
func (f Field) lift(x Number) []big.Int {
	if f.Equal(x.field) {
		return x.numerators
	}
	vector, rest, stride := x.numerators, x.field.factors, 1
	for _, to := range f.factors {
		if len(rest) == 0 || rest[0].prime != to.prime {
			spread := make([]big.Int, len(vector)*to.degree())
			for i := 0; i < len(vector); i += stride {
				copy(spread[i*to.degree():], vector[i:i+stride])
			}
			vector = spread
		} else {
			if from := rest[0]; from != to {
				vector = mapAxis(vector, stride, from.degree(), to.degree(),
					func(k int, emit emitter) { to.embed(from, k, emit) })
			}
			rest = rest[1:]
		}
		stride *= to.degree()
	}
	if f.IsNested() {
		return spreadBlocks(vector, x.field.roots, f.roots)
	}
	return vector
}

// embed writes basis element k of a subfield in the basis of f.
func (f factor) embed(subfield factor, k int, emit emitter) {
	switch {
	case !subfield.quadratic():
		emit(k*(f.order/subfield.order), 1)
	case k == 0:
		emit(0, 1)
	default: // Gauss's sum is the square root of the radicand
		for a := int64(1); a < f.prime; a++ {
			f.power(int(a)*(f.order/int(f.prime)), legendre(a, f.prime), emit)
		}
	}
}

// multiply returns the product of two vectors of an abelian field. It adds
// exponents first, and only then rewrites the powers that are not in the basis.
func (f Field) multiply(left, right []big.Int) []big.Int {
	count, size := len(f.factors), 1
	for _, part := range f.factors {
		size *= part.period()
	}
	leftTerms, leftExponents := f.terms(left)
	rightTerms, rightExponents := f.terms(right)
	result := make([]big.Int, size)
	var term, weighted, bigWeight big.Int
	for i, a := range leftTerms {
		for j, b := range rightTerms {
			index, stride, weight := 0, 1, int64(1)
			for place, part := range f.factors {
				exponent := leftExponents[i*count+place] + rightExponents[j*count+place]
				if exponent >= part.period() {
					if exponent -= part.period(); part.quadratic() {
						weight *= part.radicand()
					}
				}
				index += exponent * stride
				stride *= part.period()
			}
			addend := term.Mul(a, b)
			if weight != 1 {
				addend = weighted.Mul(addend, bigWeight.SetInt64(weight))
			}
			result[index].Add(&result[index], addend)
		}
	}
	stride := 1
	for _, part := range f.factors {
		if !part.quadratic() {
			result = mapAxis(result, stride, part.order, part.degree(),
				func(k int, emit emitter) { part.power(k, 1, emit) })
		}
		stride *= part.degree()
	}
	return result
}

// terms lists the entries of vector that are not 0, and for each its exponent in every factor.
func (f Field) terms(vector []big.Int) (entries []*big.Int, exponents []int) {
	entries, exponents = make([]*big.Int, 0, len(vector)), make([]int, 0, len(vector)*len(f.factors))
	for i := range vector {
		if vector[i].Sign() == 0 {
			continue
		}
		entries = append(entries, &vector[i])
		for _, part := range f.factors {
			exponents = append(exponents, i%part.degree())
			i /= part.degree()
		}
	}
	return entries, exponents
}
