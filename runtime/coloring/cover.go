package coloring

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/coloring/internal/lookahead"
)

// Split divides the colorings of a Problem into cubes: lists of variables of its encoding, taken to be true. Cubes and
// Mirrored together are the leaves of a tree. Each node of it has a child for every color of one vertex that none of
// its neighbors has in the cube or the clique.
//
// The Mirrored cubes need no proof. Read colorings along Order, which begins with the clique, and compare them like
// words. One of Symmetries and a renaming of the colors make any coloring in such a cube smaller. So if there is a
// coloring, the smallest lies in one of Cubes.
//
// Split, ProveCube and ProveCover serve package certify, and are not meant for other users.
type Split struct {
	Cubes, Mirrored [][]int32
	Order           []int32
	Symmetries      [][]int32 // the image of each vertex
}

// ErrCubeTooLarge means that the search of one cube outgrew the memory that is set aside for it.
var ErrCubeTooLarge = errors.New("a cube is too large for lookahead to prove")

// ProveCube refutes the encoding of p followed by a unit clause for each variable of the cube.
func (p *Problem) ProveCube(ctx context.Context, cube []int32, out Lemmas) error {
	if p.Colors < 1 || !p.suitsLookahead() {
		return errors.New("the problem is beyond the limits of lookahead")
	}
	question := p.question()
	outcome := lookahead.New(question).Search(ctx, cube, 0, true)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case outcome.Coloring != nil:
		return errors.New("it has a coloring")
	case !outcome.Refuted:
		return ErrCubeTooLarge
	}
	return lookahead.NewProver(question).Prove(ctx, outcome.Trace, cube, out)
}

// ProveCover refutes the encoding of p followed by the negation of each cube, given the leaves of a [Split].
func (p *Problem) ProveCover(cubes [][]int32, out Lemmas) error {
	c := &cover{Problem: p, cubes: cubes, out: out, edges: p.Graph.Edges()}
	c.firstUnit = int64(p.Graph.Order()+p.Colors*len(c.edges)) + 1
	c.units = p.question().Units
	c.nextID = c.firstUnit + int64(len(c.units)+len(cubes))
	all := make([]int, len(cubes))
	for i := range all {
		all[i] = i
	}
	id, err := c.refute(nil, all)
	if err == nil && id < c.firstUnit+int64(len(c.units)+len(cubes)) { // the one cube is empty
		return out.Add(c.nextID, nil, []int64{id})
	}
	return err
}

type cover struct {
	*Problem
	cubes             [][]int32
	edges             [][2]int32
	units             []int32
	out               Lemmas
	firstUnit, nextID int64
}

// refute returns the clause that negates a node of the tree, given the cubes below it.
func (c *cover) refute(node []int32, below []int) (id int64, err error) {
	if len(below) == 0 {
		return 0, fmt.Errorf("no cube covers the case %v", node)
	}
	children := map[int32][]int{}
	for _, i := range below {
		if len(c.cubes[i]) == len(node) {
			return c.firstUnit + int64(len(c.units)+i), nil
		}
		next := c.cubes[i][len(node)]
		children[next] = append(children[next], i)
	}
	v := (c.cubes[below[0]][len(node)] - 1) / int32(c.Colors)
	var hints []int64
	for color := range c.Colors {
		if clash := c.clash(node, v, color); clash != nil {
			hints = append(hints, clash...)
			continue
		}
		variable := int32(c.Variable(v, color))
		child, err := c.refute(append(slices.Clip(node), variable), children[variable])
		if err != nil {
			return 0, err
		}
		hints = append(hints, child)
	}
	c.nextID++
	return c.nextID - 1, c.out.Add(c.nextID-1, negated(node), append(hints, int64(v)+1))
}

// clash returns the hints that take a color from v, if a neighbor has it in the node or by a unit.
func (c *cover) clash(node []int32, v int32, color int) (hints []int64) {
	for _, u := range c.Graph.Neighbors(int(v)) {
		if variable := int32(c.Variable(u, color)); !slices.Contains(node, variable) {
			unit := slices.Index(c.units, variable)
			if unit < 0 {
				continue
			}
			hints = []int64{c.firstUnit + int64(unit)}
		}
		edge, _ := slices.BinarySearchFunc(c.edges, [2]int32{min(u, v), max(u, v)}, func(a, b [2]int32) int {
			return slices.Compare(a[:], b[:])
		})
		return append(hints, int64(c.Graph.Order()+edge*c.Colors+color)+1)
	}
	return nil
}

func negated(cube []int32) []int32 {
	clause := make([]int32, len(cube))
	for i, literal := range cube {
		clause[i] = -literal
	}
	return clause
}
