package geom

// The squared distance of a candidate is within ringHalfWidth of ringMiddle.
const (
	ringMiddle    = (farthestSquared + nearestSquared) / 2
	ringHalfWidth = (farthestSquared - nearestSquared) / 2
)

// maxLeaf is the number of sites that four vector registers hold.
const maxLeaf = 32

// leaf holds the coordinates of at most maxLeaf sites.
type leaf struct{ xs, ys []float64 }

// matches has bit j of entry i set if site i of one leaf is about a unit from site j of another.
type matches [maxLeaf]uint32

// leafSize balances the walk through the tree against the cost of matching two leaves.
func leafSize() int {
	if hasVectors {
		return maxLeaf
	}
	return 12
}

// match fills in an entry for each site of a, and returns the bits of those that are not 0.
func (m *matches) match(a, b *leaf) (rows uint32) {
	if hasVectors {
		return matchVectors(m, a, b, ringMiddle, ringHalfWidth*ringHalfWidth)
	}
	return m.matchPortably(a, b)
}

func (m *matches) matchPortably(a, b *leaf) (rows uint32) {
	xs, ys := b.xs, b.ys[:len(b.xs)]
	for i, x := range a.xs {
		y := a.ys[i]
		m[i] = 0
		for j := range xs {
			// One test that is nearly always false, where two comparisons would each be a coin toss.
			dx, dy := xs[j]-x, ys[j]-y
			if off := float64(dx*dx) + float64(dy*dy) - ringMiddle; off*off <= ringHalfWidth*ringHalfWidth {
				m[i] |= 1 << j
				rows |= 1 << i
			}
		}
	}
	return rows
}
