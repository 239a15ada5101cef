package lattice

import (
	"fmt"
	"math/big"

	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
)

// maxDegree bounds the fields of lattices. Enumeration is hopeless long before it.
const maxDegree = 128

// space writes numbers as integer vectors: coordinates in a field, over one denominator.
type space struct {
	field       exact.Field
	denominator *big.Int
}

// spaceOf returns the least space that holds all the numbers.
func spaceOf(lists ...[]exact.Number) (s space, err error) {
	for _, list := range lists {
		for _, x := range list {
			if s.field, err = s.field.Join(x.Field()); err != nil {
				return s, err
			}
		}
	}
	if degree := s.field.Degree(); degree > maxDegree {
		return s, fmt.Errorf("the field has degree %d, and the limit for lattices is %d", degree, maxDegree)
	}
	s.denominator = big.NewInt(1)
	for _, list := range lists {
		for _, x := range list {
			_, denominator, _ := s.field.Vector(x)
			s.denominator = lcm(s.denominator, denominator)
		}
	}
	_, err = s.field.Automorphisms()
	return s, err
}

func lcm(a, b *big.Int) *big.Int {
	result := new(big.Int).GCD(nil, nil, a, b)
	return result.Mul(result.Quo(a, result), b)
}

// vector returns the coordinates of a number that the space holds.
func (s space) vector(x exact.Number) vector {
	numerators, denominator, _ := s.field.Vector(x)
	result := vector(numerators).scaled(s.denominator)
	for i := range result {
		result[i].Quo(&result[i], denominator)
	}
	return result
}

func (s space) number(v vector) exact.Number { return s.field.BigNumber(v, s.denominator) }

func (s space) vectors(numbers []exact.Number) []vector { return mapped(numbers, s.vector) }

func (s space) numbers(rows []vector) []exact.Number { return mapped(rows, s.number) }

func mapped[From, To any](list []From, convert func(From) To) []To {
	result := make([]To, len(list))
	for i, item := range list {
		result[i] = convert(item)
	}
	return result
}

func pointsOf(set *geom.Set) []exact.Number {
	points := make([]exact.Number, set.Len())
	for i := range points {
		points[i] = set.At(i)
	}
	return points
}

// form is an inner product on a space. The product of a vector with itself is unit times
// the mean of |s(x)|^2 over all embeddings s, and so it is unit for a unit vector.
type form struct {
	matrix []vector
	unit   *big.Int
}

func (s space) form() (form, error) {
	degree := s.field.Degree()
	basis, matrix := make([]exact.Number, degree), make([]vector, degree)
	for i := range basis {
		coordinates := make([]int64, degree)
		coordinates[i] = 1
		basis[i], matrix[i] = s.field.Number(coordinates, 1), make(vector, degree)
	}
	for i := range basis {
		mirrored := basis[i].Conj()
		for j := range i + 1 {
			product, err := basis[j].Mul(mirrored)
			if err != nil {
				return form{}, err
			}
			trace, err := product.MeanConjugate()
			if err != nil {
				return form{}, err
			}
			matrix[i][j].Set(trace.Mul(trace, big.NewRat(int64(degree), 1)).Num())
			matrix[j][i].Set(&matrix[i][j])
		}
	}
	unit := new(big.Int).Mul(s.denominator, s.denominator)
	return form{matrix, unit.Mul(unit, big.NewInt(int64(degree)))}, nil
}

func (f form) product(v, w vector) *big.Int { return v.times(f.matrix).dot(w) }
