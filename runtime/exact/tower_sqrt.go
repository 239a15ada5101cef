package exact

import "math/big"

// Whether x = a + b*root is a square is decided one level down. If it is, then
// its norm a^2 - b^2*root^2 is a square n^2 there, and (x + n)^2 = x * 2(a + n). So
// x is a square just when 2(a + n) is. A number from below the root is a square
// at its level just when it, or its product with root^2, is a square below.
//
// A square root may need new abelian numbers, but only as one common factor, and
// that leaves no trace in n. So n is looked for among the abelian numbers already
// in use, and no large norm has to be factored. All elements here are real.

// nestedSqrt returns the principal square root of an x that is not the square of an abelian number.
func (b *budget) nestedSqrt(x Number) Number {
	if !x.IsReal() {
		bisector := b.add(x, b.sqrt(b.mul(x, x.Conj())))
		return b.div(bisector, b.sqrt(b.add(bisector, bisector.Conj())))
	}
	if x.realSign() < 0 {
		return b.mul(b.nestedSqrt(x.Neg()), imaginary)
	}
	scale := b.outerFactor(x)
	t := b.towerOf(x.field)
	square := t.embed(b.div(x, b.mul(scale, scale)))
	var value *element
	if len(t.roots) > 0 {
		value, _ = t.positiveRoot(square)
	}
	if value == nil {
		value = t.adjoin(square)
	}
	return b.mul(b.checked(t.number(value)), scale)
}

// outerFactor returns what is taken out of the root of x: rationals, and roots of primes
// that x has anyway. Then sqrt(r), sqrt(4*r) and often sqrt(2*r) share one root at sight.
func (b *budget) outerFactor(x Number) Number {
	content := commonDivisor(new(big.Int), x.numerators)
	whole := new(big.Int).Mul(b.squarePart(content), b.squarePart(x.denominator))
	rest := new(big.Int).Mul(content, x.denominator)
	scale := ratio(whole, x.denominator)
	rest.Quo(rest, new(big.Int).Mul(whole, whole))
	for _, part := range x.field.factors {
		if (part.quadratic() || part.order%8 == 0) && divideOut(rest, part.prime) > 0 {
			scale = b.mul(scale, primeRoot(part.prime))
		}
	}
	return scale
}

// squarePart returns an integer whose square divides n > 0: the largest that is cheap to find.
func (b *budget) squarePart(n *big.Int) *big.Int {
	b.spend(words(n.BitLen()) * trialLimit)
	part, rest := big.NewInt(1), new(big.Int).Set(n)
	for p := int64(2); p <= 256 && rest.Cmp(big.NewInt(p*p)) >= 0; p++ {
		for range divideOut(rest, p) / 2 {
			part.Mul(part, big.NewInt(p))
		}
	}
	if whole, ok := perfectSquareRoot(rest); ok {
		part.Mul(part, whole)
	}
	return part
}

// positiveRoot returns the root of a positive x, if the tower and any abelian numbers express it.
func (t *tower) positiveRoot(x *element) (*element, bool) {
	y, ok := t.squareRoot(x, len(t.roots), nil)
	if !ok {
		return nil, false
	}
	if t.plus(t.times(y, y), x.neg()) != nil {
		panic("exact: a square root in a tower is wrong")
	}
	return t.abs(y), true
}

// squareRoot looks for a real root of x, which is not 0, among the elements up to level top.
// If within is set, it need only find one whose coefficients lie in that field.
func (t *tower) squareRoot(x *element, top int, within *Field) (*element, bool) {
	if top == 0 {
		return t.leafRoot(x.leaf, within)
	}
	if x.level < top {
		if y, ok := t.squareRoot(x, top-1, within); ok {
			return y, true
		}
		if !t.mayCancel(x, top, t.inUse(x, within)) {
			return nil, false
		}
		y, ok := t.squareRoot(t.times(x, t.squares[top-1]), top-1, within)
		if !ok {
			return nil, false
		}
		return t.over(y, rootAt(top)), true
	}
	n, ok := t.squareRoot(t.lowerNorm(x), top-1, t.inUse(x, within))
	if !ok {
		return nil, false
	}
	sum := t.plus(x.low, n)
	divisor, ok := t.squareRoot(t.plus(sum, sum), top, within)
	if !ok {
		return nil, false
	}
	return t.over(t.plus(x, n), divisor), true
}

// mayCancel is a cheap test that x times the square of root top must pass to be a square below that root.
// If the square has the root just below and x has not, x only multiplies the product's norm by a square.
func (t *tower) mayCancel(x *element, top int, within *Field) bool {
	square := t.squares[top-1]
	if square.level < top-1 || x.level == top-1 {
		return true
	}
	_, ok := t.squareRoot(t.lowerNorm(square), top-2, within)
	return ok
}

// inUse returns an abelian field for the coefficients of x and of the tower, unless one is given.
func (t *tower) inUse(x *element, given *Field) *Field {
	if given != nil {
		return given
	}
	field := Field{roots: t.roots}.base()
	x.each(0, 0, func(c *element, _ int) { field = field.join(c.leaf.field) })
	return &field
}

func (t *tower) leafRoot(x Number, within *Field) (*element, bool) {
	if x.realSign() < 0 {
		return nil, false
	}
	if within == nil {
		y, ok := t.abelianSqrt(x)
		return leafOf(y), ok
	}
	field := within.join(x.field)
	refuseOn(field.checkLimits())
	y, ok := newLadder(t.budget, field).root(x, 0)
	return leafOf(y), ok && t.mul(y, y).Equal(x)
}

// withoutSquare looks for a way to write the positive x as rest * factor^2, with rest
// at most at level floor and factor at most at level top. It descends as squareRoot does.
func (t *tower) withoutSquare(x *element, top, floor int, within *Field) (rest, factor *element, ok bool) {
	if x.level <= floor {
		return x, unit, true
	}
	if x.level < top {
		if rest, factor, ok = t.withoutSquare(x, top-1, floor, within); ok {
			return rest, factor, true
		}
		if !t.mayCancel(x, top, within) {
			return nil, nil, false
		}
		if rest, factor, ok = t.withoutSquare(t.times(x, t.squares[top-1]), top-1, floor, within); !ok {
			return nil, nil, false
		}
		return rest, t.over(factor, rootAt(top)), true
	}
	n, ok := t.squareRoot(t.lowerNorm(x), top-1, within)
	if !ok {
		return nil, nil, false
	}
	sum := t.plus(x.low, n)
	if rest, factor, ok = t.withoutSquare(t.plus(sum, sum), top, floor, within); !ok {
		return nil, nil, false
	}
	return rest, t.over(t.plus(x, n), t.times(rest, factor)), true
}
