package proof_test

import (
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/proof"
)

func utf16(ascii string) string { return strings.Join(strings.Split(ascii, ""), "\x00") + "\x00" }

func TestReadDRAT(t *testing.T) {
	for content, want := range map[string]string{
		"": "",
		"\xef\xbb\xbfc é\r\n1\t2 0\r\n\r\nd 1 0": "1 2 0\nd 1 0\n",
		"1\n2 0 1 0 0":                       "1 2 0\n1 0\n0\n",
		"2 0 0":                              "2 0\n0\n",
		"1 0 2 0\n0\n":                       "1 0\n2 0\n0\n",
		"o proof DRUP\n0\ns UNSATISFIABLE\n": "0\n",
		utf16("d 1 0\n0\n"):                  "d 1 0\n0\n",
		"d\x20\x0a\x00a\x81\x01\x00":         "d 16 5 0\n-64 0\n",
		"1 0\n1 2":                           "p:2: the file is cut short: step 2 lacks its closing 0",
		"1 0\nd":                             "p:2: the file is cut short: step 2 lacks its closing 0",
		"1 x 0":                              `p:1: expected a literal, found "x"`,
		"4000000000 0":                       "p:1: the literal 4000000000 is past the limit of 100000000",
		"p cnf 1 1\n1 0\n":                   "p:1: this is a DIMACS formula or graph, not a proof",
		"9 1 2 0 1 2 0\n":                    "p: this is an LRAT proof, which can only be read along with its formula",
		"a\x02\x00a\x82":                     "p: binary step 2: the file is cut short",
		"a\x01\x00":                          "p: binary step 1: -0 is no literal",
		"a\x02\x00x\x00y":                    `p: binary step 2: expected "a" or "d", found the byte 0x78`,
		"a" + strings.Repeat("\xff", 12):     "p: binary step 1: a literal is past the limit of 100000000",
	} {
		p, err := proof.Read("p", strings.NewReader(content))
		got := fmt.Sprint(err)
		if err == nil {
			got = drat(p)
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", content, got, want)
		}
	}
}

func TestLRAT(t *testing.T) {
	f := formulaOf([]cnf.Lit{1, 2}, []cnf.Lit{1, -2}, []cnf.Lit{-1, 2}, []cnf.Lit{-1, -2})
	const end = "\n9 0 5 3 4 0\n"
	for content, want := range map[string]string{
		"c text\n4 d 0\n5 1 0 1 2 0\n5 d 1 2 0" + end:                 "<nil>",
		"a\x0a\x02\x00\x02\x04\x00d\x02\x00a\x0c\x00\x0a\x06\x08\x00": "<nil>",
		"6 3 0 0\n7 -3 1 0 1 2 0\n5 1 0 6 7 0" + end:                  "<nil>",
		"5 1 0 -3 1 -4 2 0" + end:                                     "<nil>",
		"6 3 1 0 0\n7 -3 -1 0 0\n5 1 0 1 2 0" + end:                   "<nil>",
		"5 1 0 -3 1 0" +
			end: "step 1 (line 1): clause 5: its hints lead to no conflict",
		"5 1 0 -3 1 -3 1 0" + end: "its hints lead to no conflict",
		"5 1 0 -3 1 -1 0" +
			end: "the hint -1 names no clause with the pivot's negation",
		"5 1 0 -3 -4 2 0" + end: "the resolvent with clause 3",
		"4 d 2 0\n5 1 0 1 2 0" +
			end: "step 2 (line 2): clause 5: the hint 2 names no clause",
		"5 0 1 2 3 4 0": "the hint 1 is not unit",
		"4 1 0 1 2 0":   "4 is not a free clause id",
		"5 1 0 1 2 0\n": "the proof ends before it reaches the " +
			"empty clause",
		"5 1 0 1 2 0\n6 0 5": "p.lrat:2: the file is cut short",
		"1 0\n0\n":           "this is a DRAT proof",
	} {
		if got := fmt.Sprint(checkLRAT(f, content, nil)); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

// FuzzProof requires that DRAT is written as it was read, and that nothing
// refutes a satisfiable formula.
func FuzzProof(f *testing.F) {
	satisfiable := formulaOf([]cnf.Lit{1, 2}, []cnf.Lit{1, -2}, []cnf.Lit{-1, 2, 3},
		[]cnf.Lit{-1, -2}, []cnf.Lit{-3, 4})
	for _, seed := range []string{
		"1 0\nd 1 2 0\n-5 3 0\n0\n", "a\x02\x00d\x02\x04\x00a\x00",
		"6 1 0 1 2 0\n6 d 1 0\n7 -4 0 -5 0\n8 0 6 4 3 5 7 0\n", "a\x0c\x02\x00\x02\x04\x00a\x0e\x00\x0c\x08\x00",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if checkLRAT(satisfiable, content, nil) == nil {
			t.Fatal("LRAT refuted a satisfiable formula")
		}
		p, err := proof.Read("p", strings.NewReader(content))
		if err != nil {
			return
		}
		if proof.Check(t.Context(), satisfiable, p) == nil {
			t.Fatal("DRAT refuted a satisfiable formula")
		}
		for _, binary := range []bool{false, true} {
			again := proofOf(t, written(func(w io.Writer) error { return p.Write(w, binary) }))
			if drat(again) != drat(p) {
				t.Errorf("wrote %q and read back %q", drat(p), drat(again))
			}
		}
	})
}

// hugeFile starts with some steps, and claims to be just within the limit on bytes.
type hugeFile struct{ *strings.Reader }

type hugeInfo struct{ fs.FileInfo }

func (hugeFile) Stat() (fs.FileInfo, error) { return hugeInfo{}, nil }
func (hugeInfo) Mode() fs.FileMode          { return 0 }
func (hugeInfo) Size() int64                { return 16 << 30 }

func TestHugeProofIsRefusedByItsStart(t *testing.T) {
	for _, step := range []string{"0\n", "a\x00"} {
		_, err := proof.Read("p", hugeFile{strings.NewReader(strings.Repeat(step, 17<<20))})
		if err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%q: got %v", step, err)
		}
	}
}
