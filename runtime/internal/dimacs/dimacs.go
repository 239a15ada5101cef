// Package dimacs scans and prints the lists of integers that make up DIMACS
// formulas and textual DRAT and LRAT proofs.
package dimacs

import (
	"errors"
	"io"
	"strconv"

	"github.com/spindle-udg/spindle/runtime/textio"
)

// maxWord is far above any number or keyword. Longer words are cut, which
// bounds memory and the length of messages.
const maxWord = 40

// Scanner splits text into words and drops comments, which run from a word
// that starts with "c" or "#" to the end of its line.
type Scanner struct {
	name   string
	r      io.Reader
	buffer []byte
	unread []byte
	err    error

	word     []byte
	line     int // of the next byte
	wordLine int
}

// NewScanner scans r, which must come from textio.
func NewScanner(name string, r io.Reader) *Scanner {
	return &Scanner{name: name, r: r, buffer: make([]byte, 1<<15), line: 1}
}

// peek returns the next byte without consuming it.
func (s *Scanner) peek() (byte, bool) {
	if len(s.unread) == 0 && !s.fill() {
		return 0, false
	}
	return s.unread[0], true
}

func (s *Scanner) fill() bool {
	for len(s.unread) == 0 && s.err == nil {
		var n int
		n, s.err = s.r.Read(s.buffer)
		s.unread = s.buffer[:n]
	}
	return len(s.unread) > 0
}

// isBlank includes Ctrl-Z, with which DOS ended text files.
func isBlank(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' || c == 0x1a }

// Next moves to the next word. It returns false at the end or on a read error.
func (s *Scanner) Next() bool {
	inComment := false
	for {
		c, ok := s.peek()
		switch {
		case !ok:
			return false
		case c == '\n':
			s.line++
			inComment = false
		case inComment || isBlank(c):
		case c == 'c' || c == '#':
			inComment = true
		default:
			s.scanWord()
			return true
		}
		s.unread = s.unread[1:]
	}
}

// NextOnLine is Next, but returns false where the line ends first. It takes
// no word for a comment.
func (s *Scanner) NextOnLine() bool {
	for c, ok := s.peek(); ok && c != '\n'; c, ok = s.peek() {
		if !isBlank(c) {
			s.scanWord()
			return true
		}
		s.unread = s.unread[1:]
	}
	return false
}

// SkipLine drops the rest of the line.
func (s *Scanner) SkipLine() {
	for c, ok := s.peek(); ok && c != '\n'; c, ok = s.peek() {
		s.unread = s.unread[1:]
	}
}

func (s *Scanner) scanWord() {
	s.word, s.wordLine = s.word[:0], s.line
	for len(s.unread) > 0 || s.fill() {
		word, n := s.word, 0
		for _, c := range s.unread {
			if isBlank(c) || len(word) == maxWord {
				break
			}
			word = append(word, c)
			n++
		}
		if s.word, s.unread = word, s.unread[n:]; len(s.unread) > 0 {
			return
		}
	}
}

// Word returns the current word.
func (s *Scanner) Word() string { return string(s.word) }

// Is reports whether the current word is the given one.
func (s *Scanner) Is(word string) bool { return string(s.word) == word }

// Line returns the line of the current word.
func (s *Scanner) Line() int { return s.wordLine }

// Int returns the current word as an integer of magnitude at most limit, which
// must be below 2^59. Errors call it what.
func (s *Scanner) Int(what string, limit int64) (int64, error) {
	digits, sign := s.word, int64(1)
	if len(digits) > 1 && (digits[0] == '-' || digits[0] == '+') && digits[1] != '0' {
		if digits[0] == '-' {
			sign = -1
		}
		digits = digits[1:]
	}
	var n int64
	for _, c := range digits {
		if c < '0' || c > '9' {
			return 0, s.Errorf("expected a %s, found %q", what, s.word)
		}
		n = min(n*10+int64(c-'0'), limit+1)
	}
	if n > limit || len(s.word) == maxWord {
		return 0, s.Errorf("the %s %s is past the limit of %d", what, s.word, limit)
	}
	return sign * n, nil
}

// Err returns the read error that ended the scan, if any.
func (s *Scanner) Err() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// Errorf returns an error at the current word, or the read error that cut the
// text short there.
func (s *Scanner) Errorf(format string, args ...any) error {
	if err := s.Err(); err != nil && len(s.unread) == 0 {
		return err
	}
	return textio.Errorf(s.name, s.wordLine, format, args...)
}

// AppendList appends each number followed by a space, and then "0".
func AppendList[T ~int32 | ~int64](text []byte, numbers []T) []byte {
	for _, n := range numbers {
		text = append(strconv.AppendInt(text, int64(n), 10), ' ')
	}
	return append(text, '0')
}
