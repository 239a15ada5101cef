package lattice

// Every subgroup arises from a smaller one by adding one element, and conjugate subgroups have conjugate
// extensions. So it is enough to extend one subgroup of each class, on the group's multiplication table.

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/geom"
)

const (
	maxGroupOrder = 2048
	maxSubgroups  = 100_000
)

// Subgroup stands for a class of conjugate subgroups.
type Subgroup struct {
	Order      int
	Generators []geom.Isometry // as few as possible
}

// Subgroups returns one subgroup from each conjugacy class in the group that the
// generators generate, from the whole group down to the trivial one.
func Subgroups(ctx context.Context, generators ...geom.Isometry) ([]Subgroup, error) {
	elements, err := geom.Group(ctx, generators...)
	if err != nil {
		return nil, err
	}
	if len(elements) > maxGroupOrder {
		return nil, fmt.Errorf("the group has %d elements, and the limit is %d", len(elements), maxGroupOrder)
	}
	group, err := multiplicationTable(ctx, elements)
	if err != nil {
		return nil, err
	}
	classes, seen := [][]int{nil}, map[string]bool{group.key([]int{0}): true}
	var result []Subgroup
	for next := 0; next < len(classes); next++ {
		members := group.generate(classes[next])
		chosen := mapped(classes[next], func(i int) geom.Isometry { return elements[i] })
		result = append(result, Subgroup{len(members), chosen})
		tried := make([]bool, len(group))
		for extra := range group {
			if tried[extra] {
				continue
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for _, member := range members {
				tried[group[extra][member]] = true
			}
			larger := append(slices.Clone(classes[next]), extra)
			if generated := group.generate(larger); !seen[group.key(generated)] {
				classes = append(classes, larger)
				group.markConjugates(generated, seen)
			}
			if len(seen) > maxSubgroups {
				return nil, fmt.Errorf("the group has more than %d subgroups, the limit", maxSubgroups)
			}
		}
	}
	slices.SortStableFunc(result, func(a, b Subgroup) int { return b.Order - a.Order })
	return result, nil
}

// table holds at [a][b] the number of the element that applies b and then a. The identity is 0.
type table [][]int

// multiplicationTable multiplies maps only for the rows of a few generators, and composes the other rows.
func multiplicationTable(ctx context.Context, elements []geom.Isometry) (table, error) {
	key := func(m geom.Isometry) string {
		factor, shift, mirror := m.Parts()
		return fmt.Sprintf("%q %q %t %s", factor.Key(), shift.Key(), mirror, m.Galois())
	}
	numbers := map[string]int{}
	for i, m := range elements {
		numbers[key(m)] = i
	}
	t := make(table, len(elements))
	var known, generators []int
	for g, generator := range elements {
		if t[g] != nil {
			continue
		}
		for _, m := range elements {
			product, err := generator.After(m)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, err
			}
			t[g] = append(t[g], numbers[key(product)])
		}
		known, generators = append(known, g), append(generators, g)
		for i := 0; i < len(known); i++ {
			for _, step := range generators {
				if product := t[step][known[i]]; t[product] == nil {
					t[product] = mapped(t[known[i]], func(b int) int { return t[step][b] })
					known = append(known, product)
				}
			}
		}
	}
	return t, nil
}

func (t table) generate(generators []int) []int {
	members, present := []int{0}, make([]bool, len(t))
	present[0] = true
	for i := 0; i < len(members); i++ {
		for _, g := range generators {
			if product := t[g][members[i]]; !present[product] {
				present[product], members = true, append(members, product)
			}
		}
	}
	return members
}

func (t table) key(members []int) string {
	bits := make([]byte, len(t)/8+1)
	for _, member := range members {
		bits[member/8] |= 1 << (member % 8)
	}
	return string(bits)
}

func (t table) markConjugates(members []int, seen map[string]bool) {
	for _, row := range t {
		inverse := slices.Index(row, 0)
		seen[t.key(mapped(members, func(member int) int { return t[row[member]][inverse] }))] = true
	}
}
