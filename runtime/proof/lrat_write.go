package proof

import (
	"bufio"
	"cmp"
	"io"
	"slices"
	"strconv"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/internal/dimacs"
)

// WriteLRAT prints the justification as textual LRAT. The formula's clauses
// have the ids 1, 2, 3, ... and each clause is deleted after its last use.
//
// lrat-check does not see that a clause with a repeated literal is unit. So the
// proof first replaces each such clause of the core by a copy without repeats.
func (j *Justification) WriteLRAT(w io.Writer) error {
	out := &lratWriter{
		Writer: bufio.NewWriterSize(w, 1<<16), originals: int32(j.formula.Len()), copies: map[int32]int32{},
	}
	out.last = out.originals
	for _, id := range j.core {
		if lits := withoutRepeats(j.formula.Clause(int(id))); lits != nil {
			_ = out.add(lits, []int32{id + 1}) // errors stick
			out.delete([]int32{id + 1})
			out.copies[id] = out.last
		}
	}
	for place, expired := range j.expiries(j.givenOrder(), nil) {
		if len(expired) > 0 {
			out.delete(out.numbered(expired))
		}
		lemma := j.lemmas[place]
		hints := out.numbered(lemma.hints)
		if j.hasRAT && len(out.copies) > 0 {
			hints = partnersInOrder(hints)
		}
		if err := out.add(lemma.lits, hints); err != nil {
			return err
		}
	}
	return out.Flush()
}

// withoutRepeats returns nil if no literal is repeated.
func withoutRepeats(clause []cnf.Lit) []cnf.Lit {
	lits := slices.Clone(clause)
	slices.Sort(lits)
	if lits = slices.Compact(lits); len(lits) < len(clause) {
		return lits
	}
	return nil
}

type lratWriter struct {
	*bufio.Writer
	originals, last int32
	copies          map[int32]int32 // from the index of a clause to the LRAT id of its copy
	ids             []int32
	text            []byte
}

func (w *lratWriter) add(lits []cnf.Lit, hints []int32) error {
	w.last++
	text := append(strconv.AppendInt(w.text[:0], int64(w.last), 10), ' ')
	text = append(dimacs.AppendList(text, lits), ' ')
	w.text = append(dimacs.AppendList(text, hints), '\n')
	_, err := w.Write(w.text)
	return err
}

func (w *lratWriter) delete(ids []int32) {
	text := append(strconv.AppendInt(w.text[:0], int64(w.last), 10), " d "...)
	w.text = append(dimacs.AppendList(text, ids), '\n')
	_, _ = w.Write(w.text) // errors stick
}

// numbered converts hints to LRAT's ids, which are negative for RAT partners.
// The result holds until the next call.
func (w *lratWriter) numbered(hints []int32) []int32 {
	w.ids = w.ids[:0]
	for _, hint := range hints {
		index := max(hint, ^hint)
		id := index + 1
		if index >= w.originals {
			id += int32(len(w.copies))
		} else if len(w.copies) > 0 {
			id = cmp.Or(w.copies[index], id)
		}
		if hint < 0 {
			id = -id
		}
		w.ids = append(w.ids, id)
	}
	return w.ids
}

// partnersInOrder sorts the partners of a RAT step, each with its own hints, as checkers expect them.
func partnersInOrder(hints []int32) []int32 {
	var groups [][]int32
	start := 0
	for end := 1; end <= len(hints); end++ {
		if end == len(hints) || hints[end] < 0 {
			groups, start = append(groups, hints[start:end]), end
		}
	}
	slices.SortFunc(groups, func(a, b []int32) int { return cmp.Compare(b[0], a[0]) })
	return slices.Concat(groups...)
}
