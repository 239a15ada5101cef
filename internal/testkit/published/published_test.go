package published

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

func clausesOf(t *testing.T, path string) (clauses []string) {
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	f, err := cnf.Read(path, file)
	if err != nil {
		t.Fatal(err)
	}
	for i := range f.Len() {
		clauses = append(clauses, fmt.Sprint(slices.Sorted(slices.Values(f.Clause(i)))))
	}
	slices.Sort(clauses)
	return clauses
}

// Heule's proof for this graph needs his own formula, and the units that he names.
func TestDerivedFormulaIsHeules(t *testing.T) {
	want := append(clausesOf(t, Path(t, "heule/529-4.cnf")), "[1]", "[6]", "[23]")
	slices.Sort(want)
	path, err := derive(Folder(), "derived/529-4.cnf", t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	if got := clausesOf(t, path); !slices.Equal(got, want) {
		t.Errorf("the %d derived clauses are not his %d", len(got), len(want))
	}
}

func TestWithoutData(t *testing.T) {
	t.Setenv(variable, t.TempDir())
	for _, name := range []string{"heule/529.vtx", "derived/529-4.cnf"} {
		if _, err := Find(Folder(), name, t.TempDir()); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if clauses := clausesOf(t, Path(t, "derived/F4plus.cnf")); len(clauses) != 68237 {
		t.Errorf("F4+ has %d clauses, and the paper's has 68237", len(clauses))
	}
}

func TestRelativeFolderStartsAtTheRoot(t *testing.T) {
	t.Setenv(variable, "docs")
	if _, err := os.Stat(filepath.Join(Folder(), "tutorial.md")); err != nil {
		t.Error(err)
	}
}
