package lookahead

import (
	"context"
	"math/bits"
	"math/rand/v2"
)

// Estimate returns about how many nodes a refutation would visit, or a
// coloring if it meets one. It stops counting above ceiling, or when cancelled.
//
// It walks down the tree with a random sample of at most width nodes of each
// level: Knuth's estimator in Rubinstein's form, stochastic enumeration.
func (e *Engine) Estimate(ctx context.Context, width int, ceiling float64, seed uint64) (nodes float64, coloring []int8) {
	e.recording = false
	root, ok := e.root(nil)
	if !ok {
		return 0, nil
	}
	random := rand.New(rand.NewPCG(seed, 0))
	level, share := []state{root}, 1.0 // each node of level stands for share nodes
	for len(level) > 0 && nodes <= ceiling && ctx.Err() == nil {
		var next []state
		for _, s := range level {
			nodes += share
			switch v := e.look(s); v {
			case deadEnd:
			case allColored:
				return nodes, e.coloring(s)
			default:
				for left := e.domain(s, v); left != 0; left &= left - 1 {
					if child := e.newState(); e.try(child, s, v, bits.TrailingZeros8(left)) {
						next = append(next, child)
					}
				}
			}
		}
		if level = next; len(next) > width {
			// Evenly spaced picks spread the sample over the subtrees.
			level = make([]state, width)
			offset := random.IntN(len(next))
			for i := range level {
				level[i] = next[(offset+i*len(next))/width]
			}
			share = share * float64(len(next)) / float64(width)
		}
	}
	return nodes, nil
}
