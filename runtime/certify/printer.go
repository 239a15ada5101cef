package certify

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"strconv"
	"sync"

	"github.com/spindle-udg/spindle/runtime/certify/internal/lrat"
)

// printer passes steps to a checker and prints those that it accepts.
type printer struct {
	ctx        context.Context
	checker    *lrat.Checker
	lrat, drat io.Writer
	lastID     int64
	line       []byte
	failure    error // to write or to go on, which is not the proof's fault
}

func (p *printer) Add(id int64, literals []int32, hints []int64) error {
	done := p.checker.Refuted() // other checkers stop at the empty clause
	if err := p.checker.Add(id, literals, hints); err != nil || done {
		return err
	}
	p.lastID = id
	if p.lrat != nil || p.drat != nil {
		p.line = append(strconv.AppendInt(p.line[:0], id, 10), ' ')
		start := len(p.line)
		p.line = appendList(p.line, literals, '\n')
		p.print(p.drat, p.line[start:])
	}
	if p.lrat != nil {
		p.line[len(p.line)-1] = ' '
		p.line = appendList(p.line, hints, '\n')
		p.print(p.lrat, p.line)
	}
	if p.failure == nil {
		p.failure = p.ctx.Err()
	}
	return p.failure
}

func (p *printer) Delete(ids []int64) error {
	if p.checker.Refuted() {
		return nil
	}
	if p.lrat != nil {
		p.line = appendList(append(strconv.AppendInt(p.line[:0], p.lastID, 10), " d "...), ids, '\n')
		p.print(p.lrat, p.line)
	}
	for i := 0; p.drat != nil && i < len(ids); i++ {
		// DRAT checkers ignore the deletion of a unit, with a warning.
		if clause := p.checker.Clause(ids[i]); len(clause) > 1 {
			p.line = appendList(append(p.line[:0], "d "...), clause, '\n')
			p.print(p.drat, p.line)
		}
	}
	return errors.Join(p.checker.Delete(ids), p.failure)
}

func (p *printer) print(w io.Writer, line []byte) {
	if w != nil && p.failure == nil {
		_, p.failure = w.Write(line)
	}
}

// appendList appends numbers, the 0 that ends them, and one more character.
func appendList[T int32 | int64](line []byte, numbers []T, end byte) []byte {
	table := shortNumbers()
	for _, number := range numbers {
		if size := len(line); number > -tabulated && number < tabulated {
			word := table[number+tabulated]
			line = binary.LittleEndian.AppendUint64(line, word)[:size+int(word>>56)]
		} else {
			line = append(strconv.AppendInt(line, int64(number), 10), ' ')
		}
	}
	return append(line, '0', end)
}

const tabulated = 1 << 14

// shortNumbers has the text of each small number, with a space, and in the last byte its length. A hard graph's proof
// has billions of them.
var shortNumbers = sync.OnceValue(func() *[2 * tabulated]uint64 {
	table := new([2 * tabulated]uint64)
	for i := range table {
		var word [8]byte
		word[7] = byte(copy(word[:], strconv.Itoa(i-tabulated)+" "))
		table[i] = binary.LittleEndian.Uint64(word[:])
	}
	return table
})
