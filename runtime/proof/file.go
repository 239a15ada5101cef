package proof

import (
	"bufio"
	"bytes"
	"io"
	"strings"

	"github.com/spindle-udg/spindle/runtime/textio"
)

const (
	maxFileBytes = 16 << 30
	// sniffBytes is how much of a file decides its format.
	sniffBytes = 1 << 16
)

// File is a proof whose format is known, and which is yet to be read, once, by
// ReadDRAT or CheckLRAT.
type File struct {
	name         string
	input        *textio.Input
	content      *bufio.Reader
	binary, lrat bool
}

// Open tells DRAT from LRAT and text from binary by the start of the content.
// Only where that leaves doubt does a name that ends in .lrat decide.
func Open(name string, r io.Reader) (*File, error) {
	input, err := textio.Open(name, r, maxFileBytes)
	if err != nil {
		return nil, err
	}
	content := input.Reader
	file, namedLRAT := &File{name: name, input: input, content: content}, textio.Extension(input.Member) == ".lrat"
	head, _ := content.Peek(sniffBytes) // a read error comes back on the first Read
	if file.binary = isBinary(head); file.binary {
		drat, lrat := fitsBinary(head, 1), fitsBinary(head, 2)
		file.lrat = lrat && !drat || lrat == drat && namedLRAT
		return file, nil
	}
	file.content = textio.Decode(content)
	head, _ = file.content.Peek(sniffBytes)
	file.lrat = isTextLRAT(string(head), namedLRAT)
	return file, nil
}

// IsLRAT reports whether the file is LRAT rather than DRAT.
func (file *File) IsLRAT() bool { return file.lrat }

// isBinary has to look past a first "d", which may start either form. Only
// binary steps end in a zero byte, but UTF-16 has those too.
func isBinary(head []byte) bool {
	switch {
	case len(head) == 0 || head[0] != 'd':
		return len(head) > 0 && head[0] == 'a'
	case bytes.HasPrefix(head, []byte("d\x00 \x00")), bytes.HasPrefix(head, []byte("d\x00\t\x00")):
		return false
	}
	// A first step may be longer than the head.
	return bytes.IndexByte(head, 0) >= 0 || len(head) > 1 && head[1] != ' ' && head[1] != '\t'
}

// fitsBinary reports whether head could start a binary proof in which an
// addition has that many lists. No byte of a number is zero.
func fitsBinary(head []byte, lists int) bool {
	for len(head) > 0 {
		count := lists
		if head[0] == 'd' {
			count = 1
		} else if head[0] != 'a' {
			return false
		}
		for range count {
			_, head, _ = bytes.Cut(head, []byte{0})
		}
	}
	return true
}

// isTextLRAT looks for lines "id d ids 0" and "id literals 0 hints 0". DRAT
// could have the second shape too, by putting two steps on every line.
func isTextLRAT(head string, named bool) bool {
	fitting, hinted := 0, false
	for line := range strings.Lines(head) {
		words := strings.Fields(line)
		if len(words) == 0 || strings.ContainsRune("c#so", rune(words[0][0])) {
			continue
		}
		if len(words) > 1 && words[1] == "d" && fitting == 0 {
			return true
		}
		if len(head) == sniffBytes && !strings.HasSuffix(line, "\n") {
			break
		}
		zeros := 0
		for _, word := range words {
			if word == "0" {
				zeros++
			}
		}
		isDeletion := len(words) > 1 && words[1] == "d"
		if !isDeletion && (zeros != 2 || words[0][0] < '1' || words[0][0] > '9') {
			return fitting > 0 && named
		}
		fitting++
		hinted = hinted || words[len(words)-2] != "0"
	}
	return hinted || named
}
