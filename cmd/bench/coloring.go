//go:build unix

package main

import (
	"math/rand/v2"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
)

// solveUntuned times coloring formulas on which no choice in the solver rests.
// Keep it so: to tune the solver, take others.
func (b *bench) solveUntuned() error {
	t := b.newSolverTable("solve, not tuned on")
	for _, kind := range []struct {
		name   string
		colors int
		edges  func(seed uint64) [][2]int32
	}{
		{"Mycielski 47, 5 colors", 5, func(uint64) [][2]int32 { return mycielski(6) }},
		{"queens 8x8, 9 colors", 9, func(uint64) [][2]int32 { return queens(8) }},
		{"random 400, 3 colors", 3, func(seed uint64) [][2]int32 { return randomEdges(seed, 400, 970) }},
		{"random 170, 4 colors", 4, func(seed uint64) [][2]int32 { return randomEdges(seed, 170, 750) }},
		{"random 100, 6 colors", 6, func(seed uint64) [][2]int32 { return randomEdges(seed, 100, 1000) }},
	} {
		formula := func(seed uint64) *cnf.Formula { return encode(kind.edges(seed), kind.colors) }
		if err := b.solve(t, kind.name, b.seeds, formula, satisfiable, unsatisfiable); err != nil {
			return err
		}
	}
	return t.finish()
}

// encode asks for a coloring in which one clique is fixed.
func encode(edges [][2]int32, colors int) *cnf.Formula {
	order := 0
	for _, edge := range edges {
		order = max(order, int(edge[0])+1, int(edge[1])+1)
	}
	g, err := graph.FromEdges(order, edges)
	if err != nil {
		panic(err)
	}
	problem := coloring.Problem{Graph: g, Colors: colors, Clique: coloring.Clique(g, colors)}
	return problem.Encode()
}

// mycielski returns his graph without triangles that needs so many colors.
func mycielski(colors int) [][2]int32 {
	edges, order := [][2]int32{{0, 1}}, int32(2)
	for range colors - 2 {
		for _, edge := range edges { // Each vertex gets a twin, and one more vertex joins all twins.
			edges = append(edges, [2]int32{edge[0], order + edge[1]}, [2]int32{edge[1], order + edge[0]})
		}
		for v := range order {
			edges = append(edges, [2]int32{order + v, 2 * order})
		}
		order = 2*order + 1
	}
	return edges
}

// queens joins the squares of a board that a queen's move connects.
func queens(side int32) (edges [][2]int32) {
	for v := range side * side {
		for u := range v {
			if rows, columns := v/side-u/side, v%side-u%side; rows == 0 || columns == 0 ||
				rows*rows == columns*columns {
				edges = append(edges, [2]int32{u, v})
			}
		}
	}
	return edges
}

func randomEdges(seed uint64, order int32, count int) (edges [][2]int32) {
	for v := range order {
		for u := range v {
			edges = append(edges, [2]int32{u, v})
		}
	}
	rand.New(rand.NewPCG(seed, 1)).Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	return edges[:count]
}
