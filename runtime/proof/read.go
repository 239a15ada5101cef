package proof

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/internal/dimacs"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// Read parses a DRAT proof, textual or binary, in any compression and text
// encoding that the project knows.
func Read(name string, r io.Reader) (*Proof, error) {
	file, err := Open(name, r)
	if err != nil {
		return nil, err
	}
	return file.ReadDRAT()
}

// ReadDRAT parses the whole file.
func (file *File) ReadDRAT() (*Proof, error) {
	switch {
	case file.lrat:
		return nil, textio.Errorf(file.name, 0, "this is an LRAT proof, which can only be read along with its formula")
	case file.binary:
		return readBinary(file.name, file.content)
	}
	return readText(dimacs.NewScanner(file.name, file.content))
}

func readText(words *dimacs.Scanner) (*Proof, error) {
	p := &Proof{}
	var lits []cnf.Lit
	deletion, line := false, 0 // line is 0 between steps
	for words.Next() {
		if line == 0 {
			if skipSolverLine(words) {
				continue
			}
			line = min(words.Line(), math.MaxInt32)
			if deletion = words.Is("d"); deletion {
				continue
			}
		}
		n, err := words.Int("literal", cnf.MaxVars)
		switch {
		case err != nil && words.Is("p"):
			return nil, words.Errorf("this is a DIMACS formula or graph, not a proof")
		case err != nil:
			return nil, err
		case n != 0:
			lits = append(lits, cnf.Lit(n))
		default:
			p.append(lits, deletion, int32(line))
			lits, line = lits[:0], 0
		}
	}
	if line != 0 {
		return nil, words.Errorf("the file is cut short: step %d lacks its closing 0", len(p.steps)+1)
	}
	if err := words.Err(); err != nil {
		return nil, err
	}
	return p, nil
}

// skipSolverLine passes over the "s UNSATISFIABLE" and "o proof DRUP" that
// come with a proof printed to standard output.
func skipSolverLine(words *dimacs.Scanner) bool {
	if !words.Is("s") && !words.Is("o") {
		return false
	}
	words.SkipLine()
	return true
}

func readBinary(name string, content *bufio.Reader) (*Proof, error) {
	p, in := &Proof{}, binaryReader{name: name, content: content}
	var lits []cnf.Lit
	for {
		deletion, err := in.nextStep()
		if errors.Is(err, io.EOF) {
			return p, nil
		} else if err != nil {
			return nil, err
		}
		if lits, err = appendNumbers(&in, lits[:0], "literal", cnf.MaxVars); err != nil {
			return nil, err
		}
		p.append(lits, deletion, 0)
	}
}

// binaryReader reads the steps of binary DRAT and LRAT: "a" or "d", then lists
// of variable-length numbers, with the sign in the lowest bit, that end in 0.
type binaryReader struct {
	name    string
	content *bufio.Reader
	step    int
}

func (b *binaryReader) errorf(format string, args ...any) error {
	return textio.Errorf(b.name, 0, "binary step %d: "+format, append([]any{b.step}, args...)...)
}

// nextStep returns io.EOF at the end.
func (b *binaryReader) nextStep() (deletion bool, err error) {
	b.step++
	kind, err := b.content.ReadByte()
	if err == nil && kind != 'a' && kind != 'd' {
		err = b.errorf(`expected "a" or "d", found the byte 0x%02x`, kind)
	}
	return kind == 'd', err
}

func (b *binaryReader) number(what string, limit int64) (int64, error) {
	code, err := binary.ReadUvarint(b.content)
	var unreadable *textio.Error
	switch {
	case err == nil && code != 1 && code>>1 <= uint64(limit):
		return int64(code>>1) * (1 - 2*int64(code&1)), nil
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return 0, b.errorf("the file is cut short")
	case errors.As(err, &unreadable):
		return 0, unreadable
	case code == 1:
		return 0, b.errorf("-0 is no %s", what)
	}
	return 0, b.errorf("a %s is past the limit of %d", what, limit)
}

// numberSource is a binaryReader or a textReader.
type numberSource interface {
	number(what string, limit int64) (int64, error)
}

// appendNumbers reads a list up to its closing 0.
func appendNumbers[T ~int32 | ~int64](in numberSource, list []T, what string, limit int64) ([]T, error) {
	for {
		n, err := in.number(what, limit)
		if n == 0 || err != nil {
			return list, err
		}
		list = append(list, T(n))
	}
}
