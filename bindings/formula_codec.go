package bindings

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
)

const formulaEncodingVersion = 1

// storedFormula is a Formula as it travels to a task or lies in a run folder, in JSON.
type storedFormula struct {
	Version   int `json:"version"`
	Variables int `json:"variables"`
	// Literals holds the clauses, each ended by 0, unless they are the Whole encoding of Problem.
	Literals   []cnf.Lit      `json:"literals,omitempty"`
	Whole      bool           `json:"whole,omitempty"`
	Problem    *storedProblem `json:"problem,omitempty"`
	Question   *storedProblem `json:"question,omitempty"`
	FindClique bool           `json:"find_clique,omitempty"`
}

type storedProblem struct {
	Graph     []byte       `json:"graph"`
	Colors    int          `json:"colors"`
	Clique    []int32      `json:"clique,omitempty"`
	AtMostOne bool         `json:"at_most_one,omitempty"`
	Blocked   [][][2]int32 `json:"blocked,omitempty"`
	Same      [][2]int32   `json:"same,omitempty"`
	Different [][2]int32   `json:"different,omitempty"`
	Fixed     [][2]int32   `json:"fixed,omitempty"`
}

func flatten(f *cnf.Formula) (literals []cnf.Lit) {
	for i := range f.Len() {
		literals = append(append(literals, f.Clause(i)...), 0)
	}
	return literals
}

func encodeFormula(f *formula) (_ []byte, err error) {
	stored := storedFormula{Version: formulaEncodingVersion, Variables: f.clauses.Vars(), Literals: flatten(f.clauses)}
	if f.problem != nil {
		if stored.Whole = slices.Equal(stored.Literals, flatten(f.problem.Encode())); stored.Whole {
			stored.Literals = nil
		}
		if stored.Problem, err = storeProblem(f.problem); err != nil {
			return nil, err
		}
		if stored.Question, err = storeProblem(f.asked.constraints); err != nil {
			return nil, err
		}
		stored.FindClique = f.asked.findClique
	}
	return json.Marshal(stored)
}

func storeProblem(p *coloring.Problem) (*storedProblem, error) {
	pairs := func(assignments []coloring.Assignment) (list [][2]int32) {
		for _, a := range assignments {
			list = append(list, [2]int32{a.Vertex, int32(a.Color)})
		}
		return list
	}
	_, encoded, err := kit.Encode(p.Graph)
	stored := &storedProblem{encoded, p.Colors, p.Clique, p.AtMostOne, nil, p.Same, p.Different, pairs(p.Fixed)}
	for _, pattern := range p.Blocked {
		stored.Blocked = append(stored.Blocked, pairs(pattern))
	}
	return stored, err
}

var errDamagedFormula = errors.New("the stored formula is damaged")

func decodeFormula(ctx context.Context, data []byte) (_ *formula, err error) {
	var stored storedFormula
	if json.Unmarshal(data, &stored) != nil || stored.Variables < 0 || stored.Variables > cnf.MaxVars {
		return nil, errDamagedFormula
	}
	if stored.Version != formulaEncodingVersion {
		return nil, fmt.Errorf("the stored formula has version %d, which this Spindle cannot read", stored.Version)
	}
	f, start := &formula{clauses: cnf.New(stored.Variables)}, 0
	for end, l := range stored.Literals {
		if int(l) < -stored.Variables || int(l) > stored.Variables {
			return nil, errDamagedFormula
		}
		if l == 0 {
			f.clauses.Add(stored.Literals[start:end]...)
			start = end + 1
		}
	}
	if stored.Problem == nil || stored.Question == nil {
		return f, nil
	}
	f.asked = &question{findClique: stored.FindClique}
	if f.problem, err = stored.Problem.load(ctx); err != nil {
		return nil, err
	}
	if f.asked.constraints, err = stored.Question.load(ctx); err != nil {
		return nil, err
	}
	if stored.Variables != f.problem.Graph.Order()*f.problem.Colors {
		return nil, errDamagedFormula
	}
	if stored.Whole {
		f.clauses = f.problem.Encode()
	}
	return f, nil
}

func (s *storedProblem) load(ctx context.Context) (*coloring.Problem, error) {
	assignments := func(pairs [][2]int32) (list []coloring.Assignment) {
		for _, pair := range pairs {
			list = append(list, coloring.Assignment{Vertex: pair[0], Color: int8(pair[1])})
		}
		return list
	}
	g, err := kit.Decode(ctx, "Graph", s.Graph)
	if err != nil {
		return nil, err
	}
	p := &coloring.Problem{Graph: g.(*graph.Graph), Colors: s.Colors, Clique: s.Clique, AtMostOne: s.AtMostOne,
		Same: s.Same, Different: s.Different, Fixed: assignments(s.Fixed)}
	for _, pattern := range s.Blocked {
		p.Blocked = append(p.Blocked, assignments(pattern))
	}
	return p, p.Validate()
}
