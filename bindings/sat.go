package bindings

import (
	"errors"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
	"github.com/spindle-udg/spindle/runtime/sat"
)

const (
	solverSeedOption = "seed: seed -- shuffles the clauses and the first decisions; by default they keep their order"
	assumeOption     = "assume: integer[] -- literals that must hold"
	conflictsOption  = "conflicts: integer(1..) -- a budget, past which the status is \"unknown\""
)

// luaSolver is the Lua type Solver, which changes as it works and so has no codec.
type luaSolver struct {
	solver  *sat.Solver
	clauses *cnf.Formula // for checking models
}

func newSolver(c *kit.Call, f *cnf.Formula, sink proof.Sink) *sat.Solver {
	options := sat.Options{Randomize: c.Has("seed"), Proof: sink}
	if options.Randomize {
		options.Seed = c.Seed()
	}
	solver := sat.New(options)
	solver.AddFormula(f)
	return solver
}

// solveWith returns an Answer, with its model checked against the clauses.
func solveWith(c *kit.Call, solver *sat.Solver, clauses *cnf.Formula) (kit.Table, sat.Status) {
	before := solver.Stats().Conflicts
	status := solver.Solve(c.Context(), kit.Each(c.List("assume"), literalOf), int64(c.Int("conflicts")))
	c.Check(c.Context().Err())
	answer := kit.Table{"status": status.String(), "conflicts": solver.Stats().Conflicts - before}
	switch status {
	case sat.Satisfiable:
		model := solver.Model()
		if i := clauses.Falsified(model); i >= 0 {
			c.Fail("the solver's model falsifies clause %d, which is a fault in Spindle", i+1)
		}
		answer["model"] = model[1:]
	case sat.Unsatisfiable:
		answer["failed"] = solver.Failed()
	}
	return answer, status
}

func solveExternally(c *kit.Call, clauses *cnf.Formula) (kit.Table, error) {
	if c.Has("seed") || c.Has("assume") || c.Has("conflicts") {
		return nil, errors.New(
			"an external solver takes no seed, assumptions or budget; its own options can follow its name")
	}
	found, err := externalSolver(c).Solve(c.Context(), clauses, !c.Has("proof") || c.Bool("proof"))
	if err != nil {
		return nil, err
	}
	answer := kit.Table{"status": found.Status.String()}
	switch {
	case found.Status == sat.Satisfiable:
		answer["model"] = found.Model[1:]
	case found.Status == sat.Unsatisfiable && c.Bool("proof"):
		answer["proof"] = found.Proof.Proof()
	}
	return answer, nil
}

func init() {
	kit.Module("sat", "Makes, reads and solves formulas.")
	kit.Record("Answer", "What a solver found.",
		"status: 'sat'|'unsat'|'unknown'",
		"conflicts?: integer -- the work of this call, if the solver was ours",
		"model?: boolean[] -- if sat: the value of each variable",
		"failed?: integer[] -- if unsat: assumptions that cannot hold together",
		"proof?: Proof -- if unsat and asked for")
	kit.RegisterType(kit.Type[*luaSolver]{
		Name: "Solver",
		Doc: "An incremental solver, which keeps what it learns. It changes as it works, " +
			"and cannot be passed to a task.",
		String: func(*luaSolver) string { return "incremental solver" },
	})
	kit.Register(kit.Func{
		Name:   "sat.solve",
		Params: []string{"F: Formula"},
		Options: []string{
			solverSeedOption, assumeOption, conflictsOption,
			"proof: boolean -- true keeps a proof; not with assumptions. " +
				"False takes an external solver's word for \"unsat\", as MiniSat needs",
			"solver: string -- a program such as kissat, to stand in for ours; its model or proof is checked",
		},
		Returns: "Answer",
		Doc:     "Decides a formula.",
		Example: `local F = sat.formula{{1, 2}, {-1, 2}}
print(sat.solve(F).model[2]) --> true
print(sat.solve(F, {assume = {1, -2}}).status) --> unsat`,
		Run: func(c *kit.Call) (any, error) {
			clauses, p := kit.Get[*formula](c, "F").clauses, &proof.Proof{}
			if c.Has("solver") {
				return solveExternally(c, clauses)
			}
			var sink proof.Sink
			if c.Bool("proof") {
				if sink = p; len(c.List("assume")) > 0 {
					return nil, errors.New(
						"a proof cannot rest on assumptions: add them to the formula as unit clauses")
				}
			}
			answer, status := solveWith(c, newSolver(c, clauses, sink), clauses)
			if status == sat.Unsatisfiable && sink != nil {
				answer["proof"] = p
			}
			return answer, nil
		},
	}, kit.Func{
		Name:    "sat.refute",
		Params:  []string{"F: Formula"},
		Options: []string{solverSeedOption},
		Returns: "Proof",
		Doc: "Returns a DRUP proof that F is unsatisfiable: the paper's ComputeProof. " +
			"A satisfiable formula is an error.",
		Example: `print(sat.refute(sat.formula{{1}, {-1}})) --> proof with 1 lemma`,
		Run: func(c *kit.Call) (any, error) {
			p := &proof.Proof{}
			switch newSolver(c, kit.Get[*formula](c, "F").clauses, p).Solve(c.Context(), nil, 0) {
			case sat.Satisfiable:
				return nil, errors.New("the formula is satisfiable, so it has no refutation")
			case sat.Unknown:
				return nil, sat.GaveUp(c.Context())
			}
			return p, nil
		},
	}, kit.Func{
		Name:    "sat.solver",
		Params:  []string{"F: Formula"},
		Options: []string{solverSeedOption},
		Returns: "Solver",
		Doc:     "Starts an incremental solver on a formula.",
		Example: `print(sat.solver(sat.formula{{1, 2}}):solve().status) --> sat`,
		Run: func(c *kit.Call) (any, error) {
			clauses := kit.Get[*formula](c, "F").clauses
			return &luaSolver{solver: newSolver(c, clauses, nil), clauses: clauses.Clone()}, nil
		},
	}, kit.Func{
		Name:   "Solver:add",
		Params: []string{"clause: integer[]"},
		Doc:    "Adds a clause for good.",
		Example: `local solver = sat.solver(sat.formula{{1}})
solver:add{-1}
print(solver:solve().status) --> unsat`,
		Run: func(c *kit.Call) (any, error) {
			s, clause := kit.Self[*luaSolver](c), kit.Each(c.List("clause"), literalOf)
			s.clauses.Add(clause...)
			s.solver.AddClause(clause...)
			return nil, nil
		},
	}, kit.Func{
		Name:    "Solver:solve",
		Options: []string{assumeOption, conflictsOption},
		Returns: "Answer",
		Doc:     "Decides the clauses so far, under assumptions that last for this call.",
		Example: `local solver = sat.solver(sat.formula{{-1, 2}, {-2}})
print(unpack(solver:solve{assume = {3, 1}}.failed)) --> 1`,
		Run: func(c *kit.Call) (any, error) {
			s := kit.Self[*luaSolver](c)
			answer, _ := solveWith(c, s.solver, s.clauses)
			return answer, nil
		},
	})
}
