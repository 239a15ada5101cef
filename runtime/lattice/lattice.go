// Package lattice works with the additive groups that unit vectors span in a field of square roots
// and roots of unity. In the plane such a group is dense. Under all the embeddings of the
// field at once it is a lattice, and its balls are the dense unit-distance graphs.
//
//   - [Span] makes a [Lattice]. [Lattice.Size] measures a point, and [Lattice.Ball] lists the points up to a size.
//   - [UnitVectors] lists those of a field that have a given denominator, and [Families] those with short ones.
//     [Integers] is the lattice of a field's algebraic integers.
//   - [LinearColorings] colors points modulo a prime. [Quotients] gives finite graphs whose colorings do so too.
//   - [Subgroups] lists the kinds of symmetry that a part of a symmetric set can have.
//     The symmetries themselves come from [geom.Set.GaloisSymmetries].
//
// Every result is exact, and every list is complete unless it is given a limit.
package lattice

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
)

// Lattice is the set of integer combinations of some numbers. It is immutable.
type Lattice struct {
	basis      []exact.Number // reduced
	embeddings int64          // of the field that the basis generates, up to conjugation
}

// Span returns the lattice of the integer combinations of the vectors.
func Span(ctx context.Context, vectors *geom.Set) (*Lattice, error) {
	return span(ctx, pointsOf(vectors))
}

func span(ctx context.Context, numbers []exact.Number) (*Lattice, error) {
	s, err := spaceOf(numbers)
	if err != nil {
		return nil, err
	}
	r, err := s.reduce(ctx, hermite(s.vectors(numbers)))
	if err != nil {
		return nil, err
	}
	if len(r.rows) == 0 {
		return nil, errors.New("a lattice needs a vector other than 0")
	}
	l := &Lattice{basis: s.numbers(r.rows)}
	fixing, err := stabilizer(s.field, l.basis)
	if err != nil {
		return nil, err
	}
	l.embeddings = int64(s.field.Degree() / len(fixing))
	if slices.ContainsFunc(l.basis, func(x exact.Number) bool { return !x.IsReal() }) {
		l.embeddings /= 2
	}
	return l, nil
}

func (s space) reduce(ctx context.Context, rows []vector) (*reduced, error) {
	f, err := s.form()
	if err != nil {
		return nil, err
	}
	return reduce(ctx, f, rows)
}

// stabilizer returns the Galois maps of a field that fix some of its numbers.
func stabilizer(field exact.Field, numbers []exact.Number) ([]exact.Galois, error) {
	all, err := field.Automorphisms()
	return slices.DeleteFunc(all, func(g exact.Galois) bool {
		return slices.ContainsFunc(numbers, func(x exact.Number) bool {
			image, _ := g.Apply(x) // a map of the field applies to all of it
			return !image.Equal(x)
		})
	}), err
}

// Rank returns the number of vectors in a basis.
func (l *Lattice) Rank() int { return len(l.basis) }

// Basis returns a basis of short vectors. It depends on the lattice alone, not on what spanned it.
func (l *Lattice) Basis() []exact.Number { return slices.Clone(l.basis) }

// String is a summary: "lattice of rank 12 in Q(zeta(21))".
func (l *Lattice) String() string {
	return fmt.Sprintf("lattice of rank %d in %s", l.Rank(), exact.FieldName(l.basis...))
}

// Contains reports whether all the points are in the lattice.
func (l *Lattice) Contains(points *geom.Set) (bool, error) {
	numbers := pointsOf(points)
	s, err := spaceOf(l.basis, numbers)
	if err != nil {
		return false, err
	}
	basis := hermite(s.vectors(l.basis))
	return !slices.ContainsFunc(numbers, func(x exact.Number) bool { return !basis.holds(s.vector(x)) }), nil
}

// Size returns T(x), the sum of |s(x)|^2 over the embeddings s of the lattice's field, with one
// from each conjugate pair. Outside that field, each term is the mean over the extensions of s.
func (l *Lattice) Size(x exact.Number) (*big.Rat, error) {
	square, err := x.AbsSquared()
	if err != nil {
		return nil, err
	}
	mean, err := square.MeanConjugate()
	return mean.Mul(mean, big.NewRat(l.embeddings, 1)), err
}

// Ball returns the points p of coset plus the lattice for which p - center has at most the given size.
// They come by increasing size, and equal sizes in an order that depends only on the points.
func (l *Lattice) Ball(ctx context.Context, size *big.Rat, center, coset exact.Number) (*geom.Set, error) {
	s, err := spaceOf(l.basis, []exact.Number{center, coset})
	if err != nil {
		return nil, err
	}
	r, err := s.reduce(ctx, s.vectors(l.basis))
	if err != nil {
		return nil, err
	}
	middle, offset := s.vector(center), s.vector(coset)
	offset.addMultiple(big.NewInt(-1), middle)
	bound := new(big.Rat).Mul(size, new(big.Rat).SetFrac(r.unit, big.NewInt(l.embeddings)))
	points, err := r.near(ctx, offset, new(big.Int).Div(bound.Num(), bound.Denom()))
	if err != nil {
		return nil, err
	}
	slices.SortFunc(points, func(p, q measured) int { return cmp.Or(p.square.Cmp(q.square), q.compare(p.vector)) })
	return geom.NewSet(mapped(points, func(p measured) exact.Number {
		p.addMultiple(big.NewInt(1), middle)
		return s.number(p.vector)
	})...), nil
}

// UnitVectors returns all the vectors of length 1 in the lattice. They have length 1
// in every embedding, so they all have the size of 1.
func (l *Lattice) UnitVectors(ctx context.Context) (*geom.Set, error) {
	ball, err := l.Ball(ctx, big.NewRat(l.embeddings, 1), exact.Number{}, exact.Number{})
	if err != nil {
		return nil, err
	}
	units, err := ball.Circle(ctx, exact.Int(1), exact.Number{})
	return ball.Subset(units), err
}
