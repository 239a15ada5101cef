package lookahead

import (
	"container/heap"
	"context"
	"math/bits"
	"slices"
)

// Split is the top of a search tree. Its open leaves are the cubes: a coloring
// exists if and only if one agrees with a cube.
type Split struct {
	Cubes    [][]int32 // DIMACS literals
	Coloring []int8    // if the splitting met one; there are no cubes then
	root     *splitNode
}

type splitNode struct {
	variable int // made true by the parent's branch
	steps    Trace
	children []*splitNode

	// While the node is open:
	state           state
	literals        []int32
	freedom, number int
}

// frontier is a heap of the open nodes, the one with most colors left on top.
type frontier []*splitNode

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].freedom > f[j].freedom }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(node any)     { *f = append(*f, node.(*splitNode)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// Split divides the question into about that many cubes.
func (e *Engine) Split(ctx context.Context, count int) (*Split, error) {
	split := &Split{root: &splitNode{}}
	var open frontier
	if s, ok := e.root(nil); ok {
		split.root.state, open = s, frontier{split.root}
	}
	// A small tree may close as fast as it opens, so the work is bounded too.
	for visits := 0; len(open) > 0 && len(open) < count && visits < 4*count; visits++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if coloring := e.expand(heap.Pop(&open).(*splitNode), &open); coloring != nil {
			return &Split{Coloring: coloring}, nil
		}
	}
	// In a scrambled order the first cubes are a fair sample, which makes
	// estimates of the time left good and finds a coloring no later.
	for i, node := range open {
		node.number = int(uint32(i+1) * 2654435769 >> 1) // Fibonacci hashing
	}
	slices.SortStableFunc(open, func(a, b *splitNode) int { return a.number - b.number })
	for i, node := range open {
		node.number = i
		split.Cubes = append(split.Cubes, node.literals)
	}
	return split, nil
}

func (e *Engine) expand(node *splitNode, open *frontier) (coloring []int8) {
	s, literals := node.state, slices.Clip(node.literals)
	e.recording, e.trace = true, nil
	v := e.look(s)
	node.steps, node.state, node.literals = e.trace, nil, nil
	switch v {
	case deadEnd:
		return nil
	case allColored:
		return e.coloring(s)
	}
	for at := 0; at < len(node.steps); at += 2 {
		literals = append(literals, -int32(node.steps[at]>>kindBits)-1)
	}
	for left := e.domain(s, v); left != 0; left &= left - 1 {
		color := bits.TrailingZeros8(left)
		child := &splitNode{variable: v*e.colors + color}
		node.children = append(node.children, child)
		if next := e.newState(); e.try(next, s, v, color) {
			child.state, child.freedom = next, e.freedom(next)
			child.literals = append(slices.Clip(literals), int32(child.variable)+1)
			heap.Push(open, child)
		}
	}
	return nil
}

// Join returns the refutation of the whole, given that of each cube.
func (s *Split) Join(traces []Trace) Trace {
	return s.root.flatten(nil, func(cube int) Trace { return traces[cube] })
}

// Cover returns a trace showing that the cubes leave no case out.
func (s *Split) Cover() Trace {
	return s.root.flatten(nil, func(cube int) Trace { return Trace{}.with(stepCube, 0, cube) })
}

func (n *splitNode) flatten(trace Trace, leaf func(cube int) Trace) Trace {
	if n.state != nil {
		return append(trace, leaf(n.number)...)
	}
	trace = append(trace, n.steps...)
	for _, child := range n.children {
		trace = trace.with(stepBranch, child.variable, 0)
		start := len(trace)
		trace = child.flatten(trace, leaf)
		trace.closeBranch(start)
	}
	return trace
}
