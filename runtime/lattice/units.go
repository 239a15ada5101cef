package lattice

// The unit vectors with a denominator d are too sparse to find by listing all integers as large as d. But a
// unit vector times its conjugate is 1, so its ideal is a product of powers of P/conj(P), for prime ideals P, and
// d bounds the exponents. In such an ideal, which has norm 1, the unit vectors are the shortest vectors: by
// the inequality of the means, no number of norm 1 or more has a smaller size than 1 has.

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

const (
	maxPrime  = 1 << 20
	maxIdeals = 20_000
)

// share is a number of prime factors that are divided in any way between an ideal and its conjugate.
type share struct {
	prime, mirror primeIdeal
	count         int
}

// UnitVectors returns all x of length 1 in a field, named as for [Integers], such that denominator
// times x is an algebraic integer. The denominator is one too. The vectors come by angle, from 1.
func UnitVectors(ctx context.Context, generators *geom.Set, denominator exact.Number) (*geom.Set, error) {
	r, err := ringOf(ctx, pointsOf(generators))
	if err != nil {
		return nil, err
	}
	if denominator.IsZero() || !r.holds(denominator) {
		return nil, fmt.Errorf("the denominator %.60s is 0, or no algebraic integer of the field", denominator)
	}
	common, shares, err := r.factor(ctx, denominator)
	if err != nil {
		return nil, err
	}
	ideals := 1
	for _, s := range shares {
		if ideals *= s.count + 1; ideals > maxIdeals {
			return nil, fmt.Errorf("the denominator gives more than %d classes of unit vectors, the limit", maxIdeals)
		}
	}
	var c calculation
	inverse := c.keep(exact.Int(1).Div(denominator))
	var found []exact.Number
	var visit func(ideal echelon, shares []share)
	visit = func(ideal echelon, shares []share) {
		if len(shares) == 0 {
			found = append(found, c.unitVectors(ctx, c.products(r.numbers(ideal), inverse))...)
			return
		}
		for left := shares[0].count; left >= 0 && c.err == nil; left-- {
			visit(r.timesPrime(&c, ideal, shares[0].mirror, left), shares[1:])
			ideal = r.timesPrime(&c, ideal, shares[0].prime, 1)
		}
	}
	visit(common, shares)
	return byAngle(found), c.err
}

func (c *calculation) unitVectors(ctx context.Context, basis []exact.Number) []exact.Number {
	var l *Lattice
	var units *geom.Set
	if c.err == nil {
		l, c.err = span(ctx, basis)
	}
	if c.err == nil {
		units, c.err = l.UnitVectors(ctx)
	}
	if c.err != nil {
		return nil
	}
	return pointsOf(units)
}

// holds reports whether x is one of the integers.
func (r *ring) holds(x exact.Number) bool {
	if _, _, inField := r.field.Vector(x); !inField {
		return false
	}
	v := r.vector(x)
	return r.number(v).Equal(x) && r.basis.holds(v)
}

// factor splits the ideal of an integer into the product of its real prime factors, and the others.
func (r *ring) factor(ctx context.Context, x exact.Number) (common echelon, shares []share, err error) {
	var c calculation
	norm := big.NewInt(1)
	for i, row := range hermite(r.vectors(c.products(r.numbers(r.basis), x))) {
		norm.Mul(norm, new(big.Int).Quo(&row[row.pivot()], &r.basis[i][row.pivot()]))
	}
	rational, err := primeDivisors(norm)
	if err != nil {
		return nil, nil, err
	}
	exponent := func(prime primeIdeal) (count int) {
		for power := r.timesPrime(&c, r.basis, prime, 1); power.holds(r.vector(x)) && ctx.Err() == nil; count++ {
			power = r.timesPrime(&c, power, prime, 1)
		}
		return count
	}
	common = r.basis
	for _, p := range rational {
		primes, err := r.primesAbove(ctx, p)
		if err != nil {
			return nil, nil, err
		}
		for i, prime := range primes {
			if mirror := primes[prime.mirror]; prime.mirror == i {
				common = r.timesPrime(&c, common, prime, exponent(prime))
			} else if prime.mirror > i {
				shares = append(shares, share{prime, mirror, exponent(prime) + exponent(mirror)})
			}
		}
	}
	return common, shares, errors.Join(c.err, ctx.Err())
}

func primeDivisors(n *big.Int) (primes []modulus, err error) {
	var rest big.Int
	for p := big.NewInt(2); n.BitLen() > 1; {
		switch {
		case p.Int64() > maxPrime:
			return nil, fmt.Errorf("the denominator has a prime factor above %d, the limit", maxPrime)
		case rest.Rem(n, p).Sign() != 0:
			p.SetInt64(p.Int64() + 1)
		default:
			n = new(big.Int).Quo(n, p)
			primes = append(primes, modulus(p.Int64()))
		}
	}
	return slices.Compact(primes), nil
}

// byAngle orders unit vectors counterclockwise from 1.
func byAngle(vectors []exact.Number) *geom.Set {
	type ranked struct {
		exact.Number
		angle float64
	}
	all := mapped(vectors, func(v exact.Number) ranked {
		x, y := v.Float()
		if y < 0 {
			return ranked{v, 3 + x}
		}
		return ranked{v, 1 - x}
	})
	slices.SortStableFunc(all, func(a, b ranked) int { return cmp.Compare(a.angle, b.angle) })
	return geom.NewSet(mapped(all, func(r ranked) exact.Number { return r.Number })...)
}
