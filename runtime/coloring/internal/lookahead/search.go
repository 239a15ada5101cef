package lookahead

import (
	"context"
	"math"
	"math/bits"
	"slices"
)

// Engine searches one graph. It is not safe for concurrent use.
type Engine struct {
	board
	pressures
	units      []int32
	candidates []int32
	tries      []state // per candidate and color
	survivors  []state
	path       []state // per depth
	// order holds the colors of the last branching vertex, modulo MaxColors. The
	// one that removes least is first: it is the likeliest to lead to a coloring.
	order     [MaxColors]int
	recording bool
	trace     Trace
	nodes     int64
}

const (
	maxCandidates = 40
	// A branch's tree is taken to shrink with the fourth power of this plus the loss of its try.
	baseGain = 250
)

// New returns an engine for a question with 1 to MaxColors colors and at most
// MaxVertices vertices.
func New(q Question) *Engine { return newEngine(q, hasVectors) }

func newEngine(q Question, vectorize bool) *Engine {
	e := &Engine{board: newBoard(q.Neighbors, q.Colors, vectorize && len(q.Neighbors) > 0), units: q.Units}
	e.init(&e.board, q.Neighbors)
	e.candidates = make([]int32, maxCandidates)
	e.survivors = make([]state, 0, q.Colors)
	size := len(e.start)
	arena := make(state, maxCandidates*q.Colors*size)
	for i := range maxCandidates * q.Colors {
		e.tries = append(e.tries, arena[i*size:][:size])
	}
	return e
}

// Outcome is the result of a search. With neither a coloring nor a
// refutation, the search ran out of nodes or was cancelled.
type Outcome struct {
	Coloring []int8
	Refuted  bool
	Trace    Trace // of a refutation, if asked for
	Nodes    int64
}

// Search looks for a coloring that agrees with the cube's literals, visiting
// at most maxNodes nodes (0: no limit).
func (e *Engine) Search(ctx context.Context, cube []int32, maxNodes int64, record bool) Outcome {
	e.recording, e.trace, e.nodes = record, nil, 0
	if maxNodes == 0 {
		maxNodes = math.MaxInt64
	}
	outcome := Outcome{Refuted: true}
	if root, ok := e.root(cube); ok {
		outcome.Coloring, outcome.Refuted = e.descend(ctx, root, 0, maxNodes)
	}
	if outcome.Nodes = e.nodes; outcome.Refuted {
		outcome.Trace = e.trace
	}
	return outcome
}

// root returns the state in which the units and the cube hold, unless
// propagation refutes them.
func (e *Engine) root(cube []int32) (state, bool) {
	s := append(state(nil), e.start...)
	for _, literals := range [][]int32{e.units, cube} {
		for _, literal := range literals {
			variable := int(max(literal, -literal)) - 1
			for c := range e.colors {
				if (c == variable%e.colors) == (literal < 0) {
					e.remove(s, variable/e.colors, c)
				}
			}
		}
	}
	return s, e.propagate(s)
}

func (e *Engine) descend(ctx context.Context, s state, depth int, maxNodes int64) (coloring []int8, refuted bool) {
	if e.nodes >= maxNodes || e.nodes%32 == 0 && ctx.Err() != nil {
		return nil, false
	}
	v := e.look(s)
	switch v {
	case deadEnd:
		return nil, true
	case allColored:
		return e.coloring(s), false
	}
	if depth == len(e.path) {
		e.path = append(e.path, e.newState())
	}
	child := e.path[depth]
	order, count := e.order, bits.OnesCount8(e.domain(s, v))
	for _, option := range order[:count] {
		color := option % MaxColors
		e.record(stepBranch, v, color, 0)
		start := len(e.trace)
		if e.try(child, s, v, color) {
			if coloring, refuted = e.descend(ctx, child, depth+1, maxNodes); !refuted {
				return coloring, false
			}
		}
		if e.recording {
			e.trace.closeBranch(start)
		}
	}
	return nil, true
}

func (e *Engine) record(kind, v, color, argument int) {
	if e.recording {
		e.trace = e.trace.with(kind, v*e.colors+color, argument)
	}
}

func (e *Engine) coloring(s state) []int8 {
	coloring := make([]int8, len(e.neighbors))
	for v := range coloring {
		coloring[v] = int8(bits.TrailingZeros8(e.domain(s, v)))
	}
	return coloring
}

// What look returns in place of a vertex.
const (
	deadEnd    = -1
	allColored = -2
)

// look narrows s by probing and returns the vertex to branch on. One pass over
// the candidates is cheaper overall than probing until nothing changes.
func (e *Engine) look(s state) int {
	e.nodes++
	for {
		e.follow(&e.board, s)
		candidates := e.best(e.candidates)
		if len(candidates) == 0 {
			return allColored
		}
		for i, v := range candidates {
			if !e.probe(s, int(v), e.tries[i*e.colors:]) {
				return deadEnd
			}
		}
		if v, ok := e.choose(s, candidates); ok {
			return v
		}
	}
}

// probe tries each color of v, leaving the results in tries, and narrows s to
// what the surviving tries leave. It returns false on a conflict.
func (e *Engine) probe(s state, v int, tries []state) bool {
	domain := e.domain(s, v)
	if domain&(domain-1) == 0 {
		return true
	}
	survivors := e.survivors
	for left := domain; left != 0; left &= left - 1 {
		color := bits.TrailingZeros8(left)
		if e.try(tries[color], s, v, color) {
			survivors = append(survivors, tries[color])
		} else {
			e.record(stepFailed, v, color, 0)
			e.remove(s, v, color)
		}
	}
	switch {
	case len(survivors) == 0:
		return false
	case len(survivors) == 1:
		copy(s, survivors[0])
		return true
	case !e.covered(s, survivors):
		e.dropCommon(s, v, survivors)
		return e.propagate(s)
	}
	return true
}

func (e *Engine) dropCommon(s state, v int, survivors []state) {
	for color := range e.colors {
		for word := range e.words {
			i := color*e.words + word
			lost := lostByAll(s[i], survivors, i)
			s[i] &^= lost
			for ; e.recording && lost != 0; lost &= lost - 1 {
				e.record(stepCommon, 64*word+bits.TrailingZeros64(lost), color, v)
			}
		}
	}
}

// choose returns the open candidate whose branches promise the smallest trees.
func (e *Engine) choose(s state, candidates []int32) (best int, ok bool) {
	least := math.Inf(1)
	for i, v := range candidates {
		domain := e.domain(s, int(v))
		if domain&(domain-1) == 0 {
			continue
		}
		var order [MaxColors]int
		cost, count := 0.0, 0
		for ; domain != 0 && cost < least; domain, count = domain&(domain-1), count+1 {
			color := bits.TrailingZeros8(domain)
			loss := e.loss(s, e.tries[i*e.colors+color], e.weights)
			order[count] = loss*MaxColors + color
			gain := float64(baseGain + loss)
			cost += 1 / (gain * gain * gain * gain)
		}
		if cost < least {
			best, least, ok, e.order = int(v), cost, true, order
			slices.Sort(e.order[:count])
		}
	}
	return best, ok
}
