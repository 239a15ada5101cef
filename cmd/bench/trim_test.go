//go:build unix

package main

import (
	"maps"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/published"
)

// The peers must be given the formula of an induced subgraph, and be credited with its true size.
func TestInducedFormula(t *testing.T) {
	whole, err := readFormula(published.Path(t, "derived/F4plus.cnf"))
	if err != nil {
		t.Fatal(err)
	}
	vertices := coloredVertices(whole)
	if len(vertices) != 2167 || induced(whole, vertices).Len() != whole.Len() {
		t.Fatalf("F4+ has %d vertices, and they induce %d clauses", len(vertices), induced(whole, vertices).Len())
	}
	// The fixed triangle has three vertex clauses, three units, and four clauses for each edge.
	triangle := map[int]bool{}
	for i := range whole.Len() {
		if clause := whole.Clause(i); len(clause) == 1 {
			triangle[vertexOf(clause[0])] = true
		}
	}
	if f := induced(whole, triangle); f.Len() != 3+3+3*4 || !maps.Equal(coloredVertices(f), triangle) {
		t.Errorf("the triangle %v induces %d clauses on %v", triangle, f.Len(), coloredVertices(f))
	}
}
