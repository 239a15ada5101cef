package lattice

import (
	"math/big"
	"slices"
)

// residue is a vector modulo a prime, with entries from 0.
type residue []int64

// modulus is a prime below 2^31, with the linear algebra over its field.
type modulus int64

func (p modulus) reduce(v vector) residue {
	result := make(residue, len(v))
	var rest big.Int
	for i := range v {
		result[i] = rest.Mod(&v[i], big.NewInt(int64(p))).Int64()
	}
	return result
}

func (v residue) lift() vector {
	result := make(vector, len(v))
	for i, entry := range v {
		result[i].SetInt64(entry)
	}
	return result
}

// pivot returns the place of the first entry that is not 0, or -1.
func (v residue) pivot() int { return slices.IndexFunc(v, func(a int64) bool { return a != 0 }) }

func (v residue) isZero() bool { return v.pivot() < 0 }

func (p modulus) inverse(a int64) int64 {
	return new(big.Int).ModInverse(big.NewInt(a), big.NewInt(int64(p))).Int64()
}

// plus returns v + factor w. The factor may be negative.
func (p modulus) plus(v residue, factor int64, w residue) residue {
	result := slices.Clone(v)
	factor = factor%int64(p) + int64(p)
	for i := range w {
		result[i] = (result[i] + factor*w[i]) % int64(p)
	}
	return result
}

func (p modulus) scaled(v residue, factor int64) residue {
	return p.plus(make(residue, len(v)), factor, v)
}

// times returns the combination of the rows with the coefficients v.
func (p modulus) times(v residue, rows []residue) residue {
	result := make(residue, len(rows[0]))
	for i, factor := range v {
		if factor == 0 {
			continue
		}
		for j, entry := range rows[i] {
			result[j] = (result[j] + factor*entry) % int64(p)
		}
	}
	return result
}

// span returns a basis in which each row has the pivot 1, where all later rows are 0.
func (p modulus) span(rows []residue) (basis []residue) {
	for _, row := range rows {
		if _, rest := p.divide(row, basis); !rest.isZero() {
			basis = append(basis, p.scaled(rest, p.inverse(rest[rest.pivot()])))
		}
	}
	return basis
}

// divide writes v as a combination of a basis from span and a rest. Both are linear in v.
func (p modulus) divide(v residue, basis []residue) (coefficients, rest residue) {
	for _, row := range basis {
		coefficients = append(coefficients, v[row.pivot()])
		v = p.plus(v, -v[row.pivot()], row)
	}
	return coefficients, v
}

func unitResidue(place, length int) residue {
	v := make(residue, length)
	v[place] = 1
	return v
}

// kernel returns a basis of the combinations of the rows of a square matrix that are 0.
func (p modulus) kernel(rows []residue) (basis []residue) {
	size := len(rows)
	tagged := make([]residue, size)
	for i, row := range rows {
		tagged[i] = slices.Concat(row, unitResidue(i, size))
	}
	for _, row := range p.span(tagged) {
		if row.pivot() >= size {
			basis = append(basis, row[size:])
		}
	}
	return basis
}
