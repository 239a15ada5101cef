package lookahead

import "slices"

// Trace is a refutation: a list of steps, each taking one color from one
// vertex, after which unit propagation finds a conflict. A step is two words,
// the variable (from 0) shifted past its kind, and an argument; a branch is
// followed by its own trace.
type Trace []uint32

// The kinds of step say why the variable cannot be true.
const (
	stepFailed = iota // propagation finds a conflict
	stepCommon        // every color of the vertex in the argument then fails
	stepBranch        // the trace in the next so many words refutes it

	kindBits = 2
	kindMask = 1<<kindBits - 1
)

func (t Trace) with(kind, variable, argument int) Trace {
	if len(t) == cap(t) { // append grows a long slice in small steps, each a copy
		t = slices.Grow(t, len(t))
	}
	return append(t, uint32(variable<<kindBits|kind), uint32(argument))
}

// closeBranch ends the branch whose own trace began at start.
func (t Trace) closeBranch(start int) { t[start-1] = uint32(len(t) - start) }
