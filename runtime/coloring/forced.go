package coloring

// Forced pairs are found by elimination. Every coloring shows some pairs alike
// and the others different, and swapping the colors of Kempe chains turns one
// coloring into thousands at almost no cost. The solver is asked only about the
// pairs that are left, and about all partners of a vertex at once. Each "no"
// becomes clauses, which shorten the later proofs.

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/sat"
)

// MaxForcedVertices bounds the vertices whose pairs ForcedPairs studies.
const MaxForcedVertices = 20_000

// idleSwaps is how many Kempe swaps in a row may show nothing new before the solver is asked again.
const idleSwaps = 300

// ErrNoColoring says that a question about all colorings has none to speak of.
var ErrNoColoring = errors.New("there is no coloring, so every pair is forced")

// ForcedPairs returns, sorted, the pairs among some vertices that are alike in every
// coloring, and those that always differ although they are not adjacent.
// That a pair is forced rests on the solver, without a checked proof.
func (p *Problem) ForcedPairs(ctx context.Context, among []int32) (same, different [][2]int32, err error) {
	among = slices.Compact(slices.Sorted(slices.Values(among)))
	if len(among) > MaxForcedVertices {
		return nil, nil, fmt.Errorf("the pairs of %d vertices are too many: the limit is %d vertices",
			len(among), MaxForcedVertices)
	}
	s := newPairSearch(p, among)
	switch s.solver.Solve(ctx, nil, 0) {
	case sat.Unsatisfiable:
		return nil, nil, ErrNoColoring
	case sat.Unknown:
		return nil, nil, sat.GaveUp(ctx)
	}
	s.wander(ctx, p.Decode(s.solver.Model()))
	for i := range among {
		for color := range p.Colors {
			for _, r := range []relation{alike, apart} {
				if err := s.settle(ctx, i, color, r); err != nil {
					return nil, nil, err
				}
			}
		}
	}
	for i, u := range among {
		for _, v := range s.neverSeen(i, apart) {
			same = append(same, [2]int32{u, v})
		}
		for _, v := range s.neverSeen(i, alike) {
			different = append(different, [2]int32{u, v})
		}
	}
	return same, different, nil
}

// relation is how a coloring treats a pair.
type relation int

const (
	alike relation = iota
	apart
)

// vertexBits has a bit for each place in among.
type vertexBits []uint64

func (b vertexBits) has(i int) bool { return b[i/64]>>(i%64)&1 != 0 }
func (b vertexBits) flip(i int)     { b[i/64] ^= 1 << (i % 64) }

type pairSearch struct {
	*Problem
	among       []int32
	place       []int           // by vertex: its place in among, or -1
	seen        [2][]vertexBits // by relation and place; a pair may be marked in either of its rows
	constrained []bool          // by vertex: a swap that moves it must be checked
	solver      *sat.Solver
	lastSwitch  cnf.Lit // the variables past the encoding each switch on one question
	random      *rand.Rand
}

func newPairSearch(p *Problem, among []int32) *pairSearch {
	n := p.Graph.Order()
	s := &pairSearch{
		Problem: p, among: among, place: slices.Repeat([]int{-1}, n), constrained: make([]bool, n),
		solver: sat.New(sat.Options{}), lastSwitch: cnf.Lit(n * p.Colors), random: rand.New(rand.NewPCG(0, 0)),
	}
	s.solver.AddFormula(p.Encode())
	for own, v := range p.Clique { // the encoding would let these have further colors
		for color := range p.Colors {
			if color != own {
				s.solver.AddClause(-p.Variable(v, color))
			}
		}
	}
	if !p.namesColors() { // then renaming the colors repairs the clique, and changes no pair
		free := *p
		free.Clique, s.Problem = nil, &free
	}
	for _, v := range s.Constrained() {
		s.constrained[v] = true
	}
	for i, v := range among {
		s.place[v] = i
	}
	s.seen = [2][]vertexBits{s.newRows(len(among)), s.newRows(len(among))}
	return s
}

func (s *pairSearch) newRows(count int) []vertexBits {
	rows := make([]vertexBits, count)
	for i := range rows {
		rows[i] = make(vertexBits, (len(s.among)+63)/64)
	}
	return rows
}

// neverSeen lists the later vertices that no coloring so far has put in a relation with the one at place i.
func (s *pairSearch) neverSeen(i int, r relation) (partners []int32) {
	for j := i + 1; j < len(s.among); j++ {
		if s.seen[r][i].has(j) || s.seen[r][j].has(i) {
			continue
		}
		if !s.Graph.Adjacent(int(s.among[i]), int(s.among[j])) {
			partners = append(partners, s.among[j])
		}
	}
	return partners
}

// settle finds every partner that can be in a relation with the vertex at place i while that has the color.
func (s *pairSearch) settle(ctx context.Context, i, color int, r relation) error {
	hasColor := s.Variable(s.among[i], color)
	for {
		var wanted []cnf.Lit
		for _, v := range s.neverSeen(i, r) {
			if r == alike {
				wanted = append(wanted, s.Variable(v, color))
			} else {
				wanted = append(wanted, -s.Variable(v, color))
			}
		}
		if len(wanted) == 0 {
			return ctx.Err()
		}
		s.lastSwitch++
		s.solver.AddClause(append(wanted, -s.lastSwitch)...)
		switch s.solver.Solve(ctx, []cnf.Lit{hasColor, s.lastSwitch}, 0) {
		case sat.Unknown:
			return sat.GaveUp(ctx)
		case sat.Unsatisfiable:
			s.solver.AddClause(-s.lastSwitch)
			for _, l := range wanted {
				s.solver.AddClause(-hasColor, -l)
			}
			return nil
		}
		// A model may give a vertex several colors. The one that was asked about must win.
		colors := s.Decode(s.solver.Model())
		for v := range colors {
			if s.solver.Value(s.Variable(int32(v), color)) {
				colors[v] = int8(color)
			}
		}
		s.solver.AddClause(-s.lastSwitch)
		s.wander(ctx, colors)
	}
}

// wander notes the pairs of a coloring, and of those that random Kempe swaps reach from it.
func (s *pairSearch) wander(ctx context.Context, colors Coloring) {
	classes := s.newRows(s.Colors)
	for i, v := range s.among {
		classes[colors[v]].flip(i)
	}
	for i, v := range s.among {
		s.note(i, classes[colors[v]])
	}
	var chain []int32
	for idle := 0; idle < idleSwaps && len(colors) > 0 && s.Colors > 1 && ctx.Err() == nil; idle++ {
		start := s.random.IntN(len(colors))
		a := colors[start]
		b := int8((int(a) + 1 + s.random.IntN(s.Colors-1)) % s.Colors)
		chain = s.swap(colors, append(chain[:0], int32(start)), a, b)
		for _, v := range chain {
			if i := s.place[v]; i >= 0 {
				classes[a].flip(i)
				classes[b].flip(i)
			}
		}
		for _, v := range chain {
			if s.place[v] < 0 {
				continue
			}
			if news := s.note(s.place[v], classes[colors[v]]); news {
				idle = 0
			}
		}
	}
}

// swap exchanges the colors a and b along the Kempe chain that begins with the given vertex, of color a.
// It returns the chain, or nothing if a constraint forbids the swap.
func (s *pairSearch) swap(colors Coloring, chain []int32, a, b int8) []int32 {
	colors[chain[0]] = b
	for next := 0; next < len(chain); next++ {
		v := chain[next]
		for _, w := range s.Graph.Neighbors(int(v)) {
			if colors[w] == colors[v] {
				colors[w], chain = a^b^colors[w], append(chain, w)
			}
		}
	}
	if slices.ContainsFunc(chain, func(v int32) bool { return s.constrained[v] }) && s.admits(colors) != nil {
		for _, v := range chain {
			colors[v] ^= a ^ b
		}
		return chain[:0]
	}
	return chain
}

// note marks the vertex at place i as alike with its color class and apart from the rest, and reports any news.
func (s *pairSearch) note(i int, class vertexBits) bool {
	var news uint64
	together, separate := s.seen[alike][i], s.seen[apart][i]
	for w, members := range class {
		news |= members&^together[w] | ^members&^separate[w]
		together[w] |= members
		separate[w] |= ^members
	}
	return news != 0
}
