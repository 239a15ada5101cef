// Package textio is the one place where files are decoded and written: it
// undoes compression and text encodings, names the place of a fault, and
// replaces files atomically. It also words counts.
//
// It is plumbing that Spindle's own packages share, and no part of the API for users.
package textio

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxWindow bounds the memory that a compressed header can ask for.
const maxWindow = 256 << 20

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

// Bytes returns the content of r, unpacked if it is gzip, bzip2, xz or zstd.
// Reading more than limit bytes of content fails. Errors are of type *Error.
func Bytes(name string, r io.Reader, limit int64) (*bufio.Reader, error) {
	raw := bufio.NewReaderSize(r, 1<<16)
	content, err := unpack(raw)
	if err != nil {
		return nil, Errorf(name, 0, "cannot unpack: %v", err)
	}
	return bufio.NewReaderSize(&bounded{name: name, r: content, limit: limit}, 1<<16), nil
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

func unpack(r *bufio.Reader) (io.Reader, error) {
	head, _ := r.Peek(6) // a read error comes back on the first Read
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return gzip.NewReader(r)
	case bytes.HasPrefix(head, []byte("BZh")) && len(head) == 6 && (head[4] == 0x31 || head[4] == 0x17):
		return bzip2.NewReader(r), nil
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		return xz.NewReader(r)
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")):
		// With one decoder there is no goroutine, so nothing needs closing.
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	}
	return r, nil
}

// bounded fails past its limit. Its errors name the file and are sticky, so
// that a Peek cannot swallow one.
type bounded struct {
	name        string
	r           io.Reader
	read, limit int64
	err         error
}

func (b *bounded) Read(p []byte) (int, error) {
	if b.err != nil {
		return 0, b.err
	}
	n, err := b.r.Read(p)
	b.read += int64(n)
	switch {
	case b.read > b.limit:
		n, err = 0, Errorf(b.name, 0, "holds more than %d bytes, the limit for this kind of file", b.limit)
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = Errorf(b.name, 0, "the compressed data is cut short")
	case err != nil && !errors.Is(err, io.EOF):
		err = Errorf(b.name, 0, "cannot read: %v", err)
	}
	b.err = err
	return n, err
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
