package bindings

import (
	"errors"
	"fmt"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
)

// justification is the Lua type Justification.
type justification struct {
	*proof.Justification
	core *formula
}

// size is what trimming makes small.
func (j *justification) size() int {
	if p := j.core.problem; p != nil {
		return len(p.Vertices(j.core.clauses))
	}
	return j.core.clauses.Len()
}

func (j *justification) String() string {
	return fmt.Sprintf("justification of %d lemmas from %d clauses", j.Lemmas(), j.core.clauses.Len())
}

func justify(c *kit.Call, options proof.Options) *justification {
	f := kit.Get[*formula](c, "F")
	if f.problem != nil {
		options.Free = func(i int) bool {
			_, demands := f.problem.Demands(f.clauses.Clause(i))
			return !demands
		}
	}
	j, err := proof.Justify(c.Context(), f.clauses, kit.Get[*proof.Proof](c, "P"), options)
	c.Check(err)
	return &justification{j, f.subset(j.Core())}
}

func justifyOptions(c *kit.Call) proof.Options {
	options := proof.Options{Explore: c.Int("explore")}
	if c.Has("after") {
		options.After = kit.Get[*justification](c, "after").Justification
	} else if options.Explore > 0 {
		c.Arg("explore").Fail("it needs the option after")
	}
	options.Prefer = kit.Each(c.List("prefer"), func(a kit.Arg) *cnf.Formula { return kit.As[*formula](a).clauses })
	return options
}

const exampleJustification = `local F = sat.formula{{3}, {1, 2}, {1, -2}, {-1, 2}, {-1, -2}}
local J = proof.justify(sat.refute(F), F)
`

// justificationMethod declares a method without arguments.
func justificationMethod(name, returns, doc, example string, get func(*justification) any) kit.Func {
	return kit.Func{
		Name: "Justification:" + name, Returns: returns, Doc: doc, Example: exampleJustification + example,
		Run: func(c *kit.Call) (any, error) { return get(kit.Self[*justification](c)), nil },
	}
}

func init() {
	kit.RegisterType(kit.Type[*justification]{
		Name: "Justification",
		Doc: "A checked proof, cut down to the lemmas that it needs, with the reasons for each. " +
			"It cannot be passed to or from a task, but its proof and its core can.",
		String: (*justification).String,
	})
	kit.Record("TrimOptions", "The options of trim.plain and trim.interact.",
		"rounds?: integer -- at most; 20 by default",
		"patience?: integer -- stop after so many rounds in a row without progress",
		"tries?: integer -- proofs to choose from in a round; 2 by default",
		"steps?: integer -- of optimization in a round; 2 by default",
		"restore?: boolean -- put edge and symmetry clauses back; true by default",
		"on_round?: function -- gets the round's row of the history and its core; false stops the loop",
		"seed?: seed")
	proofAndFormula := []string{"P: Proof", "F: Formula"}
	kit.Register(kit.Func{
		Name:    "proof.check",
		Params:  proofAndFormula,
		Returns: "boolean, string|nil",
		Doc:     "Tells whether P refutes F, and if not, which step fails first.",
		Example: `local P = sat.refute(sat.formula{{1}, {-1}})
print(proof.check(P, sat.formula{{1}})) --> false  step 1: the empty clause does not follow by unit propagation`,
		Run: func(c *kit.Call) (any, error) {
			err := proof.Check(c.Context(), kit.Get[*formula](c, "F").clauses, kit.Get[*proof.Proof](c, "P"))
			if failure := new(proof.Failure); errors.As(err, &failure) {
				return kit.Results{false, failure.Error()}, nil
			}
			return true, err
		},
	}, kit.Func{
		Name:   "proof.justify",
		Params: proofAndFormula,
		Options: []string{
			"after: Justification -- the one that P was made from: the clauses that it used most are tried first",
			"explore: integer(0..) = 0 -- rank the clauses that `after` did not use as if it had, so many times",
			"prefer: Formula[] -- best first: their clauses are tried before the others that `after` does not rank",
		},
		Returns: "Justification",
		Doc: "Checks P and finds reasons for its lemmas: the paper's ComputeJustification and RemoveRedundancy. " +
			"F may be a superset of the formula that was refuted. For a coloring formula it uses few vertices, " +
			"and else few clauses. A proof that fails is an error.",
		Example: exampleJustification + `print(J) --> justification of 2 lemmas from 4 clauses`,
		Run:     func(c *kit.Call) (any, error) { return justify(c, justifyOptions(c)), nil },
	}, kit.Func{
		Name:    "proof.core",
		Params:  proofAndFormula,
		Returns: "Formula",
		Doc: "Returns the clauses of F that P needs: the paper's ComputeCore. It is short for `proof.justify(P, " +
			"F):core()`.",
		Example: `local F = sat.formula{{1}, {2}, {-1}}
print(#proof.core(sat.refute(F), F)) --> 2`,
		Run: func(c *kit.Call) (any, error) { return justify(c, proof.Options{}).core, nil },
	}, kit.Func{
		Name:    "Justification:shuffle",
		Options: []string{"window: integer(0..) = 0 -- put off each deletion by up to so many lemmas", "seed: seed"},
		Returns: "Proof",
		Doc: "Returns the proof in a random order that respects the reasons, with shuffled literals: " +
			"the paper's ShuffleProof. " +
			"Each lemma is made as weak as its users allow. A proof with RAT steps keeps its order.",
		Example: exampleJustification + `print(proof.check(J:shuffle{window = 10}, F)) --> true`,
		Run: func(c *kit.Call) (any, error) {
			return kit.Self[*justification](c).Shuffle(c.Context(), c.Seed(), c.Int("window"))
		},
	}, kit.Func{
		Name:   "Justification:write_lrat",
		Params: []string{"path: string"},
		Doc: "Writes the lemmas with their reasons as textual LRAT, compressed if the name ends in .gz, " +
			".xz or .zst.",
		Example: exampleJustification + "J:write_lrat(\"short.lrat\")\n" + `print(#proof.read("short.lrat", F)) --> 2`,
		Run: func(c *kit.Call) (any, error) {
			return nil, c.Files.WriteFile(c.String("path"), kit.Self[*justification](c).WriteLRAT)
		},
	},
		justificationMethod("proof", "Proof",
			"Returns the needed lemmas in their order, without the literals that no reason relies on.",
			`print(J:proof()) --> proof with 2 lemmas`, func(j *justification) any { return j.Proof() }),
		justificationMethod("core", "Formula",
			"Returns the needed clauses of the formula, which are unsatisfiable by themselves.",
			`print(#J:core()) --> 4`, func(j *justification) any { return j.core }),
		justificationMethod("indices", "integer[]",
			"Returns the places of the core's clauses in the formula, in increasing order.",
			`print(unpack(J:indices())) --> 2 3 4 5`, func(j *justification) any { return kit.Indices(j.Core()) }),
		justificationMethod("size", "integer",
			"Returns the size of the core: its vertices for a coloring formula, and else its clauses.",
			`print(J:size()) --> 4`, func(j *justification) any { return j.size() }),
		justificationMethod("lemmas", "integer", "Returns the number of needed lemmas, the empty clause included.",
			`print(J:lemmas()) --> 2`, func(j *justification) any { return j.Lemmas() }),
		justificationMethod("has_rat", "boolean",
			"Tells whether a needed lemma is a RAT step. Such a proof may fail for a superset of its formula.",
			`print(J:has_rat()) --> false`, func(j *justification) any { return j.HasRAT() }),
	)
}
