package exact

import (
	"math/big"
	"slices"
	"sync/atomic"
)

// Sqrt returns the principal square root of x: the one with a positive real
// part, or else on the upper imaginary axis. It succeeds whenever x is a rational
// multiple of a square in its field, and for the nested roots of the regular
// pentagon and 16-gon. Otherwise the error says that it cannot.
func (x Number) Sqrt() (Number, error) {
	return compute(func(b *budget) Number { return b.sqrt(x) })
}

func (b *budget) sqrt(x Number) Number {
	if x.IsZero() {
		return x
	}
	if n := &x.numerators[0]; x.isRational() && n.Sign() > 0 {
		if x.denominator.Cmp(bigOne) == 0 {
			return b.integerRoot(n)
		}
		return b.div(b.integerRoot(n), b.integerRoot(x.denominator))
	}
	// Once the content is out, the rational multiplier has only the field's own
	// primes, so nothing large is left to factor.
	content := ratio(commonDivisor(new(big.Int), x.numerators), x.denominator)
	primitive := b.div(x, content)
	root, ok := newTower(b, x.field).root(primitive, 0)
	if wider := x.field.widened(); !ok && !wider.Equal(x.field) && wider.checkLimits() == nil {
		root, ok = newTower(b, wider).root(primitive, 0)
	}
	if !ok || !b.mul(root, root).Equal(primitive) {
		refuse("cannot take the square root of %s exactly: it is not a rational multiple of a square in its field", x.brief())
	}
	if re := root.Re(); re.realSign() < 0 || re.IsZero() && root.Im().realSign() < 0 {
		root = root.Neg()
	}
	return b.div(b.mul(root, b.integerRoot(&content.numerators[0])), b.integerRoot(content.denominator))
}

// widened is the field in which to look again for roots that computer algebra
// systems write nested, such as sin(2 pi/5) = sqrt((5 + sqrt(5))/8).
func (f Field) widened() Field {
	factors := slices.Clone(f.factors)
	for i, part := range factors {
		if part.prime == 2 && part.order >= 8 {
			factors[i].order *= 2
		} else if part.prime == 5 && part.quadratic() {
			factors[i].order = 5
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

// tower leads from a field down to its largest subfield of odd degree, each
// level being what one more automorphism fixes: a subfield of index 2.
type tower struct {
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

func newTower(b *budget, field Field) *tower {
	t := &tower{budget: b}
	for _, part := range field.join(cyclotomicField(8)).factors {
		t.primes = append(t.primes, part.prime)
		if part.prime == 2 {
			for order := int64(part.order); order > 8; order /= 2 {
				t.steps = append(t.steps, step{automorphism{2, order/2 + 1}, rootOfUnity(1, order)})
			}
			t.steps = append(t.steps, step{automorphism: automorphism{2, 5}}, step{automorphism: automorphism{2, -1}})
			continue
		}
		generator, count := part.generator(), int64(part.degree()/2)
		if count%2 == 0 {
			for period := rootOfUnity(1, part.prime); count%2 == 0; count /= 2 { // Gauss's periods
				halving := part.iterate(generator, count)
				image := halving.apply(period)
				t.steps = append(t.steps, step{halving, sum(period, image.Neg())})
				period = sum(period, image)
			}
		}
		t.steps = append(t.steps, step{automorphism: part.iterate(generator, count)})
	}
	return t
}

// root returns a square root of x, if x is a square in the given level of the
// tower times a rational made of the tower's primes.
func (t *tower) root(x Number, level int) (Number, bool) {
	if x.isRational() {
		root, ok := t.rootOverPrimes(new(big.Int).Mul(&x.numerators[0], x.denominator), t.primes)
		return t.mul(root, ratio(bigOne, x.denominator)), ok
	}
	if level == len(t.steps) {
		return t.oddDegreeRoot(x)
	}
	current := t.steps[level]
	conjugate := current.apply(x)
	if conjugate.Equal(x) {
		root, ok := t.root(x, level+1)
		if ok || current.radical.IsZero() {
			return root, ok
		}
		root, ok = t.root(t.mul(x, t.mul(current.radical, current.radical)), level+1)
		return t.div(root, current.radical), ok
	}
	// With n^2 = x x', (x + n)^2 = x (x + x' + 2n), and the last factor is one level down.
	n, ok := t.root(t.mul(x, conjugate), level+1)
	if !ok || slices.ContainsFunc(t.steps[:level+1], func(s step) bool { return !s.apply(n).Equal(n) }) {
		return Number{}, false
	}
	shifted := t.add(x, n)
	divisor, ok := t.root(t.add(shifted, t.add(conjugate, n)), level)
	if !ok {
		return Number{}, false
	}
	return t.div(shifted, divisor), true
}

// Abs returns the absolute value of x, if [Number.Sqrt] can take the root of its square.
func (x Number) Abs() (Number, error) {
	return compute(func(b *budget) Number { return b.sqrt(b.mul(x, x.Conj())) })
}
