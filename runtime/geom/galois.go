package geom

// A symmetry fixes the centroid. About that point it is a Galois map and then a
// rotation, and the image of any one point settles the rotation. So each Galois map
// has few candidates: the points on one circle.

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/exact"
)

// GaloisSymmetries returns the products of a Galois map and an isometry that map s onto
// itself, one for each permutation of the points. The true isometries come first,
// beginning with the identity.
func (s *Set) GaloisSymmetries(ctx context.Context) ([]Isometry, error) {
	if s.Len() < 2 {
		return []Isometry{{}}, nil
	}
	center, err := s.Centroid(ctx)
	if err != nil {
		return nil, err
	}
	centered, err := s.Map(ctx, Translation(center.Neg()))
	if err != nil {
		return nil, err
	}
	twists, err := s.galoisMaps(ctx)
	if err != nil {
		return nil, err
	}
	var found []Isometry
	permutations := map[string]bool{}
	for _, twist := range twists {
		candidates, err := centered.completions(ctx, twist)
		if err != nil {
			return nil, err
		}
		for _, m := range candidates {
			images, err := centered.Images(ctx, m)
			if err != nil {
				return nil, err
			}
			if slices.Contains(images, -1) || permutations[fmt.Sprint(images)] {
				continue
			}
			permutations[fmt.Sprint(images)] = true
			var c calculation
			if m.shift = c.add(center, c.keep(m.Apply(center)).Neg()); c.err != nil {
				return nil, c.err
			}
			found = append(found, m)
		}
	}
	return found, nil
}

// galoisMaps lists the Galois maps of the points' field, the identity and the mirror first.
func (s *Set) galoisMaps(ctx context.Context) ([]Isometry, error) {
	var field exact.Field
	err := s.each(ctx, func(_ int, p exact.Number) (err error) {
		field, err = field.Join(p.Field())
		return err
	})
	if err != nil {
		return nil, err
	}
	all, err := field.Automorphisms()
	var isometries, others []Isometry
	for _, g := range all {
		if rest, mirror := g.SplitMirror(field); rest.IsIdentity() {
			isometries = append(isometries, Isometry{mirror: mirror})
		} else {
			others = append(others, Isometry{mirror: mirror, galois: rest})
		}
	}
	return append(isometries, others...), err
}

// completions returns twist followed by each rotation about the origin that brings
// a few sample points back into s, by increasing angle.
func (s *Set) completions(ctx context.Context, twist Isometry) ([]Isometry, error) {
	const samples = 6
	var c calculation
	var twisted []exact.Number
	for k := range samples + 1 {
		if p := s.At(k * (s.Len() - 1) / samples); !p.IsZero() {
			twisted = append(twisted, c.keep(twist.Apply(p)))
		}
	}
	square, inverse := c.keep(twisted[0].AbsSquared()), c.keep(one.Div(twisted[0]))
	if c.err != nil {
		return nil, c.err
	}
	circle, err := s.selectBySquare(ctx, square, func(sign int) bool { return sign == 0 })
	if err != nil {
		return nil, err
	}
	var kept []Isometry
	for _, i := range circle {
		twist.factor = c.mul(s.At(int(i)), inverse)
		escapes := func(p exact.Number) bool {
			_, present := s.Find(c.mul(twist.factor, p))
			return !present
		}
		if !slices.ContainsFunc(twisted, escapes) {
			kept = append(kept, twist)
		}
	}
	slices.SortStableFunc(kept, func(a, b Isometry) int { return cmp.Compare(a.rank(), b.rank()) })
	return kept, c.err
}
