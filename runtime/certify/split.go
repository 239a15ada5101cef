package certify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
)

// This file states why a split may leave cubes without a proof. Read colorings along an order of some vertices, and
// compare them like words. If the graph has a coloring, it has a smallest. That one gives the colors 1, 2, ... to a
// clique with which the order begins. And it lies in no cube whose colorings a symmetry makes smaller.

// checkSplit checks that, if p has a coloring, it has one outside the mirrored cubes.
func checkSplit(p *coloring.Problem, split *coloring.Split) error {
	for _, cube := range slices.Concat(split.Cubes, split.Mirrored) {
		if len(cube) > 0 && (slices.Min(cube) < 1 || int(slices.Max(cube)) > p.Graph.Order()*p.Colors) {
			return fmt.Errorf("the cube %v holds what is not a variable of the formula", cube)
		}
	}
	for i, symmetry := range split.Symmetries {
		if err := checkSymmetry(p.Graph, symmetry); err != nil {
			return fmt.Errorf("symmetry %d is false: %w", i+1, err)
		}
	}
	switch {
	case len(split.Mirrored) == 0:
		return nil
	case len(p.Fixed) > 0:
		return errors.New("symmetries do not keep fixed colors")
	case !distinctVertices(p.Graph, split.Order):
		return errors.New("the order is not a list of different vertices")
	case !slices.Equal(split.Order[:min(len(split.Order), len(p.Clique))], p.Clique):
		return errors.New("the order does not begin with the clique")
	}
	for _, cube := range split.Mirrored {
		colors := map[int32]int{}
		for color, v := range p.Clique {
			colors[v] = color
		}
		for _, variable := range cube {
			colors[(variable-1)/int32(p.Colors)] = int(variable-1) % p.Colors
		}
		hasLowerImage := func(images []int32) bool { return lowers(images, split.Order, colors) }
		if !slices.ContainsFunc(split.Symmetries, hasLowerImage) {
			return fmt.Errorf("no symmetry makes the colorings of the cube %v smaller", cube)
		}
	}
	return nil
}

func distinctVertices(g *graph.Graph, list []int32) bool {
	seen := make([]bool, g.Order())
	for _, v := range list {
		if v < 0 || int(v) >= g.Order() || seen[v] {
			return false
		}
		seen[v] = true
	}
	return true
}

func checkSymmetry(g *graph.Graph, images []int32) error {
	if len(images) != g.Order() || !distinctVertices(g, images) {
		return errors.New("it is not a permutation of the vertices")
	}
	for _, edge := range g.Edges() {
		if !slices.Contains(g.Neighbors(int(images[edge[0]])), images[edge[1]]) {
			return fmt.Errorf("it takes the edge %d-%d to a pair that is none", edge[0]+1, edge[1]+1)
		}
	}
	return nil
}

// lowers reports whether every coloring that has these colors becomes smaller when each vertex takes the color of its
// image, and the colors are renamed in the order in which they then appear.
func lowers(images, order []int32, colors map[int32]int) bool {
	names := map[int]int{}
	for _, v := range order {
		own, hasOwn := colors[v]
		taken, hasTaken := colors[images[v]]
		if !hasOwn || !hasTaken {
			return false
		}
		if _, named := names[taken]; !named {
			names[taken] = len(names)
		}
		if names[taken] != own {
			return names[taken] < own
		}
	}
	return false
}

// negations returns the clauses that rule out each cube.
func negations(cubes [][]int32) [][]int32 {
	clauses := make([][]int32, len(cubes))
	for i, cube := range cubes {
		for _, variable := range cube {
			clauses[i] = append(clauses[i], -variable)
		}
	}
	return clauses
}
