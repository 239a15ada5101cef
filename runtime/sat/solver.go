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
	implied           [][]literal // by literal: what binary clauses make true with it
	watches           [][]watch   // by literal: clauses to visit when it turns false
	refuted           bool

	values      []int8 // by literal: 1 true, -1 false, 0 open
	assignments []assignment
	trail       []literal // its capacity holds every variable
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

// AddFormula adds every clause of f.
func (s *Solver) AddFormula(f *cnf.Formula) {
	s.largestName = max(s.largestName, f.Vars())
	if s.random == nil {
		for i := range f.Len() {
			s.AddClause(f.Clause(i)...)
		}
		return
	}
	var clause []cnf.Lit
	for _, i := range s.random.Perm(f.Len()) {
		clause = append(clause[:0], f.Clause(i)...)
		s.random.Shuffle(len(clause), func(a, b int) { clause[a], clause[b] = clause[b], clause[a] })
		s.AddClause(clause...)
	}
}

// AddClause adds a clause, before or between calls of Solve. No literal may be 0.
func (s *Solver) AddClause(lits ...cnf.Lit) {
	clause := s.appendInternal(s.analysis.lemma[:0], lits)
	s.analysis.lemma = clause
	clause, needed := s.normalize(clause)
	if !needed || s.refuted {
		return
	}
	open := 0
	for i, l := range clause {
		if s.values[l] == 0 {
			clause[open], clause[i] = l, clause[open]
			open++
		}
	}
	// False literals stay in the clause: the proof knows it only as it was given.
	switch {
	case open == 0:
		s.refute()
	case open == 1:
		s.assign(clause[0], 0)
	case len(clause) == 2:
		s.attachBinary(clause[0], clause[1])
	default:
		s.attach(clause, 0, 0)
	}
}

// normalize drops repeated literals. A tautology or a satisfied clause is not needed.
func (s *Solver) normalize(clause []literal) (_ []literal, needed bool) {
	marks, kept := s.analysis.marks, clause[:0]
	needed = true
	for _, l := range clause {
		sign := uint8(1) << (l & 1)
		switch {
		case s.values[l] > 0 || marks[l.variable()]&^sign != 0:
			needed = false
		case marks[l.variable()] == 0:
			marks[l.variable()] = sign
			kept = append(kept, l)
		}
	}
	for _, l := range kept {
		marks[l.variable()] = 0
	}
	return kept, needed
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
