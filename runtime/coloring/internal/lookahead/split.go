package lookahead

import (
	"container/heap"
	"context"
	"math/bits"
	"slices"
)

// A cube is a list of decisions, as positive DIMACS literals. The cubes of a split are the leaves of a tree in which a
// node has a child for every color of one vertex that no decided neighbor has. So anyone can see that they leave no
// case out, without repeating what probing found on the way.

type leaf struct {
	node
	cube    []int32
	freedom int
}

// frontier is a heap of the open leaves, the one with most colors left on top.
type frontier []leaf

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].freedom > f[j].freedom }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(l any)        { *f = append(*f, l.(leaf)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// Split divides some cubes until about that many are not yet refuted, unless it meets a coloring.
func (e *Engine) Split(ctx context.Context, roots [][]int32, count int) (cubes [][]int32, coloring []int8, err error) {
	e.recording = false
	var open frontier
	for _, cube := range roots {
		if n, ok := e.root(cube); ok {
			heap.Push(&open, leaf{n, cube, e.freedom(n.state)})
		} else {
			cubes = append(cubes, cube)
		}
	}
	// A small tree may close as fast as it opens, so the refuted cubes are bounded too.
	for len(open) > 0 && len(open) < count && len(cubes) < 2*count {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		parent := heap.Pop(&open).(leaf)
		parent.pressures = slices.Clone(parent.pressures) // its siblings share them
		switch v := e.look(parent.node, parent.pressures); v {
		case deadEnd:
			cubes = append(cubes, parent.cube)
		case allColored:
			return nil, e.coloring(parent.state), nil
		default:
			cubes = append(cubes, e.divide(parent, v, &open)...)
		}
	}
	for _, l := range open {
		cubes = append(cubes, l.cube)
	}
	return scrambled(cubes), nil, nil
}

// divide branches on v, and returns the children that are refuted already.
func (e *Engine) divide(parent leaf, v int, open *frontier) (refuted [][]int32) {
	colors := uint8(1<<e.colors - 1)
	for _, literal := range slices.Concat(e.units, parent.cube) {
		if u, color := e.split(int(max(literal, -literal)) - 1); literal > 0 && e.adjacency(v, u)>>(u&63)&1 != 0 {
			colors &^= 1 << color
		}
	}
	for ; colors != 0; colors &= colors - 1 {
		color := bits.TrailingZeros8(colors)
		cube := append(slices.Clip(parent.cube), int32(v*e.colors+color)+1)
		if child, ok := e.child(parent.node, v, color); ok {
			heap.Push(open, leaf{child, cube, e.freedom(child.state)})
		} else {
			refuted = append(refuted, cube)
		}
	}
	return refuted
}

// scrambled orders cubes so that the first are a fair sample, which makes estimates of the time left good and finds a
// coloring no later.
func scrambled(cubes [][]int32) [][]int32 {
	places := make([]uint32, len(cubes))
	for i := range places {
		places[i] = uint32(i)
	}
	const fibonacci = 2654435769
	slices.SortFunc(places, func(a, b uint32) int { return int((a+1)*fibonacci>>1) - int((b+1)*fibonacci>>1) })
	result := make([][]int32, len(cubes))
	for i, place := range places {
		result[i] = cubes[place]
	}
	return result
}
