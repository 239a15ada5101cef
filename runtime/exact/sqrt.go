package exact

import (
	"math/big"
	"slices"
	"sync/atomic"
)

// Sqrt returns the principal square root of x: the one with a positive real
// part, or else on the upper imaginary axis.
func (x Number) Sqrt() (Number, error) {
	return compute(func(b *budget) Number { return b.sqrt(x) })
}

func (b *budget) sqrt(x Number) Number {
	if x.IsZero() {
		return x
	}
	if !x.field.IsNested() {
		if root, ok := b.abelianSqrt(x); ok {
			return root
		}
	}
	return b.nestedSqrt(x)
}

// abelianSqrt returns the principal root of an abelian x other than 0, if that is
// abelian too. It must miss none, or the roots of a tower would not be independent.
func (b *budget) abelianSqrt(x Number) (Number, bool) {
	if n := &x.numerators[0]; x.isRational() && n.Sign() > 0 {
		if x.denominator.Cmp(bigOne) == 0 {
			return b.integerRoot(n), true
		}
		return b.div(b.integerRoot(n), b.integerRoot(x.denominator)), true
	}
	// Once the content is out, the rational multiplier has only the field's own
	// primes, so nothing large is left to factor.
	content := ratio(commonDivisor(new(big.Int), x.numerators), x.denominator)
	primitive := b.div(x, content)
	own := newLadder(b, x.field)
	root, ok := own.root(primitive, 0)
	if !ok {
		if wider := own.widened(primitive); !wider.Equal(x.field) {
			refuseOn(wider.checkLimits())
			root, ok = newLadder(b, wider).root(primitive, 0)
		}
	}
	if !ok || !b.mul(root, root).Equal(primitive) {
		return Number{}, false
	}
	if re := root.Re(); re.realSign() < 0 || re.IsZero() && root.Im().realSign() < 0 {
		root = root.Neg()
	}
	return b.div(b.mul(root, b.integerRoot(&content.numerators[0])), b.integerRoot(content.denominator)), true
}

// widened returns the field in which an abelian root of x must lie, up to the root of a
// rational. It is larger than x's for sin(2 pi/5) = sqrt((5 + sqrt(5))/8). A factor has to
// grow just when its automorphism s of order 2 has order 4 on the root, which is when
// s negates sqrt(x * s(x)). Only sqrt(p) for p = 1 (mod 4) and the 2^n-gons allow that.
func (l *ladder) widened(x Number) Field {
	factors := slices.Clone(x.field.factors)
	for i, part := range factors {
		var s automorphism
		switch {
		case part.prime == 2 && part.order >= 8:
			s, part.order = automorphism{2, int64(part.order/2 + 1)}, 2*part.order
		case part.quadratic() && part.prime%4 == 1 && 2*(part.prime-1) <= MaxDegree:
			s, part.order = part.generator(), int(part.prime)
		default:
			continue
		}
		if n, ok := l.root(l.mul(x, s.apply(x)), 0); ok && s.apply(n).Equal(n.Neg()) {
			factors[i] = part
		}
	}
	return Field{factors: factors}
}

// smallRoots remembers the radicals that every line of a file repeats.
var smallRoots [1 << 12]atomic.Pointer[Number]

// integerRoot returns the square root of n > 0.
func (b *budget) integerRoot(n *big.Int) Number {
	if !n.IsInt64() || n.Int64() >= int64(len(smallRoots)) {
		return b.factoredRoot(n)
	}
	known := &smallRoots[n.Int64()]
	if known.Load() == nil {
		root := new(budget).factoredRoot(n) // b must not depend on what is remembered
		known.Store(&root)
	}
	return *known.Load()
}

func (b *budget) factoredRoot(n *big.Int) Number {
	if n.IsInt64() {
		b.spend(int64(termWork) << (n.BitLen() / 3))
		root, _ := b.rootOverPrimes(n, slices.Compact(primeFactors(n.Int64())))
		return root
	}
	b.spend(words(n.BitLen()) * int64(trialLimit+n.BitLen()) * 8)
	var primes []int64
	rest := new(big.Int).Set(n)
	for p := int64(2); p <= trialLimit; p++ {
		if divideOut(rest, p) > 0 {
			primes = append(primes, p)
		}
	}
	if rest.IsInt64() {
		primes = append(primes, slices.Compact(primeFactors(rest.Int64()))...)
	}
	root, ok := b.rootOverPrimes(n, primes)
	if !ok {
		refuse("the radicand %s is too large to factor: apart from squares, the limit is 2^62", abbreviate(n.String()))
	}
	return root
}

// rootOverPrimes returns a square root of n, if n is plus or minus a square
// times some of the given primes.
func (b *budget) rootOverPrimes(n *big.Int, primes []int64) (Number, bool) {
	root, rest := one, new(big.Int).Abs(n)
	if n.Sign() < 0 {
		root = imaginary
	}
	var radicals []int64
	for _, p := range primes {
		if divideOut(new(big.Int).Set(rest), p)%2 == 1 {
			rest.Quo(rest, big.NewInt(p))
			radicals = append(radicals, p)
		}
	}
	whole, ok := perfectSquareRoot(rest)
	if !ok {
		return Number{}, false
	}
	for _, p := range radicals {
		root = b.mul(root, primeRoot(p))
	}
	return b.mul(root, ratio(whole, bigOne)), true
}

func primeRoot(p int64) Number {
	switch p % 4 {
	case 1:
		return Field{factors: []factor{{p, 0}}}.Number([]int64{0, 1}, 1)
	case 2:
		return Field{factors: []factor{{2, 8}}}.Number([]int64{0, 1, 0, -1}, 1)
	}
	return Field{factors: []factor{{2, 4}, {p, 0}}}.Number([]int64{0, 0, 0, -1}, 1)
}

// ladder leads from a field down to its largest subfield of odd degree, each
// level being what one more automorphism fixes: a subfield of index 2.
type ladder struct {
	*budget
	primes []int64
	steps  []step
}

type step struct {
	automorphism
	// radical lies in the level above and is negated by the automorphism. It is
	// left 0 where the square root of a rational would do.
	radical Number
}

func newLadder(b *budget, field Field) *ladder {
	l := &ladder{budget: b}
	for _, part := range field.join(cyclotomicField(8)).factors {
		l.primes = append(l.primes, part.prime)
		if part.prime == 2 {
			for order := int64(part.order); order > 8; order /= 2 {
				l.steps = append(l.steps, step{automorphism{2, order/2 + 1}, rootOfUnity(1, order)})
			}
			l.steps = append(l.steps, step{automorphism: automorphism{2, 5}}, step{automorphism: automorphism{2, -1}})
			continue
		}
		generator, count := part.generator(), int64(part.degree()/2)
		if count%2 == 0 {
			for period := rootOfUnity(1, part.prime); count%2 == 0; count /= 2 { // Gauss's periods
				halving := part.iterate(generator, count)
				image := halving.apply(period)
				l.steps = append(l.steps, step{halving, sum(period, image.Neg())})
				period = sum(period, image)
			}
		}
		l.steps = append(l.steps, step{automorphism: part.iterate(generator, count)})
	}
	return l
}

// root returns a square root of x, if x is a square in the given level of the
// ladder times a rational made of the ladder's primes.
func (l *ladder) root(x Number, level int) (Number, bool) {
	if x.isRational() {
		root, ok := l.rootOverPrimes(new(big.Int).Mul(&x.numerators[0], x.denominator), l.primes)
		return l.mul(root, ratio(bigOne, x.denominator)), ok
	}
	if level == len(l.steps) {
		return l.oddDegreeRoot(x)
	}
	current := l.steps[level]
	conjugate := current.apply(x)
	if conjugate.Equal(x) {
		root, ok := l.root(x, level+1)
		if ok || current.radical.IsZero() {
			return root, ok
		}
		root, ok = l.root(l.mul(x, l.mul(current.radical, current.radical)), level+1)
		return l.div(root, current.radical), ok
	}
	// With n^2 = x x', (x + n)^2 = x (x + x' + 2n), and the last factor is one level down.
	n, ok := l.root(l.mul(x, conjugate), level+1)
	if !ok || slices.ContainsFunc(l.steps[:level+1], func(s step) bool { return !s.apply(n).Equal(n) }) {
		return Number{}, false
	}
	shifted := l.add(x, n)
	divisor, ok := l.root(l.add(shifted, l.add(conjugate, n)), level)
	if !ok {
		return Number{}, false
	}
	return l.div(shifted, divisor), true
}

// Abs returns the absolute value of x.
func (x Number) Abs() (Number, error) {
	return compute(func(b *budget) Number { return b.sqrt(b.mul(x, x.Conj())) })
}
