package cnf

import (
	"bufio"
	"fmt"
	"io"

	"github.com/spindle-udg/spindle/runtime/internal/dimacs"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// MaxVars is the largest variable that a formula or proof file may name.
const MaxVars = 100_000_000

const (
	maxClauses   = 500_000_000
	maxFileBytes = 4 << 30
	// trustedClauses is as many as get their memory on the header's word.
	trustedClauses = 1 << 17
)

// Read parses a DIMACS formula, in any compression and text encoding that the
// project knows. The header must agree with the clauses, because a file that
// lost its tail is another formula. A header cannot make it take much memory.
func Read(name string, r io.Reader) (*Formula, error) {
	text, err := textio.Text(name, r, maxFileBytes)
	if err != nil {
		return nil, err
	}
	words := dimacs.NewScanner(name, text)
	vars, clauses, err := readHeader(words)
	if err != nil {
		return nil, err
	}
	room := min(clauses, trustedClauses)
	f, start := &Formula{vars: vars, lits: make([]Lit, 0, 3*room), ends: make([]int, 0, room)}, 0
	// SATLIB files end in "%" and a "0" that is no clause.
	for words.Next() && !words.Is("%") {
		n, err := words.Int("literal", MaxVars)
		switch {
		case words.Is("p"):
			return nil, words.Errorf("a second header: a file holds one formula")
		case err != nil:
			return nil, err
		case f.Len() == clauses:
			return nil, words.Errorf("more clauses than the %d that the header announces", clauses)
		case Lit(n).Var() > vars:
			return nil, words.Errorf("variable %d is past the %d that the header announces", Lit(n).Var(), vars)
		case n == 0:
			start = len(f.lits)
			f.ends = append(f.ends, start)
		default:
			f.lits = append(f.lits, Lit(n))
		}
	}
	switch {
	case start < len(f.lits):
		return nil, words.Errorf("the file is cut short: clause %d of %d lacks its closing 0", f.Len()+1, clauses)
	case f.Len() < clauses:
		return nil, words.Errorf("the file is cut short: it has %d of the %d clauses that the header announces", f.Len(), clauses)
	case words.Err() != nil:
		return nil, words.Err()
	}
	return f, nil
}

func readHeader(words *dimacs.Scanner) (vars, clauses int, err error) {
	const expected = `expected the header "p cnf VARIABLES CLAUSES"`
	switch {
	case !words.Next():
		return 0, 0, words.Errorf("%s, but the file has no content", expected)
	case !words.Is("p") || !words.NextOnLine():
		return 0, 0, words.Errorf("%s, found %q", expected, words.Word())
	case words.Is("edge") || words.Is("edges") || words.Is("col"):
		return 0, 0, words.Errorf("this is a DIMACS graph, not a CNF formula")
	case !words.Is("cnf"):
		return 0, 0, words.Errorf("%s, found the format %q", expected, words.Word())
	}
	if vars, err = readCount(words, "number of variables", MaxVars); err != nil {
		return 0, 0, err
	}
	clauses, err = readCount(words, "number of clauses", maxClauses)
	if err == nil && words.NextOnLine() {
		if !words.Is("c") {
			return 0, 0, words.Errorf("the header ends in %q, after its two numbers", words.Word())
		}
		words.SkipLine()
	}
	return vars, clauses, err
}

func readCount(words *dimacs.Scanner, what string, limit int64) (int, error) {
	if !words.NextOnLine() {
		return 0, words.Errorf("the header lacks the %s", what)
	}
	n, err := words.Int(what, limit)
	if n < 0 {
		return 0, words.Errorf("the %s is negative", what)
	}
	return int(n), err
}

// Write prints the formula as DIMACS, one clause a line.
func (f *Formula) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "p cnf %d %d\n", f.vars, f.Len())
	for i := range f.ends {
		if _, err := out.Write(append(dimacs.AppendList(out.AvailableBuffer(), f.Clause(i)), '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}
