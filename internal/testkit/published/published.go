// Package published gives tests and benchmarks the published graphs, formulas
// and proofs, which lie outside the project in ../shared/data.
package published

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns the absolute path of a file such as "heule/529.vtx". Without
// the data the test is skipped, or fails when CI is set.
func Path(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(moduleRoot(t), "..", "shared", "data", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		if os.Getenv("CI") != "" {
			t.Fatalf("published data is missing: %v", err)
		}
		t.Skipf("published data is missing: %v", err)
	}
	return path
}

func moduleRoot(t testing.TB) string {
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	t.Fatalf("no go.mod above the working folder (%v)", err)
	return ""
}
