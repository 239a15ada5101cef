package coloring

import (
	"context"
	"errors"
	"fmt"

	"github.com/spindle-udg/spindle/runtime/coloring/internal/lookahead"
	"github.com/spindle-udg/spindle/runtime/sat"
)

// Sizes of lookahead's trees, in nodes.
const (
	nodesPerCube   = 3000
	maxCubes       = 1 << 14
	usualCubes     = 4096    // more only where each would exceed maxCubeNodes
	maxCubeNodes   = 100_000 // a cube's trace is held in memory
	wholeProofTree = 600_000 // above it, a whole proof takes gigabytes
	hopelessTree   = 1e13
	estimateWidth  = 64
)

func (s *solving) suitsLookahead() bool {
	return s.direct() && s.Colors <= lookahead.MaxColors && s.Graph.Order() <= lookahead.MaxVertices
}

func (p *Problem) question() lookahead.Question {
	q := lookahead.Question{Neighbors: adjacency(p.Graph), Colors: p.Colors}
	// The units are those of Encode, in its order.
	for i, a := range p.demands() {
		for color := range p.Colors {
			if unit := int32(p.Variable(a.Vertex, color)); color == int(a.Color) {
				q.Units = append(q.Units, unit)
			} else if i >= len(p.Clique) {
				q.Units = append(q.Units, -unit)
			}
		}
	}
	return q
}

func (s *solving) engine() *lookahead.Engine {
	if s.lookahead == nil {
		s.lookahead = lookahead.New(s.question())
	}
	return s.lookahead
}

func (s *solving) askLookahead(ctx context.Context) (Answer, error) {
	if s.Budget != 0 {
		return s.dive(ctx, s.Budget)
	}
	if answer, err := s.dive(ctx, diveNodes); err != nil || answer.Status != sat.Unknown {
		return answer, err
	}
	tree, found := s.estimate(ctx)
	if found != nil {
		return Answer{Status: sat.Satisfiable, Coloring: found, Engine: Lookahead}, nil
	}
	return s.conquer(ctx, tree)
}

func (s *solving) estimate(ctx context.Context) (nodes float64, found Coloring) {
	nodes, found = s.engine().Estimate(ctx, estimateWidth, hopelessTree, s.Seed)
	return nodes, found
}

// dive searches the whole tree in one piece, up to that many nodes.
func (s *solving) dive(ctx context.Context, nodes int64) (Answer, error) {
	outcome := s.engine().Search(ctx, nil, nodes, s.Check != nil)
	switch {
	case outcome.Coloring != nil:
		return Answer{Status: sat.Satisfiable, Coloring: outcome.Coloring, Engine: Lookahead}, nil
	case !outcome.Refuted:
		return Answer{Engine: Lookahead}, nil
	}
	return Answer{Status: sat.Unsatisfiable, Engine: Lookahead}, s.checkTrace(ctx, outcome.Trace, nil)
}

// checkTrace checks a refutation of the whole problem or, given cubes, of what they leave out.
func (s *solving) checkTrace(ctx context.Context, trace lookahead.Trace, cubes [][]int32) error {
	if s.Check == nil {
		return nil
	}
	refutation := Refutation{Problem: s.Problem, Partial: len(cubes) > 0, Replay: func(out Lemmas) error {
		return lookahead.NewProver(s.question()).Prove(ctx, trace, nil, cubes, out)
	}}
	for _, cube := range cubes {
		negation := make([]int32, len(cube))
		for i, literal := range cube {
			negation[i] = -literal
		}
		refutation.Extra = append(refutation.Extra, negation)
	}
	return s.Check(ctx, refutation)
}

// conquer splits a tree of about that many nodes into cubes and solves them as tasks.
func (s *solving) conquer(ctx context.Context, tree float64) (Answer, error) {
	count := max(min(tree/nodesPerCube, usualCubes), min(tree/maxCubeNodes, maxCubes), 2)
	split, err := s.engine().Split(ctx, int(count))
	if err != nil {
		return Answer{}, err
	}
	if split.Coloring != nil {
		return Answer{Status: sat.Satisfiable, Coloring: split.Coloring, Engine: Lookahead}, nil
	}
	job := newJob(s.Problem, solveCube)
	switch {
	case s.Check != nil && s.WholeProof && tree <= wholeProofTree:
		job.Work = traceCube
	case s.Check != nil:
		job.Work = proveCube
	}
	tasks := make([]task, len(split.Cubes))
	for i, cube := range split.Cubes {
		tasks[i].Cube = cube
	}
	answer := Answer{Status: sat.Unsatisfiable, Engine: Lookahead, Cubes: len(tasks)}
	traces, finished := make([]lookahead.Trace, len(tasks)), 0
	decisive, err := s.runTasks(ctx, job, tasks, func(index int, r result) bool {
		traces[index] = r.Trace
		finished++
		s.report(fmt.Sprintf("%d colors: cubes", s.Colors), finished, len(tasks))
		return !r.Refuted
	})
	switch {
	case err != nil:
		return Answer{}, err
	case decisive != nil && len(decisive.Colorings) != 1:
		return Answer{}, errors.New("a cube came back without an answer")
	case decisive != nil:
		answer.Status, answer.Coloring = sat.Satisfiable, fromBytes(decisive.Colorings[0])
		return answer, nil
	case job.Work == traceCube:
		return answer, s.checkTrace(ctx, split.Join(traces), nil)
	}
	return answer, s.checkTrace(ctx, split.Cover(), split.Cubes)
}

func (p *Problem) searchCube(ctx context.Context, work work, cube []int32, check Checker) (result, error) {
	outcome := lookahead.New(p.question()).Search(ctx, cube, 0, work != solveCube)
	switch {
	case outcome.Coloring != nil:
		return result{Colorings: [][]byte{toBytes(outcome.Coloring)}}, nil
	case !outcome.Refuted:
		return result{}, ctx.Err()
	case work != proveCube:
		return result{Refuted: true, Trace: outcome.Trace}, nil
	}
	refutation := Refutation{Problem: p, Partial: true, Replay: func(out Lemmas) error {
		return lookahead.NewProver(p.question()).Prove(ctx, outcome.Trace, cube, nil, out)
	}}
	for i := range cube {
		refutation.Extra = append(refutation.Extra, cube[i:i+1])
	}
	err := check(ctx, refutation)
	return result{Refuted: err == nil}, err
}
