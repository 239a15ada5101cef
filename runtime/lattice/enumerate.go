package lattice

// Fincke and Pohst's enumeration. In a Gram-Schmidt basis the squared length of a point is a sum of
// squares, of which the ith depends only on the coefficients from i on. Choosing the coefficients from the
// last to the first, each has a short interval of values that keep the sum within the bound.
//
// Floats only prune. They are rounded from exact values of a reduced basis, and the bound is widened by
// far more than their error. Each point that is left is then measured in integers.

import (
	"context"
	"fmt"
	"math"
	"math/big"
)

const (
	maxCoordinates = 12 << 20 // of all the points of a ball: a million points of degree 12
	maxSteps       = 1 << 29
	boundMargin    = 1e-7
)

// measured is a point with its product with itself.
type measured struct {
	vector
	square *big.Int
}

// near returns the points of offset plus the lattice whose product with themselves is at most bound.
func (r *reduced) near(ctx context.Context, offset vector, bound *big.Int) ([]measured, error) {
	if bound.Sign() < 0 {
		return nil, nil
	}
	offset = offset.clone()
	lambda, volume := r.project(offset)
	r.shorten(offset, lambda)
	// Lengths are relative to bound + 1, so that no float overflows.
	rank, scale := len(r.rows), new(big.Int).Add(bound, big.NewInt(1))
	relative := func(volume, before *big.Int) float64 {
		return min(quotient(volume, new(big.Int).Mul(before, scale)), 1e100)
	}
	e := enumeration{ctx: ctx, limit: maxCoordinates / max(len(offset), 12), chosen: make([]int32, rank)}
	for i := range rank {
		e.lengths = append(e.lengths, relative(r.volume[i+1], r.volume[i]))
		e.slopes = append(e.slopes, r.slopes(r.lambda[i]))
		e.shifts = append(e.shifts, make([]float64, i))
	}
	e.shifts = append(e.shifts, r.slopes(lambda))
	if err := e.choose(rank, 1+boundMargin-relative(volume, r.volume[rank])); err != nil {
		return nil, err
	}
	var points []measured
	var coefficient big.Int
	for k := range e.count {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		point := offset.clone()
		for i, c := range e.found[k*rank : (k+1)*rank] {
			point.addMultiple(coefficient.SetInt64(int64(c)), r.rows[i])
		}
		if square := r.product(point, point); square.Cmp(bound) <= 0 {
			points = append(points, measured{point, square})
		}
	}
	return points, nil
}

func quotient(a, b *big.Int) float64 {
	value, _ := new(big.Float).Quo(new(big.Float).SetInt(a), new(big.Float).SetInt(b)).Float64()
	return value
}

func (r *reduced) slopes(lambda vector) []float64 {
	slopes := make([]float64, len(lambda))
	for i := range slopes {
		slopes[i] = quotient(&lambda[i], r.volume[i+1])
	}
	return slopes
}

type enumeration struct {
	ctx     context.Context
	lengths []float64   // squared, of the Gram-Schmidt vectors
	slopes  [][]float64 // the rows, in those vectors
	shifts  [][]float64 // for each number of open coefficients, the point so far in those vectors

	chosen, found       []int32
	count, limit, steps int
}

// choose tries all values of the first open coefficients that add at most room to the squared length.
func (e *enumeration) choose(open int, room float64) error {
	if room < 0 {
		return nil
	}
	if open == 0 {
		if e.count++; e.count > e.limit {
			return e.tooMany()
		}
		e.found = append(e.found, e.chosen...)
		return nil
	}
	i := open - 1
	shift, reach := e.shifts[open][i], math.Sqrt(room/e.lengths[i])+boundMargin
	if fits := reach <= float64(e.limit); !fits {
		return e.tooMany()
	}
	for c := math.Ceil(-shift - reach); c <= reach-shift; c++ {
		if e.steps++; e.steps > maxSteps {
			return fmt.Errorf("the ball takes more than %d steps to search, the limit", maxSteps)
		}
		if e.steps%4096 == 0 && e.ctx.Err() != nil {
			return e.ctx.Err()
		}
		e.chosen[i] = int32(c)
		for j, slope := range e.slopes[i] {
			e.shifts[i][j] = e.shifts[open][j] + float64(c*slope)
		}
		if err := e.choose(i, room-float64((c+shift)*(c+shift)*e.lengths[i])); err != nil {
			return err
		}
	}
	return nil
}

func (e *enumeration) tooMany() error {
	return fmt.Errorf("the ball has more than %d points, the limit", e.limit)
}
