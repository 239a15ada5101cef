package proof

import (
	"cmp"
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
		return file.readBinary()
	}
	return file.readText()
}

// affordEvery is the number of literals between two looks at the memory.
const affordEvery = 1 << 14

// afford refuses a proof that, by what has been read of it, is too large to check.
func (file *File) afford(p *Proof) error {
	if file.input.Foresee(int64(len(p.lits))/2+int64(len(p.steps))) > math.MaxInt32 { // half may be in deletions
		return textio.Errorf(file.name, 0, "%v", errTooLarge)
	}
	// A growing list, with the copies that it leaves behind, takes four times its content.
	// The checker then takes their place, and needs more for each lemma.
	need := 4*(4*int64(len(p.lits))+16*int64(len(p.steps))) + 48*int64(p.lemmas)
	return file.input.Afford(file.input.Foresee(need))
}

func (file *File) readText() (*Proof, error) {
	p, words := &Proof{}, dimacs.NewScanner(file.name, file.content)
	var lits []cnf.Lit
	deletion, line := false, 0 // line is 0 between steps
	for count := 1; words.Next(); count++ {
		if count%affordEvery == 0 {
			if err := cmp.Or(file.afford(p), file.affordList(len(lits))); err != nil {
				return nil, err
			}
		}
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

func (file *File) readBinary() (*Proof, error) {
	p, in := &Proof{}, binaryReader{File: file}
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
		if err := file.afford(p); err != nil {
			return nil, err
		}
	}
}

// binaryReader reads the steps of binary DRAT and LRAT: "a" or "d", then lists
// of variable-length numbers, with the sign in the lowest bit, that end in 0.
type binaryReader struct {
	*File
	step int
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
	affordList(length int) error
}

// affordList refuses a single step that never ends.
func (file *File) affordList(length int) error { return file.input.Afford(40 * int64(length)) }

// appendNumbers reads a list up to its closing 0.
func appendNumbers[T ~int32 | ~int64](in numberSource, list []T, what string, limit int64) ([]T, error) {
	for {
		n, err := in.number(what, limit)
		if err == nil && len(list)%affordEvery == affordEvery-1 {
			err = in.affordList(len(list))
		}
		if n == 0 || err != nil {
			return list, err
		}
		list = append(list, T(n))
	}
}
