package geom

import (
	"context"
	"errors"
	"fmt"

	"github.com/spindle-udg/spindle/runtime/exact"
)

// Isometry is a rigid motion of the plane, perhaps with a reflection. The zero
// value is the identity.
//
// It may begin with a Galois map, from [GaloisMap]. It then keeps the distances whose
// squares are rational, and so every edge, but is no motion of the plane.
type Isometry struct {
	factor exact.Number // of length 1; 0 stands for 1, for the zero value's sake
	shift  exact.Number
	mirror bool
	galois exact.Galois // applied first
}

// GaloisMap returns g as a symmetry, to use wherever an isometry is.
func GaloisMap(g exact.Galois) Isometry { return Isometry{galois: g} }

// Galois returns the Galois map with which m begins. It is the identity for a true isometry.
func (m Isometry) Galois() exact.Galois { return m.galois }

// NewIsometry returns the map from p to factor*p + shift, or with mirror, to
// factor*conj(p) + shift. The factor must have length 1.
func NewIsometry(factor, shift exact.Number, mirror bool) (Isometry, error) {
	unit, err := hasUnitLength(factor)
	if err == nil && !unit {
		err = fmt.Errorf("a rotation is a complex number of length 1, and %.60s is not", factor)
	}
	return Isometry{factor: factor, shift: shift, mirror: mirror}, err
}

// Parts returns the arguments that make m with [NewIsometry], apart from its [Isometry.Galois] map.
func (m Isometry) Parts() (factor, shift exact.Number, mirror bool) {
	if m.factor.IsZero() {
		return one, m.shift, m.mirror
	}
	return m.factor, m.shift, m.mirror
}

// Theta returns the rotation by arccos((2i-1)/2i), as a complex number. It moves
// the points at distance sqrt(i) from the origin by exactly 1.
func Theta(i exact.Number) (exact.Number, error) {
	var c calculation
	twice := c.add(i, i)
	discriminant := c.add(c.add(twice, twice), one.Neg())
	if sign, err := discriminant.Sign(); err != nil || sign < 0 {
		return exact.Number{}, errors.New("theta(i) needs a real i of at least 1/4")
	}
	rise := c.keep(discriminant.Neg().Sqrt())
	rotation := c.keep(c.add(c.add(twice, one.Neg()), rise).Div(twice))
	return rotation, c.err
}

// Translation returns the shift by a vector.
func Translation(vector exact.Number) Isometry { return Isometry{shift: vector} }

// Rotation returns the rotation about center by a complex number of length 1.
func Rotation(by, center exact.Number) (Isometry, error) { return fixing(center, by, false) }

// Reflection returns the reflection in the line through two different points.
func Reflection(a, b exact.Number) (Isometry, error) {
	if a.Equal(b) {
		return Isometry{}, errors.New("a mirror line needs two different points")
	}
	var c calculation
	direction := c.add(b, a.Neg())
	factor := c.keep(direction.Div(direction.Conj()))
	if c.err != nil {
		return Isometry{}, c.err
	}
	return fixing(a, factor, true)
}

// fixing returns the isometry with the given linear part that keeps center in place.
func fixing(center, factor exact.Number, mirror bool) (Isometry, error) {
	m, err := NewIsometry(factor, exact.Number{}, mirror)
	c := calculation{err}
	m.shift = c.add(center, c.keep(m.Apply(center)).Neg())
	return m, c.err
}

// Apply returns the image of p.
func (m Isometry) Apply(p exact.Number) (exact.Number, error) {
	var c calculation
	factor, shift, mirror := m.Parts()
	p = c.keep(m.galois.Apply(p))
	if mirror {
		p = p.Conj()
	}
	image := c.add(c.mul(factor, p), shift)
	return image, c.err
}

// After returns the isometry that applies first, and then m.
func (m Isometry) After(first Isometry) (Isometry, error) {
	galois, err := m.galois.After(first.galois)
	c := calculation{err}
	factor, shift, mirror := first.Parts()
	both := Isometry{c.keep(m.linear().Apply(factor)), c.keep(m.Apply(shift)), m.mirror != mirror, galois}
	return both, c.err
}

// linear returns m without its shift.
func (m Isometry) linear() Isometry {
	m.shift = exact.Number{}
	return m
}

// Inverse returns the isometry that undoes m.
func (m Isometry) Inverse() (Isometry, error) {
	inverse := Isometry{factor: m.factor, mirror: m.mirror}
	if !m.mirror {
		inverse.factor = m.factor.Conj()
	}
	inverse, err := inverse.After(Translation(m.shift.Neg()))
	if err != nil {
		return inverse, err
	}
	return GaloisMap(m.galois.Inverse()).After(inverse)
}

// Equal reports whether m and other move every point alike.
func (m Isometry) Equal(other Isometry) bool { return m.key() == other.key() }

type isometryKey struct {
	factor, shift, galois string
	mirror                bool
}

func (m Isometry) key() isometryKey {
	factor, shift, mirror := m.Parts()
	return isometryKey{factor.Key(), shift.Key(), m.galois.String(), mirror}
}

// String describes m in words: "rotation by 1/3 turn about (0, 0)".
func (m Isometry) String() string {
	factor, shift, mirror := m.Parts()
	if !m.galois.IsIdentity() {
		text := "Galois map " + m.galois.String()
		if motion := (Isometry{factor: factor, shift: shift, mirror: mirror}); !motion.Equal(Isometry{}) {
			text += ", then " + motion.String()
		}
		return text
	}
	var c calculation
	var text string
	switch {
	case !mirror && factor.Equal(one) && shift.IsZero():
		text = "identity"
	case !mirror && factor.Equal(one):
		text = "translation by " + pair(shift)
	case !mirror:
		text = "rotation by " + pair(factor)
		if k, n, ok := factor.Turn(); ok {
			text = fmt.Sprintf("rotation by %d/%d turn", k, n)
		}
		text += " about " + pair(c.keep(shift.Div(c.add(one, factor.Neg()))))
	default:
		half := exact.Fraction(1, 2)
		glide := c.mul(c.keep(m.Apply(shift)), half)
		text = "reflection in the line through " + pair(c.mul(c.add(shift, glide.Neg()), half))
		if k, n, ok := factor.Turn(); ok {
			text += fmt.Sprintf(" at %s turn", exact.Fraction((k+n)%n, 2*n))
		} else {
			text += " along " + pair(c.add(one, factor))
		}
		if !glide.IsZero() {
			text += ", then translation by " + pair(glide)
		}
	}
	if c.err != nil { // the center is past the limits on numbers
		return fmt.Sprintf("isometry with factor %s, shift %s, mirror %t", pair(factor), pair(shift), mirror)
	}
	return text
}

func pair(p exact.Number) string { return fmt.Sprintf("(%s, %s)", p.Re(), p.Im()) }

// Map returns the images of the points, in the same order.
func (s *Set) Map(ctx context.Context, m Isometry) (*Set, error) {
	if m.Equal(Isometry{}) {
		return s, nil
	}
	return s.mapSimilarity(ctx, m)
}

// Scale returns the points multiplied by factor, which may be complex, about center.
func (s *Set) Scale(ctx context.Context, factor, center exact.Number) (*Set, error) {
	if factor.IsZero() && s.Len() > 0 {
		return NewSet(center), nil
	}
	var c calculation
	shift := c.add(center, c.mul(factor, center).Neg())
	if c.err != nil {
		return nil, c.err
	}
	return s.mapSimilarity(ctx, Isometry{factor: factor, shift: shift})
}

// mapSimilarity is Map for an m whose factor may have any length.
func (s *Set) mapSimilarity(ctx context.Context, m Isometry) (*Set, error) {
	if p := s.packed; p != nil {
		var c calculation
		columns := make([]exact.Number, p.degree, p.degree+1)
		for j := range columns {
			columns[j] = c.keep(m.linear().Apply(p.basis(j)))
		}
		if images, ok := pack(append(columns, m.shift)); ok && c.err == nil {
			if mapped, ok := p.mapAffine(ctx, images); ok {
				mapped.reduce()
				return &Set{packed: mapped}, nil
			}
		}
	}
	mapped := looseBuilder{points: make([]exact.Number, s.Len())}
	err := s.each(ctx, func(i int, p exact.Number) (err error) {
		mapped.points[i], err = m.Apply(p)
		return err
	})
	if err != nil {
		return nil, err
	}
	return mapped.set(), nil
}

// calculation keeps the first error of a formula, whose value then means nothing.
type calculation struct{ err error }

func (c *calculation) keep(x exact.Number, err error) exact.Number {
	if c.err == nil {
		c.err = err
	}
	return x
}

func (c *calculation) add(x, y exact.Number) exact.Number { return c.keep(x.Add(y)) }
func (c *calculation) mul(x, y exact.Number) exact.Number { return c.keep(x.Mul(y)) }
