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
	return (&reader{}).read(name, r)
}

// ReadOptions are the choices that a user has in reading a formula.
type ReadOptions struct {
	// Relaxed takes the clauses as they are, whatever numbers the header announces.
	Relaxed bool
	// Warn, unless nil, is told of a header that Relaxed overrides.
	Warn func(string)
}

// ReadWith is [Read] with options. Its errors say when Relaxed would help.
func ReadWith(name string, r io.Reader, o ReadOptions) (*Formula, error) {
	return (&reader{ReadOptions: o, advice: textio.RelaxedAdvice}).read(name, r)
}

type reader struct {
	ReadOptions
	advice        string
	input         *textio.Input
	words         *dimacs.Scanner
	vars, clauses int // that the header announces
}

func (r *reader) read(name string, file io.Reader) (f *Formula, err error) {
	if r.input, err = textio.Open(name, file, maxFileBytes); err != nil {
		return nil, err
	}
	r.words = dimacs.NewScanner(name, textio.Decode(r.input.Reader))
	if r.vars, r.clauses, err = readHeader(r.words); err != nil {
		return nil, err
	}
	headerLine := r.words.Line()
	if f, err = r.readClauses(); err != nil {
		return nil, err
	}
	switch {
	case f.Len() < r.clauses && !r.Relaxed:
		return nil, r.words.Errorf("the file is cut short: it has %d of the %d clauses that the header announces%s",
			f.Len(), r.clauses, r.advice)
	case (f.Len() != r.clauses || f.vars != r.vars) && r.Warn != nil:
		r.Warn(textio.Errorf(name, headerLine,
			"the header announces %d variables and %d clauses, but there are %d and %d",
			r.vars, r.clauses, f.vars, f.Len()).Error())
	}
	return f, nil
}

func (r *reader) readClauses() (*Formula, error) {
	words, room := r.words, min(r.clauses, trustedClauses)
	f, start := &Formula{vars: r.vars, lits: make([]Lit, 0, 3*room), ends: make([]int, 0, room)}, 0
	// SATLIB files end in "%" and a "0" that is no clause.
	for count := 1; words.Next() && !words.Is("%"); count++ {
		n, err := words.Int("literal", MaxVars)
		if err == nil && count%(1<<16) == 0 {
			// A growing list, with the copies that it leaves behind, takes four times its content.
			err = r.input.Afford(r.input.Foresee(4 * (4*int64(len(f.lits)) + 8*int64(f.Len()))))
		}
		switch {
		case words.Is("p"):
			return nil, words.Errorf("a second header: a file holds one formula")
		case err != nil:
			return nil, err
		case f.Len() == r.clauses && !r.Relaxed:
			return nil, words.Errorf("more clauses than the %d that the header announces%s", r.clauses, r.advice)
		case f.Len() == maxClauses:
			return nil, words.Errorf("more than %d clauses, the limit", maxClauses)
		case Lit(n).Var() > r.vars && !r.Relaxed:
			return nil, words.Errorf("variable %d is past the %d that the header announces%s",
				Lit(n).Var(), r.vars, r.advice)
		case n == 0:
			start = len(f.lits)
			f.ends = append(f.ends, start)
		default:
			f.lits, f.vars = append(f.lits, Lit(n)), max(f.vars, Lit(n).Var())
		}
	}
	if start < len(f.lits) {
		return nil, words.Errorf("the file is cut short: clause %d of %d lacks its closing 0", f.Len()+1, r.clauses)
	}
	return f, words.Err()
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
