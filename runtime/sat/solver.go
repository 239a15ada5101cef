package sat

import (
	"math/rand/v2"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
)

// Status is a solver's answer.
type Status int

// A search that was cancelled or ran out of its budget is Unknown.
const (
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
)

func (s Status) String() string {
	return [...]string{"unknown", "sat", "unsat"}[s]
}

// Options configure a Solver. The zero value is deterministic and keeps no proof.
type Options struct {
	Seed uint64
	// Randomize draws the initial variable order from Seed, and shuffles the
	// clauses given to AddFormula and their literals.
	Randomize bool
	// Proof receives the lemmas and deletions. They refute the clauses once
	// Solve answers Unsatisfiable with no failed assumption.
	Proof proof.Sink
}

// Stats count a solver's work over all its calls.
type Stats struct {
	Conflicts, Decisions, Propagations, Restarts int64
}

type assignment struct {
	level    int32
	position int32 // on the trail
	reason   reason
}

// Solver is an incremental CDCL solver. One goroutine uses it at a time.
type Solver struct {
	proof  proof.Sink
	traced []cnf.Lit
	random *rand.Rand // nil unless randomized
	stats  Stats

	largestName int
	numbers     []*[pageSize]uint32 // by the caller's variable
	names       []cnf.Lit           // by the solver's

	arena, spare      []literal
	originals, lemmas []ref
	triggers          []triggers // by literal
	refuted           bool

	values      []int8 // by literal: 1 true, -1 false, 0 open
	assignments []assignment
	trail       []literal // its capacity holds every variable, and one more
	levels      []int32   // where each decision level starts on the trail
	binaryHead  int
	clauseHead  int
	conflict    [2]literal // a falsified binary clause
	assumptions []literal

	order    order
	phases   phases
	analysis analysis
	schedule schedule

	model  []bool
	failed []cnf.Lit
}

// New returns a solver without clauses.
func New(options Options) *Solver {
	s := &Solver{proof: options.Proof, arena: make([]literal, 1, 1<<12)}
	if options.Randomize {
		s.random = rand.New(rand.NewPCG(options.Seed, 0x5a7))
	}
	s.order.increment = 1
	s.schedule.reset()
	s.newVariable(0)
	return s
}

func (s *Solver) refute() {
	s.refuted = true
	s.traceLemma(nil)
}

// Value reports whether l is true in the last model.
func (s *Solver) Value(l cnf.Lit) bool {
	v := l.Var()
	return (v < len(s.model) && s.model[v]) == (l > 0)
}

// Model returns the last model, indexed by variable; entry 0 is unused.
func (s *Solver) Model() []bool { return slices.Clone(s.model) }

// Failed returns, after an Unsatisfiable answer, assumptions that cannot hold
// together. It is empty if the clauses alone are unsatisfiable.
func (s *Solver) Failed() []cnf.Lit { return slices.Clone(s.failed) }

// Stats returns the work done so far.
func (s *Solver) Stats() Stats { return s.stats }
