package cnf_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/runtime/cnf"
)

func clauses(f *cnf.Formula) string {
	var text strings.Builder
	for i := range f.Len() {
		fmt.Fprint(&text, f.Clause(i))
	}
	return text.String()
}

// outcome is the clauses, or the error.
func outcome(content string) string {
	f, err := cnf.Read("f", strings.NewReader(content))
	if err != nil {
		return err.Error()
	}
	return clauses(f)
}

func TestReadFixtures(t *testing.T) {
	for name, want := range map[string]string{
		"bom-crlf":             "[1 2][-1 2][1 -2][-1 -2]",
		"satlib-trailer":       "[1 2][-1 2][1 -2]",
		"free-layout":          "[1 2][-1][-2 3][-3 -3]",
		"tautology-duplicate":  "[1 -1][2 2][-2]",
		"empty-clause":         "[1][]",
		"low-header":           "f:3: more clauses than the 1 that the header announces",
		"cut-short":            "f:4: the file is cut short: clause 3 of 4 lacks its closing 0",
		"variable-past-header": "f:2: variable 3 is past the 2 that the header announces",
	} {
		content, err := os.ReadFile(filepath.Join("testdata", name+".cnf"))
		if err != nil {
			t.Fatal(err)
		}
		if got := outcome(string(content)); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestRead(t *testing.T) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	fmt.Fprint(packer, "p cnf 1 1\n-1 0\n")
	packer.Close()
	for content, want := range map[string]string{
		packed.String():                                            "[-1]",
		packed.String()[:packed.Len()-4]:                           "f: the compressed data is cut short",
		"p\tcnf  2\t1\n\n+1 -2 0 c why\n\x1a":                      "[1 -2]",
		"cc\nc\np cnf 1 1\r1 0":                                    "[1]",
		"p\x00 \x00c\x00n\x00f\x00 \x001\x00 \x001\x00\n\x000\x00": "[]",
		"p cnf 100000000 500000000\n1 0\n": "f:2: the file is cut short: " +
			"it has 1 of the 500000000",
		"":                                  "no content",
		"1 2 0\n":                           `f:1: expected the header`,
		"p edge 2 1\ne 1 2\n":               "a DIMACS graph",
		"p wcnf 2 1\n":                      `the format "wcnf"`,
		"p cnf 2\n1 0\n":                    "f:1: the header lacks the number of clauses",
		"p cnf -2 1\n":                      "negative",
		"p cnf 2 1 7\n1 0\n":                `f:1: the header ends in "7"`,
		"p cnf 99999999999999999999999 1\n": "past the limit of 100000000",
		"p cnf 2 1\n-2147483648 0\n":        "f:2: the literal -2147483648 is past the limit",
		"p cnf 2 1\n1 0\n2 0\n":             "f:3: more clauses than the 1",
		"p cnf 2 1\n1 2.0 0\n":              `f:2: expected a literal, found "2.0"`,
		"p cnf 2 1\n1 - 2 0\n":              `found "-"`,
		"p cnf 2 2\n1 -0 2 0\n":             `found "-0"`,
		"p cnf 2 1\n1 0\np cnf 2 1\n":       "f:3: a second header",
	} {
		if got := outcome(content); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestSubsetAndFalsified(t *testing.T) {
	f := cnf.New(1)
	f.Add(1, -5)
	f.Add(2)
	f.Add(-1)
	subset := f.Subset([]int32{2, 1})
	if got := clauses(subset); got != "[-1][2]" || subset.Vars() != 5 {
		t.Errorf("got %s over %d variables", got, subset.Vars())
	}
	if got := f.Falsified([]bool{false, false, true}); got != -1 {
		t.Errorf("a model falsifies clause %d", got)
	}
	if got := f.Falsified([]bool{false, true, true}); got != 2 {
		t.Errorf("got clause %d, want 2", got)
	}
}

func TestRenaming(t *testing.T) {
	f := cnf.New(0)
	f.Add(-cnf.MaxVars, 7, cnf.MaxVars)
	var names cnf.Renaming
	renamed := names.Formula(f)
	if !f.Sparse() || renamed.Sparse() || clauses(renamed) != "[-1 2 1]" || names.Original(-1) != -cnf.MaxVars {
		t.Errorf("got %s", clauses(renamed))
	}
}

func FuzzRead(f *testing.F) {
	f.Add("c x\np cnf 3 2\n1 -3 0\n2\n0\n%\n0\n")
	f.Add("\xef\xbb\xbfp cnf 100000000 1\r\n-100000000 0")
	f.Fuzz(func(t *testing.T, content string) {
		formula, err := cnf.Read("f", strings.NewReader(content))
		if err != nil {
			return
		}
		var written strings.Builder
		if err := formula.Write(&written); err != nil {
			t.Fatal(err)
		}
		if got := outcome(written.String()); got != clauses(formula) {
			t.Errorf("wrote %s and read back %s", clauses(formula), got)
		}
	})
}
