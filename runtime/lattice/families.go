package lattice

// Integers of equal length, divided by one of them, are unit vectors. Short integers give the
// families with the most relations among their vectors, and so the densest graphs.

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math/big"

	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
)

// Family is all the unit vectors of a field that have one denominator.
type Family struct {
	Denominator exact.Number
	Vectors     *geom.Set
}

// Families returns the families whose denominators are among the shortest integers of a field, named as
// for [Integers], the shortest first. It looks at no fewer than count integers. Of families with the same inner
// products, such as turned copies and Galois images, it keeps the first.
func Families(ctx context.Context, generators *geom.Set, count int) ([]Family, error) {
	integers, err := Integers(ctx, generators)
	if err != nil {
		return nil, err
	}
	short := geom.NewSet()
	step := big.NewRat(integers.embeddings+1, integers.embeddings) // about doubles the points
	for size := big.NewRat(integers.embeddings, 1); short.Len() <= count; size.Mul(size, step) {
		if short, err = integers.Ball(ctx, size, exact.Number{}, exact.Number{}); err != nil {
			return nil, err
		}
	}
	var c calculation
	var circles [][]exact.Number
	places := map[string]int{}
	for i := 1; i < short.Len() && c.err == nil; i++ {
		x := short.At(i)
		c.err = ctx.Err()
		key := c.keep(x.AbsSquared()).Key()
		if _, known := places[key]; !known {
			places[key], circles = len(circles), append(circles, nil)
		}
		circles[places[key]] = append(circles[places[key]], x)
	}
	var families []Family
	seen := map[[sha256.Size]byte]bool{}
	for _, circle := range circles {
		vectors := c.products(circle, c.keep(exact.Int(1).Div(circle[0])))
		if c.err != nil {
			break
		}
		key, err := innerProducts(ctx, vectors)
		if err != nil {
			return nil, err
		}
		if !seen[key] {
			seen[key], families = true, append(families, Family{circle[0], byAngle(vectors)})
		}
	}
	return families, c.err
}

// innerProducts digests how often each inner product occurs among the vectors.
func innerProducts(ctx context.Context, vectors []exact.Number) (digest [sha256.Size]byte, err error) {
	s, err := spaceOf(vectors)
	if err != nil {
		return digest, err
	}
	f, err := s.form()
	if err != nil {
		return digest, err
	}
	counts := map[float64]int{} // rounded quotients of integers, and so the same on every machine
	rows := s.vectors(vectors)
	for i, row := range rows {
		if err := ctx.Err(); err != nil {
			return digest, err
		}
		dual := row.times(f.matrix)
		for _, other := range rows[:i] {
			counts[quotient(dual.dot(other), f.unit)]++
		}
	}
	return sha256.Sum256(fmt.Append(nil, counts)), nil
}
