package lattice

// Modulo a prime ideal and its conjugate, the steps of a lattice become the generators of a finite group. Unless
// one of them becomes 0, every coloring of that group's Cayley graph colors the whole lattice. David Madore
// bounded the chromatic numbers of planes over number fields in this way.
//
// Steps may have the prime in their denominators, so the reduction is that of the fractional ideal that they generate.

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
	"github.com/spindle-udg/spindle/runtime/graph"
)

const maxQuotientEdges = 1 << 23

// Quotient is a finite graph onto which a whole lattice maps, with every step going to an edge.
type Quotient struct {
	Graph *graph.Graph
	Image []int32 // the vertex of each given point
}

// Quotients reduces the lattice of the steps modulo each pair of conjugate prime ideals above a prime. It leaves
// out the quotients in which a step is 0, and those with more than maxOrder vertices. Each coset among the points
// is mapped on its own.
func Quotients(ctx context.Context, points, steps *geom.Set, prime, maxOrder int) ([]Quotient, error) {
	if prime > maxPrime || !big.NewInt(int64(prime)).ProbablyPrime(0) {
		return nil, fmt.Errorf("expected a prime of at most %d, got %d", maxPrime, prime)
	}
	p := modulus(prime)
	l, err := p.reduceLattice(points, steps)
	if err != nil || len(l.basis) == 0 {
		return nil, err
	}
	projections, err := p.projections(ctx, l.basis)
	if err != nil {
		return nil, err
	}
	var quotients []Quotient
	for _, projection := range projections {
		image := func(v residue) residue { return p.times(v, projection) }
		generators := mapped(l.steps, image)
		order := 1
		for range projection[0] {
			order = min(order*prime, maxOrder+1)
		}
		if order > maxOrder || slices.ContainsFunc(generators, residue.isZero) {
			continue
		}
		cayley, err := p.cayleyGraph(order, generators)
		if err != nil {
			return nil, err
		}
		quotients = append(quotients, Quotient{cayley, mapped(mapped(l.points, image), p.index)})
	}
	return quotients, nil
}

// projections returns, for each pair of prime ideals, the images of a lattice's basis, which span their space.
func (p modulus) projections(ctx context.Context, basis []exact.Number) ([][]residue, error) {
	r, err := ringOf(ctx, basis)
	if err != nil {
		return nil, err
	}
	primes, err := r.primesAbove(ctx, p)
	if err != nil {
		return nil, err
	}
	var c calculation
	var multiples []exact.Number
	for _, integer := range r.numbers(r.basis) {
		multiples = append(multiples, c.products(basis, integer)...)
	}
	s, err := spaceOf(multiples)
	if err != nil {
		return nil, err
	}
	ideal := hermite(s.vectors(multiples))
	inIdeal := func(v vector) residue {
		coefficients, _ := ideal.divide(v)
		return p.reduce(coefficients)
	}
	var projections [][]residue
	for i, prime := range primes {
		if prime.mirror < i {
			continue
		}
		smaller := s.timesPrime(&c, ideal, prime, 1)
		if prime.mirror > i {
			smaller = s.timesPrime(&c, smaller, primes[prime.mirror], 1)
		}
		dropped := p.span(mapped(smaller, inIdeal))
		images := mapped(s.vectors(basis), func(v vector) residue {
			_, rest := p.divide(inIdeal(v), dropped)
			return rest
		})
		reached := p.span(images)
		projections = append(projections, mapped(images, func(v residue) residue {
			coefficients, _ := p.divide(v, reached)
			return coefficients
		}))
	}
	return projections, c.err
}

// index reads a residue as a numeral in base p, lowest digit first.
func (p modulus) index(v residue) (index int32) {
	for _, digit := range slices.Backward(v) {
		index = index*int32(p) + int32(digit)
	}
	return index
}

func (p modulus) cayleyGraph(order int, generators []residue) (*graph.Graph, error) {
	slices.SortFunc(generators, slices.Compare)
	generators = slices.CompactFunc(generators, slices.Equal)
	if order*len(generators) > maxQuotientEdges {
		return nil, fmt.Errorf("a quotient has more than %d edges, the limit", maxQuotientEdges/2)
	}
	var edges [][2]int32
	digits := make(residue, len(generators[0]))
	for v := range order {
		for i, rest := 0, int64(v); i < len(digits); i, rest = i+1, rest/int64(p) {
			digits[i] = rest % int64(p)
		}
		for _, generator := range generators {
			edges = append(edges, [2]int32{int32(v), p.index(p.plus(digits, 1, generator))})
		}
	}
	return graph.FromEdges(order, edges)
}
