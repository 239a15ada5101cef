package proof

import (
	"bufio"
	"io"
	"strconv"

	"github.com/spindle-udg/spindle/runtime/internal/dimacs"
)

// WriteLRAT prints the justification as textual LRAT. The formula's clauses
// have the ids 1, 2, 3, ... and each clause is deleted after its last use.
func (j *Justification) WriteLRAT(w io.Writer) error {
	out := bufio.NewWriterSize(w, 1<<16)
	var text []byte
	var ids []int32
	for place, expired := range j.expiries(j.givenOrder(), nil) {
		lemma := j.lemmas[place]
		text = text[:0]
		if len(expired) > 0 {
			ids = appendFromOne(ids[:0], expired)
			text = append(strconv.AppendInt(text, int64(lemma.id), 10), " d "...)
			text = append(dimacs.AppendList(text, ids), '\n')
		}
		ids = appendFromOne(ids[:0], lemma.hints)
		text = append(strconv.AppendInt(text, int64(lemma.id)+1, 10), ' ')
		text = append(dimacs.AppendList(text, lemma.lits), ' ')
		text = append(dimacs.AppendList(text, ids), '\n')
		if _, err := out.Write(text); err != nil {
			return err
		}
	}
	return out.Flush()
}

// appendFromOne converts hints to LRAT's ids. A RAT partner ^id is -(id+1) already.
func appendFromOne(ids, hints []int32) []int32 {
	for _, hint := range hints {
		if hint >= 0 {
			hint++
		}
		ids = append(ids, hint)
	}
	return ids
}
