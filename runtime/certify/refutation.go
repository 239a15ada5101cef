package certify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/spindle-udg/spindle/runtime/certify/internal/lrat"
	"github.com/spindle-udg/spindle/runtime/coloring"
)

// RunTask runs a task of [coloring.TaskKind], with Check for the proofs of cubes.
func RunTask(ctx context.Context, shared, input []byte) ([]byte, error) {
	return coloring.RunTask(ctx, shared, input, Check)
}

// Check is the [coloring.Checker] of certificates. It takes only the graph, the
// number of colors, the clique and the fixed colors from the problem, and builds the formula itself.
func Check(ctx context.Context, r coloring.Refutation) error { return checkAndPrint(ctx, r, nil, nil) }

var errUnfinished = errors.New("the proof ends without the empty clause")

// checkAndPrint also prints the proof, as LRAT and as DRAT, to each writer that is not nil.
func checkAndPrint(ctx context.Context, r coloring.Refutation, asLRAT, asDRAT io.Writer) error {
	p := r.Problem
	if r.Cases != nil && r.Cases.Split == nil {
		return checkCases(p.Graph, r.Cases)
	}
	if r.Cases != nil {
		if err := checkSplit(p, r.Cases.Split); err != nil {
			return err
		}
	}
	clauses, err := buildFormula(p.Graph, p.Colors, p.Clique)
	if err != nil {
		return err
	}
	for _, fixed := range p.Fixed {
		for color := range p.Colors {
			literal := fixed.Vertex*int32(p.Colors) + int32(color) + 1
			if color != int(fixed.Color) {
				literal = -literal
			}
			clauses = append(clauses, []int32{literal})
		}
	}
	checker := lrat.New(p.Graph.Order()*p.Colors, append(clauses, r.Extra...))
	steps := &printer{ctx: ctx, checker: checker, lrat: asLRAT, drat: asDRAT, lastID: int64(len(clauses))}
	if r.Replay != nil {
		err = r.Replay(steps)
	} else if parser := (&lrat.Parser{To: steps}); r.WriteText != nil {
		if err = r.WriteText(parser); err == nil {
			err = parser.Close()
		}
	}
	switch {
	case err == nil && !checker.Refuted():
		return errUnfinished
	case err != nil && steps.failure == nil:
		return fmt.Errorf("the proof does not check: %w", err)
	}
	return err
}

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
	for _, number := range numbers {
		line = append(strconv.AppendInt(line, int64(number), 10), ' ')
	}
	return append(line, '0', end)
}
