package lattice

// Modulo a prime p a lattice is a vector space. A linear map from there onto a space of p^m elements
// colors the lattice with p^m colors, properly if it sends no unit vector to 0. Sergi Galán
// pointed out the 42 such 4-colorings of the heptagon lattice.
//
// The search gives a value to one basis vector after another. The basis is taken from the unit vectors, in
// an order that puts many others in the span early, since each of those forbids one value. A basis vector
// gets a value in the span of those before or the next new direction, so no renaming is met twice.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
)

const (
	maxLinearColors = 64
	maxLinearWork   = 1 << 30
	maxColorEntries = 1 << 24
)

// LinearColorings returns the colorings of the points that are linear modulo a prime on the lattice that the
// steps span, and give two points different colors if they are one step apart. Colors is a power of that
// prime. No two results differ only by renaming, and at most limit are returned, if that is positive.
// Each coset is colored on its own, so an edge between two cosets may have equal colors.
func LinearColorings(ctx context.Context, points, steps *geom.Set, colors, limit int) ([][]int32, error) {
	prime, ok := primeUnder(colors)
	if !ok {
		return nil, fmt.Errorf("the colors must be a prime power up to %d, not %d", maxLinearColors, colors)
	}
	l, err := prime.reduceLattice(points, steps)
	if err != nil || slices.ContainsFunc(l.steps, residue.isZero) {
		return nil, err
	}
	search := newLinearSearch(ctx, prime, colors, len(l.basis))
	search.limit, search.points = limit, l.points
	search.chooseBasis(l.steps)
	err = search.assign(0, 1)
	return search.found, err
}

// reducedLattice has steps and points in a basis of the steps' lattice, modulo a prime.
type reducedLattice struct {
	basis         []exact.Number
	steps, points []residue
}

func (p modulus) reduceLattice(points, steps *geom.Set) (reducedLattice, error) {
	numbers, vectors := pointsOf(points), pointsOf(steps)
	s, err := spaceOf(numbers, vectors)
	if err != nil {
		return reducedLattice{}, err
	}
	basis := hermite(s.vectors(vectors))
	coordinates := func(x exact.Number) residue {
		coefficients, _ := basis.divide(s.vector(x))
		return p.reduce(coefficients)
	}
	return reducedLattice{s.numbers(basis), mapped(vectors, coordinates), mapped(numbers, coordinates)}, nil
}

// primeUnder returns the prime of which colors is a power.
func primeUnder(colors int) (prime modulus, ok bool) {
	if colors < 2 || colors > maxLinearColors {
		return 0, false
	}
	p := 2
	for colors%p != 0 {
		p++
	}
	for colors%p == 0 {
		colors /= p
	}
	return modulus(p), colors == 1
}

type linearSearch struct {
	ctx           context.Context
	prime         modulus
	colors, limit int
	sum, multiple [][]int32   // of colors, whose digits in base prime are their coordinates
	forbidden     [][]residue // for each basis vector, the combinations of those before that it must differ from
	points        []residue
	values        []int32
	found         [][]int32
	work          int
}

func newLinearSearch(ctx context.Context, prime modulus, colors, rank int) *linearSearch {
	s := &linearSearch{ctx: ctx, prime: prime, colors: colors, values: make([]int32, rank)}
	p := int(prime)
	for a := range colors {
		s.sum, s.multiple = append(s.sum, make([]int32, colors)), append(s.multiple, make([]int32, p))
		for b := range colors {
			for digit := 1; digit < colors; digit *= p {
				s.sum[a][b] += int32((a/digit + b/digit) % p * digit)
			}
		}
		for times := 1; times < p; times++ {
			s.multiple[a][times] = s.sum[a][s.multiple[a][times-1]]
		}
	}
	return s
}

// chooseBasis rewrites the steps and the points in a basis of steps.
func (s *linearSearch) chooseBasis(steps []residue) {
	p, rows := s.prime, slices.Concat(steps, s.points)
	for level := range s.values {
		// Steps that are parallel modulo the span so far enter it together.
		classes, best := map[string][]residue{}, ""
		for _, step := range steps {
			if rest := step[level:]; !rest.isZero() {
				key := fmt.Sprint(p.scaled(rest, p.inverse(rest[rest.pivot()])))
				if classes[key] = append(classes[key], step); len(classes[key]) > len(classes[best]) {
					best = key
				}
			}
		}
		p.exchange(rows, slices.Clone(classes[best][0]), level)
		forbidden := mapped(classes[best], func(step residue) residue {
			return p.scaled(step[:level], -p.inverse(step[level]))
		})
		slices.SortFunc(forbidden, slices.Compare)
		s.forbidden = append(s.forbidden, slices.CompactFunc(forbidden, slices.Equal))
	}
}

// exchange makes step the basis vector at level.
func (p modulus) exchange(rows []residue, step residue, level int) {
	column := level + step[level:].pivot()
	inverse := p.inverse(step[column])
	for _, row := range rows {
		times := row[column] * inverse % int64(p)
		copy(row, p.plus(row, -times, step))
		row[column] = row[level]
		row[level] = times
	}
}

func (s *linearSearch) color(v residue) (color int32) {
	for i, times := range v {
		color = s.sum[color][s.multiple[s.values[i]][times]]
	}
	return color
}

// assign gives values to the basis vectors from level on. Those before span the colors below spanned.
func (s *linearSearch) assign(level, spanned int) error {
	if level == len(s.values) {
		if (len(s.found)+1)*max(len(s.points), 16) > maxColorEntries {
			return errors.New("there are too many linear colorings to list: give a limit")
		}
		s.found = append(s.found, mapped(s.points, s.color))
		return s.ctx.Err()
	}
	var taken uint64
	for _, combination := range s.forbidden[level] {
		taken |= 1 << s.color(combination)
	}
	before := s.work
	if s.work += (level + 1) * len(s.forbidden[level]); s.work > maxLinearWork {
		return fmt.Errorf("the search for linear colorings takes more than %d steps, the limit", maxLinearWork)
	}
	if s.work>>16 != before>>16 && s.ctx.Err() != nil {
		return s.ctx.Err()
	}
	for value := range min(spanned+1, s.colors) {
		if taken>>value&1 == 1 || s.limit > 0 && len(s.found) == s.limit {
			continue
		}
		next := spanned
		if s.values[level] = int32(value); value == spanned {
			next *= int(s.prime)
		}
		if err := s.assign(level+1, next); err != nil {
			return err
		}
	}
	return nil
}
