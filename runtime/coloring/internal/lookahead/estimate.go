package lookahead

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// Estimate returns about how many nodes a refutation would visit, or a
// coloring if it meets one. It stops counting above ceiling, or when cancelled.
//
// It walks down the tree with a random sample of at most width nodes of each
// level: Knuth's estimator in Rubinstein's form, stochastic enumeration.
func (e *Engine) Estimate(ctx context.Context, width int, ceiling float64, seed uint64) (nodes float64, found []int8) {
	return e.EstimateCubes(ctx, [][]int32{nil}, width, ceiling, seed)
}

// EstimateCubes is Estimate for the refutations of some cubes together.
func (e *Engine) EstimateCubes(
	ctx context.Context, cubes [][]int32, width int, ceiling float64, seed uint64,
) (nodes float64, found []int8) {
	e.recording = false
	var next []leaf
	for _, cube := range cubes {
		if root, ok := e.root(cube); ok {
			next = append(next, leaf{node: root, freedom: e.freedom(root.state)})
		}
	}
	random, share := rand.New(rand.NewPCG(seed, 0)), 1.0 // each node of a level stands for share nodes
	for len(next) > 0 && nodes <= ceiling && ctx.Err() == nil {
		level := sample(next, width, random)
		share, next = share*float64(len(next))/float64(len(level)), nil
		for _, n := range level {
			nodes += share
			switch v := e.look(n, n.pressures); v {
			case deadEnd:
			case allColored:
				return nodes, e.coloring(n.state)
			default:
				for left := e.domain(n.state, v); left != 0; left &= left - 1 {
					if child, ok := e.child(n, v, bits.TrailingZeros8(left)); ok {
						next = append(next, leaf{node: child, freedom: e.freedom(child.state)})
					}
				}
			}
		}
	}
	return nodes, nil
}

// sample picks nodes evenly from those with few colors left to those with many, which lowers the variance. Each gets
// pressures of its own.
func sample(level []leaf, width int, random *rand.Rand) []node {
	slices.SortStableFunc(level, func(a, b leaf) int { return a.freedom - b.freedom })
	picks, offset := make([]node, min(width, len(level))), random.IntN(len(level))
	for i := range picks {
		pick := level[(offset+i*len(level))/len(picks)]
		picks[i] = node{pick.state, slices.Clone(pick.pressures)}
	}
	return picks
}
