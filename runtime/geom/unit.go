package geom

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/spindle-udg/spindle/runtime/exact"
)

// Candidates for unit pairs are picked on a torus. A coordinate is multiplied by
// unitLength and taken modulo 2^64, all in integers, so neither cancellation among
// huge coefficients nor distance from the origin costs any precision. Points at
// distance 1 stay at distance unitLength; others may come to be, and are rejected
// by the exact test. unitLength is odd so that round numbers do not pile up.
//
// The error of a coordinate, in units of the torus:
//
//	basis elements are within 2 of 2^64 times their value, and
//	there are at most 2^8, with coefficients below 2^62        128
//	dropping the low word                                        1
//	conversion of an int64 to a float64                        512
//
// So the distance between two points is off by less than 2*sqrt(2)*641 < 1900.
// Rounding in the float operations on a distance near 2^32 adds less than 1.
const (
	unitLength = 0x9e3779b1
	tolerance  = 2048

	nearestSquared  = float64((unitLength - tolerance) * (unitLength - tolerance))
	farthestSquared = float64((unitLength + tolerance) * (unitLength + tolerance))
)

// maxUnitPairs keeps a graph's edges within about 2 GiB.
const maxUnitPairs = 100_000_000

var errTooManyPairs = fmt.Errorf("the graph has more than %d edges, the limit", maxUnitPairs)

// UnitPairs returns every pair of points at distance exactly 1, once, in any order.
// Floats only pick candidates, and never miss one.
func (s *Set) UnitPairs(ctx context.Context) ([][2]int32, error) {
	sites, err := s.sites(ctx)
	if err != nil {
		return nil, err
	}
	isUnit := s.unitTest()
	var pairs [][2]int32
	err = searchAnnulus(ctx, sites, func(i, j int32) error {
		unit, err := isUnit(i, j)
		if unit {
			if len(pairs) == cap(pairs) {
				pairs = slices.Grow(pairs, len(pairs)+len(sites)) // append alone would copy far more often
			}
			if pairs = append(pairs, [2]int32{i, j}); len(pairs) > maxUnitPairs {
				return errTooManyPairs
			}
		}
		return err
	})
	return pairs, err
}

// PairsAt is UnitPairs for any positive distances, which must differ. It scales each to 1 in turn.
func (s *Set) PairsAt(ctx context.Context, distances ...exact.Number) (pairs [][2]int32, err error) {
	for _, d := range distances {
		scaled := s
		if !d.Equal(one) {
			var c calculation
			inverse := c.keep(one.Div(d))
			scaled, err = s.Scale(ctx, inverse, exact.Number{})
			if err = cmp.Or(c.err, err); err != nil {
				return nil, fmt.Errorf("at the distance %.60s: %w", d, err)
			}
		}
		found, err := scaled.UnitPairs(ctx)
		switch {
		case err != nil || len(distances) == 1:
			return found, err
		case len(pairs)+len(found) > maxUnitPairs:
			return nil, errTooManyPairs
		}
		pairs = append(pairs, found...)
	}
	return pairs, nil
}

var one = exact.Int(1)

func hasUnitLength(x exact.Number) (bool, error) {
	square, err := x.AbsSquared()
	return square.Equal(one), err
}

// unitTest returns the exact test. Few different vectors occur between
// candidates, so the verdict on each is remembered.
func (s *Set) unitTest() func(i, j int32) (bool, error) {
	p := s.packed
	if p == nil {
		return s.looseUnitTest()
	}
	seen, vector := newPacked(p.frame), make([]int64, p.degree)
	var verdicts []bool
	return func(i, j int32) (unit bool, err error) {
		if len(verdicts)*p.degree > 1<<22 {
			seen, verdicts = newPacked(p.frame), nil
		}
		place := int(seen.insert(p.difference(i, j, vector)))
		if place == len(verdicts) {
			unit, err = hasUnitLength(p.number(vector))
			verdicts = append(verdicts, unit)
		}
		return verdicts[place], err
	}
}

func (s *Set) looseUnitTest() func(i, j int32) (bool, error) {
	verdicts := map[string]bool{}
	return func(i, j int32) (bool, error) {
		difference, err := s.loose[i].Sub(s.loose[j])
		key := encoding(difference)
		unit, known := verdicts[key]
		if err != nil || known {
			return unit && err == nil, err
		}
		if unit, err = hasUnitLength(difference); len(verdicts) < 1<<14 {
			verdicts[key] = unit
		}
		return unit, err
	}
}

// wrapped is an integer modulo 2^128.
type wrapped struct{ high, low uint64 }

func wrap(n *big.Int) wrapped {
	var bytes [16]byte
	new(big.Int).Mod(n, new(big.Int).Lsh(big.NewInt(1), 128)).FillBytes(bytes[:])
	return wrapped{binary.BigEndian.Uint64(bytes[:8]), binary.BigEndian.Uint64(bytes[8:])}
}

// plusMultiple returns w + c*v.
func (w wrapped) plusMultiple(c int64, v wrapped) wrapped {
	high, low := bits.Mul64(uint64(c), v.low)
	high += uint64(c)*v.high + uint64(c>>63)*v.low
	low, carry := bits.Add64(low, w.low, 0)
	return wrapped{w.high + high + carry, low}
}

func onTorus(p exact.Number) [2]wrapped {
	x, y := p.Scaled(new(big.Int).Lsh(big.NewInt(unitLength), 64))
	return [2]wrapped{wrap(x), wrap(y)}
}

// sites returns the points on the torus, cut open where no edge crosses.
func (s *Set) sites(ctx context.Context) ([]site, error) {
	var basis [][2]wrapped
	for j := 0; s.packed != nil && j < s.packed.degree; j++ {
		basis = append(basis, onTorus(s.packed.basis(j)))
	}
	axes := [2][]uint64{make([]uint64, s.Len()), make([]uint64, s.Len())}
	for i := range s.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var at [2]wrapped
		if s.packed == nil {
			at = onTorus(s.loose[i])
		} else {
			for j, c := range s.packed.vector(i) {
				at[0], at[1] = at[0].plusMultiple(c, basis[j][0]), at[1].plusMultiple(c, basis[j][1])
			}
		}
		axes[0][i], axes[1][i] = at[0].high, at[1].high
	}
	sites := make([]site, s.Len())
	for axis, coordinates := range axes {
		offset := freeSeam(coordinates)
		for i, c := range coordinates {
			sites[i].at[axis], sites[i].point = float64(int64(c+offset)), int32(i)
		}
	}
	return sites, nil
}

// freeSeam returns an offset after which no coordinate is within a unit below
// 2^63, where int64 wraps around. A point rules out less than 2^-32 of the circle
// and a set has fewer than 2^31 points, so the golden-ratio sequence finds one.
func freeSeam(coordinates []uint64) (offset uint64) {
	for i := 0; i < len(coordinates); i++ {
		if 1<<63-1-(coordinates[i]+offset) <= unitLength+tolerance {
			offset += 0x9e3779b97f4a7c15
			i = -1
		}
	}
	return offset
}
