package certify

import (
	"os"
	"testing"

	"github.com/spindle-udg/spindle/runtime/graph"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readGraph(t testing.TB, path string) *graph.Graph {
	t.Helper()
	file, err := os.Open(path)
	must(t, err)
	defer file.Close()
	g, err := graph.Read(t.Context(), path, file, func(warning string) { t.Error(warning) })
	must(t, err)
	return g
}
