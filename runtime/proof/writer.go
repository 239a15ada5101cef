package proof

import (
	"bufio"
	"encoding/binary"
	"io"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/internal/dimacs"
)

// Writer is a Sink that prints DRAT. After a write error it drops the
// remaining steps, and Flush returns that error.
type Writer struct {
	out    *bufio.Writer
	binary bool
}

// NewWriter returns a Writer of textual or binary DRAT.
func NewWriter(w io.Writer, binary bool) *Writer {
	return &Writer{bufio.NewWriterSize(w, 1<<16), binary}
}

// Add prints a lemma.
func (w *Writer) Add(lits []cnf.Lit) { w.step('a', lits) }

// Delete prints the deletion of a clause.
func (w *Writer) Delete(lits []cnf.Lit) { w.step('d', lits) }

// Flush writes out what is buffered and returns the first error.
func (w *Writer) Flush() error { return w.out.Flush() }

func (w *Writer) step(kind byte, lits []cnf.Lit) {
	text := w.out.AvailableBuffer()
	if w.binary {
		text = append(text, kind)
		for _, l := range lits {
			code := 2 * uint64(l.Var())
			if l < 0 {
				code++
			}
			text = binary.AppendUvarint(text, code)
		}
		text = append(text, 0)
	} else {
		if kind == 'd' {
			text = append(text, "d "...)
		}
		text = append(dimacs.AppendList(text, lits), '\n')
	}
	_, _ = w.out.Write(text) // bufio keeps the error for Flush
}
