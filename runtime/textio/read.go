// Package textio is the one place where files are decoded and written: it
// undoes compression and text encodings, names the place of a fault, and
// replaces files atomically. It also words counts.
//
// [Open] streams a large file and watches its cost, [ReadAll] returns a whole text,
// [Bytes] and [Text] stream a small one, and [WriteFile] writes.
//
// It is plumbing that Spindle's own packages share, and no part of the API for users.
package textio

import (
	"bufio"
	"bytes"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Error is a fault in a user's file. Line is 0 where no line applies.
type Error struct {
	File  string
	Line  int
	Cause string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause)
}

// Errorf returns an *Error.
func Errorf(file string, line int, format string, args ...any) error {
	return &Error{file, line, fmt.Sprintf(format, args...)}
}

// RelaxedAdvice ends the message about a header that does not agree with its file.
const RelaxedAdvice = "; --relaxed, or {relaxed = true} in Lua, reads it all the same"

// Bytes is [Open] with no limit but the number of bytes, which must be few enough to hold.
func Bytes(name string, r io.Reader, limit int64) (*bufio.Reader, error) {
	in, err := open(name, r, limit)
	if err != nil {
		return nil, err
	}
	return in.Reader, nil
}

// Text is Bytes followed by Decode.
func Text(name string, r io.Reader, limit int64) (*bufio.Reader, error) {
	content, err := Bytes(name, r, limit)
	if err != nil {
		return nil, err
	}
	return Decode(content), nil
}

// Decode returns r as UTF-8 without a byte-order mark and with every line
// ending in "\n". It knows UTF-16 by its mark, or by the zero bytes of ASCII.
func Decode(r *bufio.Reader) *bufio.Reader {
	head, _ := r.Peek(4) // a read error comes back on the first Read
	var text io.Reader = r
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, _ = r.Discard(3)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), zeroAt(head, 1):
		text = transform.NewReader(r, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder())
	case bytes.HasPrefix(head, []byte("\xfe\xff")), zeroAt(head, 0):
		text = transform.NewReader(r, unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder())
	}
	return bufio.NewReaderSize(&newlines{r: text}, 1<<16)
}

// zeroAt reports whether head is two 16-bit units whose only zero bytes are at offset.
func zeroAt(head []byte, offset int) bool {
	return len(head) == 4 && head[offset] == 0 && head[offset+2] == 0 && head[1-offset] != 0 && head[3-offset] != 0
}

// newlines turns CRLF and a lone CR into LF.
type newlines struct {
	r       io.Reader
	afterCR bool
}

func (l *newlines) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	if !l.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, err
	}
	kept := 0
	for _, c := range p[:n] {
		skip := c == '\n' && l.afterCR
		if l.afterCR = c == '\r'; l.afterCR {
			c = '\n'
		}
		if !skip {
			p[kept] = c
			kept++
		}
	}
	return kept, err
}
