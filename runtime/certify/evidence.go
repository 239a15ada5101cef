package certify

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// evidence checks the refutations that a search delivers, and remembers which graphs they settle. Sides come before
// the graph that they belong to. So each refutation gets a folder of its own in the draft, which is moved later.
type evidence struct {
	draft   *draft // nil if nothing is kept
	main    *graph.Graph
	refuted map[claim]*refuted
}

// claim says that a graph has no coloring with so many colors.
type claim struct {
	graph  *graph.Graph
	colors int
}

type refuted struct {
	clique []int32
	folder string
}

func (e *evidence) check(ctx context.Context, r coloring.Refutation) (err error) {
	p := r.Problem
	if r.Cases == nil && len(r.Extra) > 0 { // one cube, which can be made again
		return Check(ctx, r)
	}
	if err := e.requireSides(r); err != nil {
		return err
	}
	result := &refuted{clique: p.Clique}
	if e.draft == nil {
		err = Check(ctx, r)
	} else if result.folder, err = e.draft.newFolder(); err == nil {
		err = e.checkAndKeep(ctx, r, result.folder)
	}
	if err == nil {
		e.refuted[claim{p.Graph, p.Colors}] = result
	}
	return err
}

func (e *evidence) requireSides(r coloring.Refutation) error {
	if r.Cases == nil {
		return nil
	}
	for _, part := range []*coloring.Part{r.Cases.Apart, r.Cases.Merged} {
		if part != nil && e.refuted[claim{part.Graph, r.Problem.Colors}] == nil {
			return errors.New("the proof does not check: one of its sides was never refuted")
		}
	}
	return nil
}

func (e *evidence) checkAndKeep(ctx context.Context, r coloring.Refutation, folder string) (err error) {
	write := func(name string, content func(io.Writer) error) error {
		return textio.WriteFile(filepath.Join(folder, name), content)
	}
	p := plan{Method: wholeMethod}
	switch {
	case r.Cases == nil && r.Problem.Graph != e.main:
		err = write(lratFile, func(asLRAT io.Writer) error { return checkAndPrint(ctx, r, asLRAT, nil) })
	case r.Cases == nil:
		err = write(lratFile, func(asLRAT io.Writer) error {
			return write(dratFile, func(asDRAT io.Writer) error { return checkAndPrint(ctx, r, asLRAT, asDRAT) })
		})
	case r.Cases.Split != nil:
		if err = Check(ctx, r); err == nil {
			p, err = cubesPlan(r.Cases.Split), write(cubesFile, func(w io.Writer) error { return writeCubes(w, r) })
		}
	default:
		if err = Check(ctx, r); err == nil {
			p, err = e.gatherSides(r, folder)
		}
	}
	if err != nil {
		return err
	}
	return errors.Join(
		write(formulaFile, r.Problem.Encode().Write),
		write(planFile, func(w io.Writer) error { return json.NewEncoder(w).Encode(p) }))
}

func cubesPlan(split *coloring.Split) plan {
	p := plan{Method: cubesMethod, Order: shifted(split.Order, 1), Mirrored: split.Mirrored}
	for _, symmetry := range split.Symmetries {
		p.Symmetries = append(p.Symmetries, shifted(symmetry, 1))
	}
	return p
}

func writeCubes(w io.Writer, r coloring.Refutation) error {
	clauses, err := buildFormula(r.Problem.Graph, r.Problem.Colors, r.Problem.Clique)
	if err != nil {
		return err
	}
	return errors.Join(writeClauses(w, "p inccnf\n", "", clauses), writeClauses(w, "", "a ", r.Cases.Split.Cubes))
}

func writeClauses(w io.Writer, header, prefix string, clauses [][]int32) error {
	text := []byte(header)
	for _, clause := range clauses {
		text = appendList(append(text, prefix...), clause, '\n')
	}
	_, err := w.Write(text)
	return err
}

// gatherSides moves the folders of the sides into this one.
func (e *evidence) gatherSides(r coloring.Refutation, folder string) (plan, error) {
	var sides [2]*side
	err := os.Mkdir(filepath.Join(folder, sidesFolder), 0o777)
	for i, part := range []*coloring.Part{r.Cases.Apart, r.Cases.Merged} {
		if part != nil && err == nil {
			kept := e.refuted[claim{part.Graph, r.Problem.Colors}]
			sides[i] = &side{Vertices: shifted(part.Vertices[2-i:], 1), Clique: shifted(kept.clique, 1)}
			err = os.Rename(kept.folder, filepath.Join(folder, sidesFolder, sideNames[i]))
		}
	}
	return plan{Method: sidesMethod, Pair: shifted(r.Cases.Pair[:], 1), Apart: sides[0], Merged: sides[1]},
		e.draft.failure(err)
}
