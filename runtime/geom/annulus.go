package geom

import (
	"context"
	"math/bits"
)

// site is a point as the search for candidates sees it.
type site struct {
	at    [2]float64
	point int32
}

// box is a node of a k-d tree: the bounds of the sites from first to before last.
type box struct {
	low, high   [2]float64
	first, last int32
	right       int32 // the second child, or 0 in a leaf; the first child follows its parent
}

// annulusSearch walks a k-d tree against itself, and leaves out the pairs of
// boxes that are wholly nearer or farther than a unit. The tree adapts to
// clusters, and n points that fill a disc cost about n^1.5 cheap steps.
type annulusSearch struct {
	ctx       context.Context
	sites     []site
	xs, ys    []float64 // of the sites, once the tree has ordered them
	boxes     []box
	matches   matches
	candidate func(i, j int32) error
	steps     int
	err       error
}

// searchAnnulus calls candidate for each pair of sites about a unit apart. It reorders sites.
func searchAnnulus(ctx context.Context, sites []site, candidate func(i, j int32) error) error {
	if len(sites) == 0 {
		return nil
	}
	search := annulusSearch{ctx: ctx, sites: sites, candidate: candidate}
	search.build(0, int32(len(sites)))
	search.xs, search.ys = make([]float64, len(sites)), make([]float64, len(sites))
	for i := range sites {
		search.xs[i], search.ys[i] = sites[i].at[0], sites[i].at[1]
	}
	search.pair(0, 0)
	return search.err
}

func (s *annulusSearch) build(first, last int32) {
	sites := s.sites[first:last]
	b := box{low: sites[0].at, high: sites[0].at, first: first, last: last}
	for i := range sites {
		for axis, c := range sites[i].at {
			b.low[axis], b.high[axis] = min(b.low[axis], c), max(b.high[axis], c)
		}
	}
	self := len(s.boxes)
	s.boxes = append(s.boxes, b)
	if len(sites) > 1024 && s.err == nil {
		s.err = s.ctx.Err()
	}
	if len(sites) <= leafSize() || s.err != nil {
		return
	}
	axis := 0
	if b.high[1]-b.low[1] > b.high[0]-b.low[0] {
		axis = 1
	}
	middle := len(sites) / 2
	partition(sites, middle, axis)
	s.build(first, first+int32(middle))
	s.boxes[self].right = int32(len(s.boxes))
	s.build(first+int32(middle), last)
}

// partition puts the k smallest sites along an axis first, by Hoare's selection.
func partition(sites []site, k, axis int) {
	for low, high := 0, len(sites)-1; low < high; {
		// A scrambled place, since constructions come in every kind of regular order.
		pivot := sites[low+int(uint64(low+3*high)*0x9e3779b97f4a7c15>>33)%(high-low+1)].at[axis]
		i, j := low, high
		for i <= j {
			for sites[i].at[axis] < pivot {
				i++
			}
			for sites[j].at[axis] > pivot {
				j--
			}
			if i <= j {
				sites[i], sites[j] = sites[j], sites[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}

// mayMeet reports whether a site in b may be a unit from a site between low and high.
func (b *box) mayMeet(low, high *[2]float64) bool {
	left, right := b.low[0]-high[0], low[0]-b.high[0]
	below, above := b.low[1]-high[1], low[1]-b.high[1]
	farX, farY := min(left, right), min(below, above)
	nearX, nearY := max(left, right, 0), max(below, above, 0)
	return float64(farX*farX)+float64(farY*farY) >= nearestSquared &&
		float64(nearX*nearX)+float64(nearY*nearY) <= farthestSquared
}

func (s *annulusSearch) pair(i, j int32) {
	a, b := &s.boxes[i], &s.boxes[j]
	switch {
	case s.err != nil || !b.mayMeet(&a.low, &a.high):
	case a.right == 0 && b.right == 0:
		s.pairLeaves(a, b)
	case i == j:
		s.pair(i+1, i+1)
		s.pair(i+1, a.right)
		s.pair(a.right, a.right)
	case a.last-a.first >= b.last-b.first:
		s.pair(i+1, j)
		s.pair(a.right, j)
	default:
		s.pair(i, j+1)
		s.pair(i, b.right)
	}
}

func (s *annulusSearch) pairLeaves(a, b *box) {
	if s.steps++; s.steps&255 == 0 {
		s.err = s.ctx.Err()
	}
	first, second := s.leaf(a), s.leaf(b)
	for rows := s.matches.match(&first, &second); rows != 0; rows &= rows - 1 {
		i := bits.TrailingZeros32(rows)
		row := s.matches[i]
		if a == b {
			row &= 1<<i - 1
		}
		for ; row != 0 && s.err == nil; row &= row - 1 {
			u, v := int(a.first)+i, int(b.first)+bits.TrailingZeros32(row)
			if s.err = s.candidate(s.sites[u].point, s.sites[v].point); s.err == nil {
				s.err = s.ctx.Err()
			}
		}
	}
}

func (s *annulusSearch) leaf(b *box) leaf { return leaf{s.xs[b.first:b.last], s.ys[b.first:b.last]} }
