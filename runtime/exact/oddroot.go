package exact

import "math/big"

// oddDegreeRoot is root at the foot of the ladder. There the degree is odd, so
// x = r y^2 has the norm r times a square, and x times its norm is a square.
func (l *ladder) oddDegreeRoot(x Number) (Number, bool) {
	norm := l.norm(x)
	divisor, ok := l.root(norm, len(l.steps))
	if !ok {
		return Number{}, false
	}
	square := l.mul(x, norm)
	scale := ratio(square.denominator, bigOne)
	root, ok := l.integralRoot(l.mul(square, l.mul(scale, scale)))
	return l.div(root, l.mul(divisor, scale)), ok
}

// integralRoot finds the square root of an algebraic integer of odd degree,
// after Couveignes. Modulo a prime p = 3 (mod 4) the root is a power of x, up to
// a sign for each prime ideal over p. Newton's method lifts it, and primes are
// tried until the signs agree, as they must when p is inert.
func (b *budget) integralRoot(x Number) (Number, bool) {
	residueDegree, ramified := int64(1), int64(1) // every residue degree divides the first
	for _, part := range x.field.factors {
		odd := int64(part.degree())
		for odd%2 == 0 {
			odd /= 2
		}
		residueDegree *= odd / gcd(odd, residueDegree)
		ramified *= part.prime
	}
	norm := b.norm(x)
	_, bits := x.size()
	for p := int64(3); ; p += 4 {
		modulus := big.NewInt(p)
		if !isPrime(p) || ramified%p == 0 || reduce(norm, modulus).IsZero() {
			continue
		}
		times := func(u, v Number) Number { return reduce(b.mul(u, v), modulus) }
		exponent := new(big.Int).Exp(modulus, big.NewInt(residueDegree), nil)
		exponent.Rsh(exponent, 2)
		inverseRoot, base := one, reduce(x, modulus)
		for bit := exponent.BitLen() - 1; bit >= 0; bit-- {
			if inverseRoot = times(inverseRoot, inverseRoot); exponent.Bit(bit) == 1 {
				inverseRoot = times(inverseRoot, base)
			}
		}
		if !reduce(b.add(times(base, times(inverseRoot, inverseRoot)), Int(-1)), modulus).IsZero() {
			return Number{}, false // not a square modulo p
		}
		for modulus.BitLen() < bits/2+64 {
			modulus.Mul(modulus, modulus)
			inverseOfTwo := ratio(new(big.Int).Rsh(new(big.Int).Add(modulus, bigOne), 1), bigOne)
			correction := b.add(Int(3), times(x, times(inverseRoot, inverseRoot)).Neg())
			inverseRoot = times(times(inverseRoot, correction), inverseOfTwo)
		}
		if root := times(x, inverseRoot); b.mul(root, root).Equal(x) {
			return root, true
		}
	}
}

// reduce replaces each coordinate of the algebraic integer x by its least
// residue in absolute value. A number of odd degree has no quadratic factor, so
// its coordinates are integers.
func reduce(x Number, modulus *big.Int) Number {
	if x.IsZero() {
		return x
	}
	middle := new(big.Int).Rsh(modulus, 1)
	reduced := make([]big.Int, len(x.numerators))
	for i := range reduced {
		entry := reduced[i].Add(&x.numerators[i], middle)
		entry.Mod(entry, modulus).Sub(entry, middle)
	}
	return canonical(x.field, reduced, bigOne)
}
