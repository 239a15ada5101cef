package bindings

import (
	"errors"
	"fmt"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// formula is the Lua type Formula. For a coloring formula, clauses are some or
// all of problem's encoding.
type formula struct {
	clauses *cnf.Formula
	problem *coloring.Problem // nil for a plain formula
	asked   *question         // nil for a plain formula
}

func (f *formula) subset(indices []int32) *formula {
	return &formula{f.clauses.Subset(indices), f.problem, f.asked}
}

func (f *formula) String() string {
	text := fmt.Sprintf("formula with %s and %s",
		textio.Count(f.clauses.Vars(), "variable", "variables"), textio.Count(f.clauses.Len(), "clause", "clauses"))
	if f.problem != nil {
		text += fmt.Sprintf(" (%d vertices, %d colors)", len(f.problem.Vertices(f.clauses)), f.problem.Colors)
	}
	return text
}

var errPlainFormula = errors.New("this formula knows no graph: it must come from coloring.encode")

func literalOf(a kit.Arg) cnf.Lit {
	l := a.Int()
	if l == 0 || l < -cnf.MaxVars || l > cnf.MaxVars {
		a.Fail("expected a literal, from 1 to %d or its negative, got %d", cnf.MaxVars, l)
	}
	return cnf.Lit(l)
}

func init() {
	kit.RegisterType(kit.Type[*formula]{
		Name: "Formula",
		Doc: "An immutable formula in conjunctive normal form. " +
			"One from coloring.encode, and each of its cores, knows its graph.",
		String: (*formula).String,
		Encode: encodeFormula,
		Decode: decodeFormula,
	})
	kit.Register(kit.Func{
		Name:    "sat.formula",
		Params:  []string{"clauses: integer[][] -- a literal is a variable's number or its negative"},
		Returns: "Formula",
		Doc:     "Makes a formula from a list of clauses.",
		Example: `print(sat.formula{{1, -2}, {2}}) --> formula with 2 variables and 2 clauses`,
		Run: func(c *kit.Call) (any, error) {
			clauses := cnf.New(0)
			for _, clause := range c.List("clauses") {
				clauses.Add(kit.Each(clause.List(), literalOf)...)
			}
			return &formula{clauses: clauses}, nil
		},
	}, kit.Func{
		Name:    "sat.read",
		Params:  []string{"path: string"},
		Options: []string{relaxedOption},
		Returns: "Formula",
		Doc:     "Reads a DIMACS formula, compressed or not.",
		Example: `sat.formula{{1, 2}, {-1}}:write("small.cnf")
print(#sat.read("small.cnf")) --> 2`,
		Run: func(c *kit.Call) (any, error) {
			file, err := c.Files.Open(c.String("path"))
			if err != nil {
				return nil, err
			}
			defer file.Close()
			clauses, err := cnf.ReadWith(c.String("path"), file,
				cnf.ReadOptions{Relaxed: c.Bool("relaxed"), Warn: c.Warn})
			return &formula{clauses: clauses}, err
		},
	}, kit.Func{
		Name:   "Formula:write",
		Params: []string{"path: string"},
		Doc:    "Writes the formula as DIMACS, compressed if the name ends in .gz, .xz or .zst.",
		Example: `sat.formula{{1, 2}, {-1}}:write("small.cnf")
print(io.open("small.cnf"):read()) --> p cnf 2 2`,
		Run: func(c *kit.Call) (any, error) {
			return nil, c.Files.WriteFile(c.String("path"), kit.Self[*formula](c).clauses.Write)
		},
	}, kit.Func{
		Name:    "Formula:__len",
		Params:  []string{"F: Formula"},
		Returns: "integer",
		Doc:     "Returns the number of clauses.",
		Example: `print(#sat.formula{{1, 2}, {-1}}) --> 2`,
		Run:     func(c *kit.Call) (any, error) { return kit.Get[*formula](c, "F").clauses.Len(), nil },
	}, kit.Func{
		Name:    "Formula:variables",
		Returns: "integer",
		Doc:     "Returns the number of variables, as a DIMACS header counts them.",
		Example: `print(sat.formula{{1, -7}}:variables()) --> 7`,
		Run:     func(c *kit.Call) (any, error) { return kit.Self[*formula](c).clauses.Vars(), nil },
	}, kit.Func{
		Name:    "Formula:clause",
		Params:  []string{"index: integer"},
		Returns: "integer[]",
		Doc:     "Returns the literals of a clause.",
		Example: `print(unpack(sat.formula{{1}, {-1, 2}}:clause(2))) --> -1 2`,
		Run: func(c *kit.Call) (any, error) {
			clauses := kit.Self[*formula](c).clauses
			return clauses.Clause(c.Arg("index").Index(clauses.Len())), nil
		},
	}, kit.Func{
		Name:    "Formula:subset",
		Params:  []string{"indices: integer[]"},
		Returns: "Formula",
		Doc:     "Returns the formula of these clauses, in this order.",
		Example: `print(sat.formula{{1}, {2}, {3}}:subset{3, 1}:clause(1)[1]) --> 3`,
		Run: func(c *kit.Call) (any, error) {
			f := kit.Self[*formula](c)
			return f.subset(kit.Each(c.List("indices"), func(a kit.Arg) int32 {
				return int32(a.Index(f.clauses.Len()))
			})), nil
		},
	})
}
