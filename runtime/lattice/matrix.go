package lattice

import (
	"math/big"
	"slices"
)

// vector is a row of integers. A matrix is a slice of them.
type vector []big.Int

func (v vector) clone() vector {
	copied := make(vector, len(v))
	for i := range v {
		copied[i].Set(&v[i])
	}
	return copied
}

// addMultiple adds factor times w to v.
func (v vector) addMultiple(factor *big.Int, w vector) {
	if factor.Sign() == 0 {
		return
	}
	var term big.Int
	for i := range w {
		if w[i].Sign() != 0 {
			v[i].Add(&v[i], term.Mul(factor, &w[i]))
		}
	}
}

func (v vector) scaled(factor *big.Int) vector {
	result := make(vector, len(v))
	result.addMultiple(factor, v)
	return result
}

func (v vector) dot(w vector) *big.Int {
	var total, term big.Int
	for i := range v {
		total.Add(&total, term.Mul(&v[i], &w[i]))
	}
	return &total
}

// times returns the combination of the rows with the coefficients v.
func (v vector) times(rows []vector) vector {
	result := make(vector, len(rows[0]))
	for i := range v {
		result.addMultiple(&v[i], rows[i])
	}
	return result
}

// pivot returns the place of the first entry that is not 0, or the length.
func (v vector) pivot() int {
	for i := range v {
		if v[i].Sign() != 0 {
			return i
		}
	}
	return len(v)
}

func (v vector) isZero() bool { return v.pivot() == len(v) }

func (v vector) compare(w vector) int {
	for i := range v {
		if order := v[i].Cmp(&w[i]); order != 0 {
			return order
		}
	}
	return 0
}

// echelon is the basis of a lattice in Hermite's normal form: the pivots move right from row to row,
// and each is positive and larger than the entries above it, which are not negative.
type echelon []vector

// hermite returns the basis of the lattice that the rows span. It reduces after each
// row that it takes in, which keeps the entries small.
func hermite(rows []vector) echelon {
	var basis echelon
	for _, row := range rows {
		if _, rest := basis.divide(row); !rest.isZero() {
			basis = basis.insert(rest)
			for i := len(basis) - 2; i >= 0; i-- {
				_, basis[i] = basis[i+1:].divide(basis[i])
			}
		}
	}
	return basis
}

// insert clears the entries of row by Euclid's algorithm, until it is 0 or has a pivot of its own.
func (e echelon) insert(row vector) echelon {
	var quotient big.Int
	place := 0
	for ; place < len(e) && e[place].pivot() <= row.pivot(); place++ {
		for column := e[place].pivot(); row[column].Sign() != 0; {
			quotient.Div(&row[column], &e[place][column])
			if row.addMultiple(quotient.Neg(&quotient), e[place]); row[column].Sign() != 0 {
				row, e[place] = e[place], row
			}
		}
	}
	if row.isZero() {
		return e
	}
	return slices.Insert(e, place, row.scaled(big.NewInt(int64(row[row.pivot()].Sign()))))
}

// divide writes v as a combination of the basis and a rest, which is the same throughout a coset.
func (e echelon) divide(v vector) (coefficients, rest vector) {
	coefficients, rest = make(vector, len(e)), v.clone()
	var negated big.Int
	for i, row := range e {
		column := row.pivot()
		coefficients[i].Div(&rest[column], &row[column])
		rest.addMultiple(negated.Neg(&coefficients[i]), row)
	}
	return coefficients, rest
}

func (e echelon) holds(v vector) bool {
	_, rest := e.divide(v)
	return rest.isZero()
}
