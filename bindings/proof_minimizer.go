package bindings

import (
	"errors"
	"fmt"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/sat"
	"github.com/spindle-udg/spindle/runtime/sat/mus"
)

// clauseMinimizer is the Lua type Minimizer, which changes as it works and so has no codec.
type clauseMinimizer struct {
	*mus.Minimizer
	formula *formula
}

const exampleMinimizer = "local M = proof.minimizer(sat.formula{{1}, {-1}, {2}})\n"

func init() {
	kit.RegisterType(kit.Type[*clauseMinimizer]{
		Name: "Minimizer",
		Doc:  "An unsatisfiable subset of a formula's clauses that shrinks on request. It cannot be passed to a task.",
		String: func(m *clauseMinimizer) string {
			return fmt.Sprintf("minimizer with %d clauses left", len(m.Kept()))
		},
	})
	kit.Register(kit.Func{
		Name:    "proof.minimizer",
		Params:  []string{"F: Formula"},
		Options: []string{"seed: seed"},
		Returns: "Minimizer",
		Doc: "Refutes F with an incremental solver, from which clauses can then be dropped. " +
			"A satisfiable formula is an error.",
		Example: exampleMinimizer + `print(M) --> minimizer with 2 clauses left`,
		Run: func(c *kit.Call) (any, error) {
			f := kit.Get[*formula](c, "F")
			switch m, status := mus.New(c.Context(), f.clauses, c.Seed()); status {
			case sat.Unsatisfiable:
				return &clauseMinimizer{m, f}, nil
			case sat.Satisfiable:
				return nil, errors.New("the formula is satisfiable, so it has no core")
			}
			return nil, sat.GaveUp(c.Context())
		},
	}, kit.Func{
		Name:   "Minimizer:drop",
		Params: []string{"clause: integer -- its place in the formula"},
		Options: []string{
			"conflicts: integer(1..) -- a budget, past which the answer is \"unknown\" and the clause stays",
		},
		Returns: "'dropped'|'needed'|'unknown'",
		Doc: "Drops a clause if the rest stays unsatisfiable. A refutation also drops the clauses that it did " +
			"not use, " +
			"and a model is rotated to show that others are needed. Those are then answered at once.",
		Example: exampleMinimizer + `print(M:drop(1), M:drop(3)) --> needed  dropped`,
		Run: func(c *kit.Call) (any, error) {
			m := kit.Self[*clauseMinimizer](c)
			verdict := m.Drop(c.Context(), c.Arg("clause").Index(m.formula.clauses.Len()), int64(c.Int("conflicts")))
			return verdict.String(), c.Context().Err()
		},
	}, kit.Func{
		Name:    "Minimizer:core",
		Returns: "Formula",
		Doc:     "Returns the clauses that are left.",
		Example: exampleMinimizer + `print(#M:core()) --> 2`,
		Run: func(c *kit.Call) (any, error) {
			m := kit.Self[*clauseMinimizer](c)
			return m.formula.subset(m.Kept()), nil
		},
	})
}
