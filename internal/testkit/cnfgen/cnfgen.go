// Package cnfgen generates formulas of well-known kinds for tests and benchmarks.
package cnfgen

import (
	"math/rand/v2"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// Random returns clauses of width distinct variables with random signs. For
// width 3 they turn unsatisfiable at about 4.27 clauses a variable.
func Random(seed uint64, vars, clauses, width int) *cnf.Formula {
	random, f := rand.New(rand.NewPCG(seed, 0)), cnf.New(vars)
	for range clauses {
		f.Add(randomClause(random, vars, width)...)
	}
	return f
}

func randomClause(random *rand.Rand, vars, width int) []cnf.Lit {
	var clause []cnf.Lit
	for len(clause) < min(width, vars) {
		l := cnf.Lit((1 + random.IntN(vars)) * (1 - 2*random.IntN(2)))
		if !slices.Contains(clause, l) && !slices.Contains(clause, -l) {
			clause = append(clause, l)
		}
	}
	return clause
}

// Pigeonhole says that holes+1 pigeons sit in different holes. It is minimally
// unsatisfiable.
func Pigeonhole(holes int) *cnf.Formula {
	f := cnf.New(0)
	sits := func(pigeon, hole int) cnf.Lit { return cnf.Lit(pigeon*holes + hole + 1) }
	for pigeon := range holes + 1 {
		somewhere := make([]cnf.Lit, holes)
		for hole := range holes {
			somewhere[hole] = sits(pigeon, hole)
			for other := range pigeon {
				f.Add(-sits(other, hole), -sits(pigeon, hole))
			}
		}
		f.Add(somewhere...)
	}
	return f
}

// Pad hides the clauses of f among random ones of width 3, over its variables
// and as many new ones.
func Pad(seed uint64, f *cnf.Formula, clauses int) *cnf.Formula {
	random, padded := rand.New(rand.NewPCG(seed, 1)), f.Clone()
	for range clauses {
		padded.Add(randomClause(random, 2*f.Vars(), 3)...)
	}
	order := make([]int32, padded.Len())
	for i, place := range random.Perm(len(order)) {
		order[i] = int32(place)
	}
	return padded.Subset(order)
}

// MultiplierMiter says that a*b and b*a differ in their low bits, for two array
// multipliers of that width. It is unsatisfiable.
func MultiplierMiter(width int) *cnf.Formula {
	c := circuit{cnf.New(2 * width)}
	a, b := make([]cnf.Lit, width), make([]cnf.Lit, width)
	for i := range width {
		a[i], b[i] = cnf.Lit(i+1), cnf.Lit(width+i+1)
	}
	ab, ba := c.multiply(a, b), c.multiply(b, a)
	differences := make([]cnf.Lit, width)
	for i := range width {
		differences[i] = c.xor(ab[i], ba[i])
	}
	c.Add(differences...)
	return c.Formula
}

// circuit adds gates in Tseitin's encoding.
type circuit struct{ *cnf.Formula }

func (c circuit) and(a, b cnf.Lit) cnf.Lit {
	out := cnf.Lit(c.Vars() + 1)
	c.Add(-out, a)
	c.Add(-out, b)
	c.Add(out, -a, -b)
	return out
}

func (c circuit) xor(a, b cnf.Lit) cnf.Lit {
	out := cnf.Lit(c.Vars() + 1)
	c.Add(-out, a, b)
	c.Add(-out, -a, -b)
	c.Add(out, -a, b)
	c.Add(out, a, -b)
	return out
}

func (c circuit) multiply(a, b []cnf.Lit) []cnf.Lit {
	sum := make([]cnf.Lit, len(a))
	for i := range a {
		sum[i] = c.and(a[i], b[0])
	}
	for row := 1; row < len(b); row++ {
		var carry cnf.Lit
		for i := row; i < len(a); i++ {
			term := c.and(a[i-row], b[row])
			half, both := c.xor(sum[i], term), c.and(sum[i], term)
			if i == row {
				sum[i], carry = half, both
			} else {
				sum[i], carry = c.xor(half, carry), -c.and(-both, -c.and(half, carry))
			}
		}
	}
	return sum
}
