package lattice

// The algorithm of Lenstra, Lenstra and Lovász makes a basis short and nearly orthogonal, so that
// enumeration meets few dead ends. This is de Weger's version in integers: every quantity of the
// Gram-Schmidt process is kept as a numerator over a Gram determinant, and all divisions are exact.

import (
	"context"
	"math/big"
	"slices"
)

// reduced is a basis with its Gram-Schmidt data. The part of row i that is orthogonal to the rows before has
// the squared length volume[i+1]/volume[i], and row k holds lambda[k][i]/volume[i+1] times that part.
type reduced struct {
	form
	rows, lambda []vector
	volume       []*big.Int
}

// reduce takes independent rows, and leaves them unchanged.
func reduce(ctx context.Context, f form, rows []vector) (*reduced, error) {
	r := &reduced{form: f, volume: []*big.Int{big.NewInt(1)}}
	var left, right big.Int
	for k := 0; k < len(rows); {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if k == len(r.rows) {
			lambda, volume := r.project(rows[k])
			r.rows = append(r.rows, rows[k].clone())
			r.lambda, r.volume = append(r.lambda, lambda), append(r.volume, volume)
		}
		if k == 0 {
			k++
			continue
		}
		r.shorten(r.rows[k], r.lambda[k])
		left.Mul(r.volume[k+1], r.volume[k-1])
		left.Add(&left, right.Mul(&r.lambda[k][k-1], &r.lambda[k][k-1]))
		right.Mul(r.volume[k], r.volume[k])
		if left.Lsh(&left, 4).Cmp(right.Mul(&right, big.NewInt(15))) < 0 { // Lovász's condition, with 15/16
			r.swap(k)
			k--
		} else {
			k++
		}
	}
	return r, nil
}

// project returns the Gram-Schmidt data that v would have as the next row.
func (r *reduced) project(v vector) (lambda vector, volume *big.Int) {
	lambda = make(vector, len(r.rows))
	dual := v.times(r.matrix)
	var term big.Int
	eliminate := func(product *big.Int, other vector) *big.Int {
		for i := range other {
			product.Mul(product, r.volume[i+1]).Sub(product, term.Mul(&lambda[i], &other[i])).Quo(product, r.volume[i])
		}
		return product
	}
	for j, row := range r.rows {
		lambda[j].Set(eliminate(dual.dot(row), r.lambda[j]))
	}
	return lambda, eliminate(dual.dot(v), lambda)
}

// shorten subtracts from v the nearest multiple of each earlier row, last to first.
func (r *reduced) shorten(v, lambda vector) {
	var multiple, term big.Int
	for i := range slices.Backward(lambda) {
		volume := r.volume[i+1]
		if multiple.Lsh(&lambda[i], 1).CmpAbs(volume) <= 0 {
			continue
		}
		multiple.Add(&multiple, volume).Div(&multiple, term.Lsh(volume, 1)).Neg(&multiple)
		v.addMultiple(&multiple, r.rows[i])
		lambda.addMultiple(&multiple, r.lambda[i])
		lambda[i].Add(&lambda[i], term.Mul(&multiple, volume))
	}
}

// swap exchanges rows k-1 and k.
func (r *reduced) swap(k int) {
	r.rows[k-1], r.rows[k] = r.rows[k], r.rows[k-1]
	for j := range k - 1 {
		r.lambda[k-1][j], r.lambda[k][j] = r.lambda[k][j], r.lambda[k-1][j]
	}
	var old, term big.Int
	link := &r.lambda[k][k-1]
	volume := new(big.Int).Mul(r.volume[k-1], r.volume[k+1])
	volume.Add(volume, term.Mul(link, link)).Quo(volume, r.volume[k])
	for _, lambda := range r.lambda[k+1:] {
		before, after := &lambda[k-1], &lambda[k]
		old.Set(after)
		after.Mul(r.volume[k+1], before).Sub(after, term.Mul(link, &old)).Quo(after, r.volume[k])
		before.Mul(volume, &old).Add(before, term.Mul(link, after)).Quo(before, r.volume[k+1])
	}
	r.volume[k] = volume
}
