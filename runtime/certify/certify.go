// Package certify establishes the chromatic number of a graph with evidence
// that can be checked again without any search: a coloring, a proof that there
// is none with fewer colors and, for criticality, a coloring of the graph less
// each vertex. docs/verify.md describes the folder that holds them.
//
// The checks share no code with the solver, the proof optimizer or the encoder.
package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/sat"
)

// Proof says what became of the proof that fewer colors will not do.
type Proof string

// The fates of a proof.
const (
	Kept    Proof = "kept"    // checked, and in the folder
	Dropped Proof = "dropped" // checked as it was made, and not kept
	None    Proof = "none"    // never made: the lower bound is an engine's word
)

// Options say what to certify, and how.
type Options struct {
	// Search steers the engines. Its Check and WholeProof are ignored, and its
	// Map must run the tasks with RunTask.
	Search   coloring.Options
	Critical bool // also decide whether every vertex is needed
	NoProof  bool
	// Folder, if not empty, receives the certificate, in place of an earlier one.
	Folder string
}

// Certificate is what has been established about a graph.
type Certificate struct {
	Graph           *graph.Graph
	ChromaticNumber int
	Coloring        coloring.Coloring
	Proof           Proof
	Engine          coloring.Engine // that refuted one color less
	Cubes           int             // into which it split that question, or 0
	// Critical is true if the graph less any vertex has been colored with one color less.
	Critical bool
	// Spare is a vertex that can go without lowering the chromatic number, if
	// criticality was asked about and fails. Otherwise it is -1.
	Spare int

	clique    []int32
	witnesses []coloring.Coloring
}

// ErrUndecided means that the engine or the budget that was chosen gave no answer.
var ErrUndecided = errors.New("the chromatic number is undecided")

// Certify finds the chromatic number of g and checks the evidence. It is for
// the caller to compare the result with any claim.
func Certify(ctx context.Context, g *graph.Graph, o Options) (*Certificate, error) {
	var folder *draft
	if o.Folder != "" {
		var err error
		if folder, err = newDraft(o.Folder); err != nil { // before the work, not after
			return nil, err
		}
		defer folder.discard()
	}
	if err := g.Connect(ctx); err != nil {
		return nil, err
	}
	if err := checkUnitEdges(ctx, g); err != nil {
		return nil, err
	}
	c := &Certificate{Graph: g, Proof: None, Spare: -1}
	search := o.Search
	search.Check, search.WholeProof = nil, folder != nil
	if !o.NoProof {
		search.Check = Check
	}
	if err := c.decide(ctx, search, folder); err != nil {
		return nil, err
	}
	if o.Critical {
		if err := c.decideCriticality(ctx, search); err != nil {
			return nil, err
		}
	}
	if folder != nil {
		if err := folder.commit(c); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *Certificate) decide(ctx context.Context, search coloring.Options, folder *draft) error {
	refuted := -1
	proving := search.Check != nil
	if proving {
		search.Check = func(ctx context.Context, r coloring.Refutation) error {
			if r.Problem.Graph == c.Graph { // and not a side of it
				refuted, c.Proof = r.Problem.Colors, Dropped
			}
			if folder == nil || r.Partial {
				return Check(ctx, r)
			}
			c.clique, c.Proof = r.Problem.Clique, Kept
			return folder.writeProof(ctx, r)
		}
	}
	found, err := coloring.ChromaticNumber(ctx, c.Graph, search)
	switch {
	case err != nil:
		return err
	case found.Fewer.Status != sat.Unsatisfiable:
		return fmt.Errorf("%w: %d colors suffice, and %s gave no answer for %d", ErrUndecided, found.Colors, found.Fewer.Engine, found.Colors-1)
	case proving && refuted != found.Colors-1:
		return fmt.Errorf("%s gave no proof for %d colors", found.Fewer.Engine, found.Colors-1)
	case c.Proof != Kept && found.Colors > 0:
		c.clique = coloring.Clique(c.Graph, found.Colors-1)
	case found.Colors == 0 && proving: // there is nothing to prove, so nothing is missing
		c.Proof = Kept
	}
	c.ChromaticNumber, c.Coloring, c.Engine, c.Cubes = found.Colors, found.Coloring, found.Fewer.Engine, found.Fewer.Cubes
	return checkColoring(c.Graph, c.Coloring, c.ChromaticNumber, -1)
}

func (c *Certificate) decideCriticality(ctx context.Context, search coloring.Options) (err error) {
	c.witnesses, c.Spare, err = coloring.Witnesses(ctx, c.Graph, c.ChromaticNumber-1, search)
	if err != nil || c.Spare >= 0 {
		return err
	}
	for v := range c.Graph.Order() {
		if err := cmp.Or(ctx.Err(), checkColoring(c.Graph, c.witnesses[v], c.ChromaticNumber-1, v)); err != nil {
			return fmt.Errorf("the coloring without vertex %d: %w", v+1, err)
		}
	}
	c.Critical = true
	return nil
}
