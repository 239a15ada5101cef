package proof

import (
	"io"
	"slices"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

// Sink receives the steps of a clausal proof. It must copy what it keeps.
type Sink interface {
	Add(lits []cnf.Lit)
	Delete(lits []cnf.Lit)
}

// Proof is a DRAT proof in memory: a list of steps that add a lemma or delete
// a clause. The zero value is empty and ready for use. It is safe for
// concurrent use as long as nobody calls Add or Delete.
type Proof struct {
	lits   []cnf.Lit
	steps  []step
	lemmas int
}

type step struct {
	end      int   // of its literals, which start where the previous step's end
	line     int32 // in the text that it was read from, or 0
	deletion bool
}

// Add appends a lemma. A RAT lemma has its pivot first.
func (p *Proof) Add(lits []cnf.Lit) { p.append(lits, false, 0) }

// Delete appends the deletion of a clause.
func (p *Proof) Delete(lits []cnf.Lit) { p.append(lits, true, 0) }

func (p *Proof) append(lits []cnf.Lit, deletion bool, line int32) {
	p.lits = append(withRoom(p.lits, len(lits)), lits...)
	p.steps = append(withRoom(p.steps, 1), step{len(p.lits), line, deletion})
	if !deletion {
		p.lemmas++
	}
}

// withRoom triples a short list that is full. append adds only a quarter, which suits
// a long one, and would copy each element five times.
func withRoom[T any](list []T, more int) []T {
	const short = 1 << 21
	if len(list)+more > cap(list) && len(list) < short {
		return slices.Grow(list, 2*len(list)+more)
	}
	return list
}

// Lemmas returns the number of added clauses, the empty one included.
func (p *Proof) Lemmas() int { return p.lemmas }

func (p *Proof) clause(step int) []cnf.Lit {
	start, end := 0, p.steps[step].end
	if step > 0 {
		start = p.steps[step-1].end
	}
	return p.lits[start:end:end]
}

// Replay passes every step to sink, which must not change the literals.
func (p *Proof) Replay(sink Sink) {
	for i, s := range p.steps {
		if s.deletion {
			sink.Delete(p.clause(i))
		} else {
			sink.Add(p.clause(i))
		}
	}
}

// Write prints the proof as textual or binary DRAT.
func (p *Proof) Write(w io.Writer, binary bool) error {
	out := NewWriter(w, binary)
	p.Replay(out)
	return out.Flush()
}
