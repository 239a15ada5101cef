package exact

import (
	"math/big"
	"slices"
)

// In a tower, a number is low + high*root for its highest root, and so on down to
// abelian numbers. A number from another tower is brought in root by root: each
// either turns out to have a value here, or becomes the next root.

// element is a number of a tower. The nil element is 0.
type element struct {
	level     int // of its highest root, counted from 1
	low, high *element
	leaf      Number // the abelian number, at level 0
}

var unit = &element{leaf: one}

func leafOf(x Number) *element {
	if x.IsZero() {
		return nil
	}
	return &element{leaf: x}
}

// combine returns low + high*root, where both parts lie below the root's level.
func combine(level int, low, high *element) *element {
	if high == nil {
		return low
	}
	return &element{level: level, low: low, high: high}
}

func rootAt(level int) *element { return combine(level, nil, unit) }

func (e *element) height() int {
	if e == nil {
		return 0
	}
	return e.level
}

// parts undoes combine, for a level that is not below e's.
func (e *element) parts(level int) (low, high *element) {
	if e.height() < level {
		return e, nil
	}
	return e.low, e.high
}

func (e *element) neg() *element {
	if e == nil {
		return nil
	}
	if e.level == 0 {
		return leafOf(e.leaf.Neg())
	}
	return combine(e.level, e.low.neg(), e.high.neg())
}

// each visits the terms of e over the roots above floor: a coefficient, and the
// set of roots that it multiplies, with bit j for level j+1.
func (e *element) each(floor, set int, visit func(coefficient *element, set int)) {
	switch {
	case e == nil:
	case e.level <= floor:
		visit(e, set)
	default:
		e.low.each(floor, set, visit)
		e.high.each(floor, set|1<<(e.level-1), visit)
	}
}

type tower struct {
	*budget
	roots   []*root
	squares []*element          // of the roots
	values  map[string]*element // of other towers' roots, by key
}

// towerOf returns the tower of a field's roots, which are known to be independent.
func (b *budget) towerOf(f Field) *tower {
	t := &tower{budget: b, roots: slices.Clip(f.roots)}
	for _, r := range f.roots {
		t.squares = append(t.squares, t.embed(r.square))
	}
	return t
}

// embed returns x as an element, and extends the tower if need be.
func (t *tower) embed(x Number) *element {
	values := make([]*element, len(x.field.roots))
	for j, r := range x.field.roots {
		values[j] = t.valueOf(r)
	}
	var terms []*element
	for _, coefficient := range x.coefficients() {
		terms = append(terms, leafOf(coefficient))
	}
	for _, value := range values {
		for i := range len(terms) / 2 {
			terms[i] = t.plus(terms[2*i], t.times(terms[2*i+1], value))
		}
		terms = terms[:len(terms)/2]
	}
	return terms[0]
}

func (t *tower) valueOf(r *root) *element {
	if place := r.placeIn(t.roots); place >= 0 {
		return rootAt(place + 1)
	}
	if value, known := t.values[r.key]; known {
		return value
	}
	square := t.embed(r.square)
	value, isSquare := t.positiveRoot(square)
	switch {
	case isSquare:
	case Field{roots: t.roots}.hasRootsOf(r.square.field):
		value = t.push(r, square)
	default:
		value = t.adjoin(square)
	}
	if t.values == nil {
		t.values = map[string]*element{}
	}
	t.values[r.key] = value
	return value
}

// adjoin adds the root of a positive element that is no square, and returns it.
func (t *tower) adjoin(square *element) *element { return t.push(newRoot(t.number(square)), square) }

func (t *tower) push(r *root, square *element) *element {
	t.roots, t.squares = append(t.roots, r), append(t.squares, square)
	return rootAt(len(t.roots))
}

// number undoes embed.
func (t *tower) number(e *element) Number {
	if e == nil {
		return Number{}
	}
	if e.level == 0 {
		return e.leaf
	}
	var field Field
	denominator := big.NewInt(1)
	e.each(0, 0, func(c *element, _ int) {
		field = field.join(c.leaf.field)
		missing := new(big.Int).GCD(nil, nil, denominator, c.leaf.denominator)
		denominator.Mul(denominator, missing.Quo(c.leaf.denominator, missing))
	})
	refuseOn(field.checkLimits())
	size := field.Degree()
	t.spend(int64(size) * termWork << e.level)
	numerators := make([]big.Int, size<<e.level)
	e.each(0, 0, func(c *element, set int) {
		scale, block := new(big.Int).Quo(denominator, c.leaf.denominator), field.lift(c.leaf)
		for i := range block {
			numerators[set*size+i].Mul(&block[i], scale)
		}
	})
	return canonical(Field{field.factors, slices.Clone(t.roots[:e.level])}, numerators, denominator)
}

// sign returns the sign of a real element.
func (t *tower) sign(e *element) int { return t.number(e).realSign() }

func (t *tower) abs(e *element) *element {
	if t.sign(e) < 0 {
		return e.neg()
	}
	return e
}

func (t *tower) plus(x, y *element) *element {
	switch {
	case x == nil:
		return y
	case y == nil:
		return x
	}
	level := max(x.level, y.level)
	if level == 0 {
		return leafOf(t.add(x.leaf, y.leaf))
	}
	a, b := x.parts(level)
	c, d := y.parts(level)
	return combine(level, t.plus(a, c), t.plus(b, d))
}

func (t *tower) times(x, y *element) *element {
	switch {
	case x == nil || y == nil:
		return nil
	case x == unit:
		return y
	case y == unit:
		return x
	}
	level := max(x.level, y.level)
	if level == 0 {
		return leafOf(t.mul(x.leaf, y.leaf))
	}
	a, b := x.parts(level)
	c, d := y.parts(level)
	low := t.plus(t.times(a, c), t.times(t.times(b, d), t.squares[level-1]))
	if x == y {
		mixed := t.times(a, b)
		return combine(level, low, t.plus(mixed, mixed))
	}
	return combine(level, low, t.plus(t.times(a, d), t.times(b, c)))
}

// lowerNorm returns x times its conjugate over the level below its highest root.
func (t *tower) lowerNorm(x *element) *element {
	return t.plus(t.times(x.low, x.low), t.times(t.times(x.high, x.high), t.squares[x.level-1]).neg())
}

// over returns x / y.
func (t *tower) over(x, y *element) *element {
	switch {
	case y == nil:
		refuseOn(errDivideByZero)
	case y == unit:
		return x
	case y.level == 0:
		return t.times(x, leafOf(t.inverse(y.leaf)))
	case y.low == nil:
		return t.over(t.times(x, rootAt(y.level)), t.times(y.high, t.squares[y.level-1]))
	}
	return t.over(t.times(x, combine(y.level, y.low, y.high.neg())), t.lowerNorm(y))
}

// inTower applies an operation to x and y in a tower that holds both.
func (b *budget) inTower(x, y Number, operation func(t *tower, x, y *element) *element) Number {
	host := x.field
	if len(y.field.roots) > len(host.roots) {
		host = y.field
	}
	t := b.towerOf(host)
	return b.checked(t.number(operation(t, t.embed(x), t.embed(y))))
}

// joinTowers returns a field whose basis spans those of f and g.
func (b *budget) joinTowers(f, g Field) Field {
	t, products := b.towerOf(f), []*element{unit}
	for _, r := range g.roots {
		value := t.valueOf(r)
		for _, product := range products {
			products = append(products, t.times(product, value))
		}
	}
	joined := f.abelian().join(g.abelian())
	for _, product := range products {
		product.each(0, 0, func(c *element, _ int) { joined = joined.join(c.leaf.field) })
	}
	return Field{joined.factors, t.roots}
}

// rewrittenFor returns x over the roots of f, and others if those do not suffice.
func (x Number) rewrittenFor(f Field) (Number, error) {
	return compute(func(b *budget) Number {
		t := b.towerOf(f)
		return t.number(t.embed(x))
	})
}

// equalAcrossTowers is Equal for numbers with different roots. Approximations only tell numbers apart.
func equalAcrossTowers(x, y Number) bool {
	scale := new(big.Int).Lsh(bigOne, 64)
	xRe, xIm := x.Scaled(scale)
	yRe, yIm := y.Scaled(scale)
	if xRe.Sub(xRe, yRe).BitLen() > 2 || xIm.Sub(xIm, yIm).BitLen() > 2 {
		return false
	}
	if difference, err := x.Sub(y); err == nil {
		return difference.IsZero()
	}
	return x.Key() == y.Key()
}
