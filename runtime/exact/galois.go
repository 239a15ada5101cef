package exact

import "slices"

// automorphism raises the roots of unity whose order is a power of prime to the
// given exponent, and fixes those of the other primes. It acts on every field.
type automorphism struct{ prime, exponent int64 }

func (a automorphism) apply(x Number) Number {
	place, stride := x.factorOf(a.prime)
	if place < 0 {
		return x
	}
	part := x.field.factors[place]
	image := func(k int, emit emitter) {
		part.power(k*int(residue(a.exponent, int64(part.order))), 1, emit)
	}
	if part.quadratic() {
		if legendre(a.exponent, a.prime) == 1 {
			return x
		}
		image = func(k int, emit emitter) { emit(k, int64(1-2*k)) }
	}
	// The map is invertible over the integers and keeps subfields, so the result is canonical.
	return Number{x.field, mapAxis(x.numerators, stride, part.degree(), part.degree(), image), x.denominator}
}

// generator returns an automorphism that generates the Galois group of an odd prime's factor.
func (f factor) generator() automorphism {
	modulus, size := max(int64(f.order), f.prime), int64(f.degree())
	divisors := primeFactors(size)
	for g := int64(2); ; g++ {
		short := func(p int64) bool { return powMod(g, size/p, modulus) == 1 }
		if g%f.prime != 0 && legendre(g, f.prime) == -1 && (f.quadratic() || !slices.ContainsFunc(divisors, short)) {
			return automorphism{f.prime, g}
		}
	}
}

// iterate returns a applied count times, as it acts on f.
func (f factor) iterate(a automorphism, count int64) automorphism {
	return automorphism{f.prime, powMod(a.exponent, count, max(int64(f.order), f.prime))}
}

// inverse multiplies x by conjugates until the product is rational.
func (b *budget) inverse(x Number) Number {
	if x.IsZero() {
		refuseOn(errDivideByZero)
	}
	if x.isRational() {
		return ratio(x.denominator, &x.numerators[0])
	}
	cofactor := b.cofactor(x)
	return b.mul(cofactor, b.inverse(b.mul(x, cofactor)))
}

// cofactor returns a product of conjugates of the irrational x, such that x
// times it has fewer conjugates than x.
func (b *budget) cofactor(x Number) Number {
	if mirrored := x.Conj(); !mirrored.Equal(x) {
		return mirrored // for a rotation, this is the only step
	}
	part := x.field.factors[0]
	if part.prime == 2 {
		return automorphism{2, int64(part.order/2 + 1)}.apply(x)
	}
	generator, orbit := part.generator(), int64(part.degree())
	for _, p := range primeFactors(orbit) {
		if part.iterate(generator, orbit/p).apply(x).Equal(x) {
			orbit /= p
		}
	}
	length := primeFactors(orbit)[0]
	step := part.iterate(generator, orbit/length)
	cofactor := one
	for range length - 1 {
		x = step.apply(x)
		cofactor = b.mul(cofactor, x)
	}
	return cofactor
}

// norm returns the product of the conjugates of x, each counted once.
func (b *budget) norm(x Number) Number {
	for !x.isRational() {
		x = b.mul(x, b.cofactor(x))
	}
	return x
}
