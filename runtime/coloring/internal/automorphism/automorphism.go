// Package automorphism finds symmetries of a graph: permutations of its vertices that keep its edges.
//
// The method is individualization and refinement, as in Brendan McKay's nauty. Vertices get labels that any symmetry
// must keep, each a hash of the neighbors' labels. To map u to v, both get one new label in two copies of the
// labelling, which are refined again, and so on until the labels name a permutation. The work is bounded, so some
// symmetries may be missed. Each that is returned has been checked against the edges.
package automorphism

import "slices"

const (
	maxGroup = 128
	maxWork  = 20_000_000 // visits of edges
	// baseLength is how many vertices of high degree are moved, each with the earlier ones fixed.
	baseLength = 3
)

type finder struct {
	neighbors [][]int32
	work      int
}

// Find returns at most 128 symmetries, the identity first. Where the whole group is that small and the work suffices,
// it is what is returned. The lists of neighbors must be sorted.
func Find(neighbors [][]int32) [][]int32 {
	f := &finder{neighbors: neighbors}
	labels, identity := f.refine(make([]uint64, len(neighbors))), make([]int32, len(neighbors))
	for v := range identity {
		identity[v] = int32(v)
	}
	group := [][]int32{identity}
	var generators [][]int32
	for range baseLength {
		u := f.ambiguous(labels)
		if u < 0 {
			break
		}
		fixed := f.single(labels, u)
		for v := 0; v < len(labels) && len(group) < maxGroup && f.work < maxWork; v++ {
			if v == u || labels[v] != labels[u] {
				continue
			}
			found := f.match(fixed, f.single(labels, v))
			if found != nil && !contains(group, found) {
				generators = append(generators, found)
				group = closure(group, generators)
			}
		}
		labels = fixed
	}
	return group
}

// Powers returns the group that one symmetry generates, or its first 128 members.
func Powers(symmetry []int32) [][]int32 { return closure([][]int32{symmetry}, [][]int32{symmetry}) }

func contains(group [][]int32, member []int32) bool {
	return slices.ContainsFunc(group, func(other []int32) bool { return slices.Equal(other, member) })
}

func closure(group, generators [][]int32) [][]int32 {
	for i := 0; i < len(group); i++ {
		for _, generator := range generators {
			product := make([]int32, len(generator))
			for v, image := range group[i] {
				product[v] = generator[image]
			}
			if len(group) < maxGroup && !contains(group, product) {
				group = append(group, product)
			}
		}
	}
	return group
}

func mix(x uint64) uint64 {
	x = (x + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
	return (x ^ x>>29) * 0x94d049bb133111eb
}

func sorted(labels []uint64) []uint64 { return slices.Sorted(slices.Values(labels)) }

// refine relabels until that tells no more vertices apart.
func (f *finder) refine(labels []uint64) []uint64 {
	for classes := 0; f.work < maxWork; {
		next := make([]uint64, len(labels))
		for v, around := range f.neighbors {
			for _, u := range around {
				next[v] += mix(labels[u])
			}
			next[v] = mix(next[v] ^ labels[v])
			f.work += len(around) + 16 // for the sorting
		}
		before := classes
		labels, classes = next, len(slices.Compact(sorted(next)))
		if classes <= before {
			break
		}
	}
	return labels
}

// single gives v a label of its own, and refines.
func (f *finder) single(labels []uint64, v int) []uint64 {
	labels = slices.Clone(labels)
	labels[v] = mix(labels[v] + 1)
	return f.refine(labels)
}

// ambiguous returns a vertex of highest degree among those that share their label, or -1.
func (f *finder) ambiguous(labels []uint64) int {
	seen, best := make(map[uint64]bool, len(labels)), -1
	for v, label := range labels {
		if seen[label] && (best < 0 || len(f.neighbors[v]) > len(f.neighbors[best])) {
			best = v
		}
		seen[label] = true
	}
	return best
}

// match returns a symmetry that takes one labelling to the other, or nil.
func (f *finder) match(from, to []uint64) []int32 {
	if f.work >= maxWork || !slices.Equal(sorted(from), sorted(to)) {
		return nil
	}
	u := f.ambiguous(from)
	if u < 0 {
		return f.permutation(from, to)
	}
	fixed := f.single(from, u)
	for v, label := range to {
		if label != from[u] {
			continue
		}
		if found := f.match(fixed, f.single(to, v)); found != nil {
			return found
		}
	}
	return nil
}

func (f *finder) permutation(from, to []uint64) []int32 {
	owners, images := make(map[uint64]int32, len(to)), make([]int32, len(from))
	for v, label := range to {
		owners[label] = int32(v)
	}
	for v, label := range from {
		images[v] = owners[label]
	}
	for v, around := range f.neighbors {
		for _, u := range around {
			if _, kept := slices.BinarySearch(f.neighbors[images[v]], images[u]); !kept {
				return nil
			}
		}
	}
	return images
}
