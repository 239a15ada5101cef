package lattice

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
)

// ring is the ring of algebraic integers of a field.
type ring struct {
	space
	basis echelon
}

// ringOf returns the integers of the field that the numbers generate, with i if they are all real.
// That may be a subfield of their [exact.Field], whose integers are those that the stabilizer fixes.
func ringOf(ctx context.Context, generators []exact.Number) (*ring, error) {
	if !slices.ContainsFunc(generators, func(x exact.Number) bool { return !x.IsReal() }) {
		i, _ := exact.RootOfUnity(1, 4)
		generators = append(slices.Clone(generators), i)
	}
	s, err := spaceOf(generators)
	if err != nil {
		return nil, err
	}
	integers, err := s.field.Integers()
	if err != nil {
		return nil, err
	}
	fixing, err := stabilizer(s.field, generators)
	if err != nil {
		return nil, err
	}
	if s, err = spaceOf(integers); err != nil {
		return nil, err
	}
	r := &ring{s, hermite(s.vectors(integers))}
	for _, g := range fixing[1:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.basis = kernel(r.basis, func(v vector) vector {
			image, _ := g.Apply(s.number(v)) // a map of the field applies to all of it
			moved := s.vector(image)
			moved.addMultiple(big.NewInt(-1), v)
			return moved
		})
	}
	return r, nil
}

// kernel returns the part of a lattice that a linear map of its space sends to 0.
func kernel(basis echelon, image func(vector) vector) echelon {
	var result echelon
	for _, row := range hermite(mapped(basis, func(v vector) vector { return append(image(v), v.clone()...) })) {
		if half := len(row) / 2; row.pivot() >= half {
			result = append(result, row[half:])
		}
	}
	return result
}

// Integers returns the algebraic integers of the field that the generators generate. If they
// are all real, the field is that of the points with such coordinates: i is added.
func Integers(ctx context.Context, generators *geom.Set) (*Lattice, error) {
	r, err := ringOf(ctx, pointsOf(generators))
	if err != nil {
		return nil, err
	}
	return span(ctx, r.numbers(r.basis))
}

// ParseField reads the generators of a field from a name such as "Q(sqrt(-3), zeta(7))". The Q may be left out.
func ParseField(name string) (*geom.Set, error) {
	list := strings.TrimSpace(name)
	if list == "Q" {
		return geom.NewSet(), nil
	}
	if strings.HasPrefix(list, "Q(") && strings.HasSuffix(list, ")") {
		list = list[2 : len(list)-1]
	}
	var generators []exact.Number
	depth, start := 0, 0
	for i, letter := range list + "," {
		switch {
		case letter == '(' || letter == '[':
			depth++
		case letter == ')' || letter == ']':
			depth--
		case letter == ',' && depth == 0 || i == len(list):
			generator, err := exact.Parse(list[start:i])
			if err != nil {
				return nil, fmt.Errorf("%.60q is no field such as Q(sqrt(-3), zeta(7)): %w", name, err)
			}
			generators, start = append(generators, generator), i+1
		}
	}
	return geom.NewSet(generators...), nil
}

// calculation keeps the first error of a formula, whose value then means nothing.
type calculation struct{ err error }

func (c *calculation) keep(x exact.Number, err error) exact.Number {
	if c.err == nil {
		c.err = err
	}
	return x
}

// products returns each of the numbers times factor.
func (c *calculation) products(numbers []exact.Number, factor exact.Number) []exact.Number {
	return mapped(numbers, func(x exact.Number) exact.Number { return c.keep(x.Mul(factor)) })
}
