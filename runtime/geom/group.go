package geom

import (
	"context"
	"fmt"
	"slices"
)

// Group returns the elements of the group that the isometries generate, the
// identity first. It is an error if the group is infinite.
func Group(ctx context.Context, generators ...Isometry) ([]Isometry, error) {
	for _, generator := range generators {
		if _, err := generator.After(generator); err != nil { // such as a Galois map that cannot move its own factor
			return nil, err
		}
	}
	elements, known := []Isometry{{}}, map[isometryKey]bool{Isometry{}.key(): true}
	var needed []Isometry
	for _, generator := range generators {
		if known[generator.key()] {
			continue
		}
		needed = append(needed, generator)
		for i := 0; i < len(elements); i++ {
			for _, step := range needed {
				next, err := step.After(elements[i])
				if err == nil && !known[next.key()] {
					known[next.key()], elements = true, append(elements, next)
					err = next.checkOrder(ctx)
				}
				if err != nil {
					return nil, err
				}
			}
		}
	}
	return elements, nil
}

// checkOrder ends the search in an infinite group, which has an element of
// infinite order among its short products.
func (m Isometry) checkOrder(ctx context.Context) error {
	if m.Order() == 0 {
		return fmt.Errorf("the group is infinite: it holds the %.120s", m)
	}
	return ctx.Err()
}

// Order returns how often m must be applied to give the identity, or 0 if it never does.
func (m Isometry) Order() int {
	if !m.galois.IsIdentity() {
		power, count := m, 1
		for ; !power.galois.IsIdentity(); count++ {
			var err error
			if power, err = m.After(power); err != nil {
				return 0
			}
		}
		return count * power.Order()
	}
	factor, shift, mirror := m.Parts()
	if mirror {
		if glide, err := m.Apply(shift); err != nil || !glide.IsZero() {
			return 0
		}
		return 2
	}
	_, n, ok := factor.Turn()
	if !ok || n == 1 && !shift.IsZero() {
		return 0
	}
	return int(n)
}

// Closure returns the points of s, followed by their images under the group that
// the isometries generate.
func (s *Set) Closure(ctx context.Context, generators ...Isometry) (*Set, error) {
	group, err := Group(ctx, generators...)
	if err != nil {
		return nil, err
	}
	closure := s
	for batch := range slices.Chunk(group[1:], 16) { // so that a large group does not fill memory with images
		images := make([]*Set, len(batch))
		for i, m := range batch {
			if images[i], err = s.Map(ctx, m); err != nil {
				return nil, err
			}
		}
		if closure, err = closure.Union(ctx, images...); err != nil {
			return nil, err
		}
		if err := checkSize(float64(closure.Len()), closure.pointBytes(), "at least"); err != nil {
			return nil, err
		}
	}
	return closure, nil
}

// Images returns, for each point, the number of its image under m, or -1 if that is not in s.
func (s *Set) Images(ctx context.Context, m Isometry) ([]int32, error) {
	mapped, err := s.Map(ctx, m)
	if err != nil {
		return nil, err
	}
	return s.Locate(ctx, mapped)
}

// Orbits partitions the points' numbers by the group that the isometries
// generate. The set need not be closed: an orbit lists those of its points that
// are present. Each orbit is increasing, and so are their first points.
func (s *Set) Orbits(ctx context.Context, generators ...Isometry) ([][]int32, error) {
	group, err := Group(ctx, generators...)
	if err != nil {
		return nil, err
	}
	least := make([]int32, s.Len())
	for i := range least {
		least[i] = int32(i)
	}
	for _, m := range group[1:] {
		images, err := s.Images(ctx, m)
		if err != nil {
			return nil, err
		}
		for i, image := range images {
			if image >= 0 {
				least[i] = min(least[i], image)
			}
		}
	}
	var orbits [][]int32
	place := make([]int, s.Len())
	for i, first := range least {
		if int(first) == i {
			place[i], orbits = len(orbits), append(orbits, nil)
		}
		orbits[place[first]] = append(orbits[place[first]], int32(i))
	}
	return orbits, nil
}
