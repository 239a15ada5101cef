package geom

import (
	"context"
	"errors"
	"math"

	"github.com/spindle-udg/spindle/runtime/exact"
)

// Within returns the numbers of the points at most radius from center.
func (s *Set) Within(ctx context.Context, radius, center exact.Number) ([]int32, error) {
	return s.selectByRadius(ctx, radius, center, func(sign int) bool { return sign <= 0 })
}

// Circle returns the numbers of the points exactly radius from center.
func (s *Set) Circle(ctx context.Context, radius, center exact.Number) ([]int32, error) {
	return s.selectByRadius(ctx, radius, center, func(sign int) bool { return sign == 0 })
}

func (s *Set) selectByRadius(
	ctx context.Context, radius, center exact.Number, keep func(sign int) bool,
) ([]int32, error) {
	if sign, err := radius.Sign(); err != nil || sign < 0 {
		return nil, errors.New("a radius must be real and not negative")
	}
	square, err := radius.Mul(radius)
	if err != nil {
		return nil, err
	}
	centered, err := s.Map(ctx, Translation(center.Neg()))
	if err != nil {
		return nil, err
	}
	return centered.selectBySquare(ctx, square, keep)
}

// selectBySquare returns the points p for which keep accepts the sign of |p|^2 - square.
func (s *Set) selectBySquare(ctx context.Context, square exact.Number, keep func(sign int) bool) ([]int32, error) {
	limit, _ := square.Float()
	limit = math.Sqrt(limit)
	estimate := s.lengthEstimate()
	var kept []int32
	for i := range s.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// If anything is infinite or not a number, both comparisons fail.
		length, slack := estimate(i)
		slack += limit*0x1p-48 + 0x1p-500
		sign := 1
		if length+slack < limit {
			sign = -1
		} else if farther := length-slack > limit; !farther {
			exactSquare, err := s.At(i).AbsSquared()
			if err == nil {
				sign, err = exactSquare.Compare(square)
			}
			if err != nil {
				return nil, err
			}
		}
		if keep(sign) {
			kept = append(kept, int32(i))
		}
	}
	return kept, nil
}

// lengthEstimate returns a function that gives a point's distance from the origin,
// and a bound on the error. A sum of at most 2^8 products, each of two floats
// within an ulp, is off by less than 2^-44 of the sum of their sizes.
func (s *Set) lengthEstimate() func(i int) (length, slack float64) {
	p := s.packed
	if p == nil {
		return func(i int) (float64, float64) {
			length := math.Hypot(s.Position(i))
			return length, length * 0x1p-48
		}
	}
	basis := make([][2]float64, p.degree)
	for j := range basis {
		basis[j][0], basis[j][1] = p.basis(j).Float()
	}
	return func(i int) (float64, float64) {
		var x, y, sizes float64
		for j, c := range p.vector(i) {
			dx, dy := float64(c)*basis[j][0], float64(c)*basis[j][1]
			x, y, sizes = x+dx, y+dy, sizes+math.Abs(dx)+math.Abs(dy)
		}
		return math.Sqrt(x*x + y*y), sizes * 0x1p-42
	}
}

// Centroid returns the mean of the points, or 0 if there are none.
func (s *Set) Centroid(ctx context.Context) (exact.Number, error) {
	var total exact.Number
	err := s.each(ctx, func(_ int, p exact.Number) (err error) {
		total, err = total.Add(p)
		return err
	})
	if err != nil {
		return total, err
	}
	return total.Mul(exact.Fraction(1, int64(max(s.Len(), 1))))
}
