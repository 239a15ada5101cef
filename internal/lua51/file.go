package lua51

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/numeral"
)

// file is a Lua file handle. Writing is unbuffered, so a script that is
// interrupted, or that never closes its file, loses nothing.
type file struct {
	source io.Reader
	sink   io.Writer
	seeker io.Seeker
	// release is nil for the standard streams, which stay open.
	release func() error
	closed  bool

	buffer *bufio.Reader
	user   *lua.LState // the thread that is reading
}

func diskFile(handle *os.File) *file {
	return &file{source: handle, sink: handle, seeker: handle, release: handle.Close}
}

// Read gives up when the reading code is cancelled.
func (f *file) Read(p []byte) (int, error) {
	if f.source == nil {
		return 0, syscall.EBADF
	}
	ctx := contextOf(f.user)
	if handle, ok := f.source.(*os.File); ok && ctx.Done() != nil {
		awaitInput(ctx, handle)
	}
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	return f.source.Read(p)
}

func (f *file) readerFor(L *lua.LState) *bufio.Reader {
	if f.user = L; f.buffer == nil {
		f.buffer = bufio.NewReader(f)
	}
	return f.buffer
}

// unread gives back what was read ahead, before a write or a seek.
func (f *file) unread() error {
	if f.seeker == nil || f.buffer == nil || f.buffer.Buffered() == 0 {
		return nil
	}
	_, err := f.seeker.Seek(-int64(f.buffer.Buffered()), io.SeekCurrent)
	f.buffer.Reset(f)
	return err
}

func (f *file) write(L *lua.LState, first int) int {
	var text []byte
	for i := first; i <= L.GetTop(); i++ {
		text = append(text, checkString(L, i)...)
	}
	if f.sink == nil {
		return pushOutcome(L, "", syscall.EBADF)
	}
	err := f.unread()
	if err == nil {
		_, err = f.sink.Write(text)
	}
	return pushOutcome(L, "", err)
}

func (f *file) close(L *lua.LState) int {
	if f.release == nil {
		return pushAll(L, lua.LNil, lua.LString("cannot close standard file"))
	}
	f.closed = true
	return pushOutcome(L, "", f.release())
}

// read takes the formats from argument first on, and stops at the first that finds nothing.
func (f *file) read(L *lua.LState, first int) int {
	if L.GetTop() < first {
		L.Push(lua.LString("*l"))
	}
	top := L.GetTop()
	for n := first; n <= top; n++ {
		value, err := readFormat(L, f.readerFor(L), n)
		if err != nil && !errors.Is(err, io.EOF) {
			return pushOutcome(L, "", err)
		}
		if L.Push(value); value == lua.LNil {
			break
		}
	}
	return L.GetTop() - top
}

func readFormat(L *lua.LState, reader *bufio.Reader, n int) (lua.LValue, error) {
	if L.Get(n).Type() == lua.LTNumber {
		if _, err := reader.Peek(1); err != nil {
			return lua.LNil, err
		}
		return readUpTo(L, reader, checkInt(L, n))
	}
	switch format := checkString(L, n); {
	case strings.HasPrefix(format, "*l"):
		return readLine(L, reader)
	case strings.HasPrefix(format, "*n"):
		return readNumber(reader)
	case strings.HasPrefix(format, "*a"):
		return readUpTo(L, reader, maxString+1)
	case strings.HasPrefix(format, "*"):
		argumentError(L, n, "invalid format")
	}
	argumentError(L, n, "invalid option")
	return nil, nil
}

func readUpTo(L *lua.LState, reader io.Reader, count int) (lua.LValue, error) {
	text, err := io.ReadAll(io.LimitReader(reader, int64(min(count, maxString+1))))
	checkSize(L, len(text))
	return lua.LString(text), err
}

func readLine(L *lua.LState, reader *bufio.Reader) (lua.LValue, error) {
	var line []byte
	for {
		piece, err := reader.ReadSlice('\n')
		line = append(line, piece...)
		if checkSize(L, len(line)); len(line) == 0 {
			return lua.LNil, err
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return lua.LString(bytes.TrimSuffix(line, []byte("\n"))), err
		}
	}
}

// readNumber takes characters for as long as they can begin a numeral.
func readNumber(reader *bufio.Reader) (lua.LValue, error) {
	const longest = 400
	text := ""
	next, err := reader.Peek(1)
	for ; err == nil && len(text) < longest; next, err = reader.Peek(1) {
		if isSpace := bytes.ContainsAny(next, numeral.Spaces); !isSpace || text != "" {
			if _, viable := numeral.Parse(text + string(next) + "0"); isSpace || !viable {
				break
			}
			text += string(next)
		}
		_, _ = reader.Discard(1) // it is in the buffer
	}
	if number, ok := numeral.Parse(text); ok {
		return lua.LNumber(number), err
	}
	return lua.LNil, err
}

// describeFailure words an error as C's strerror does, after the path if there is one.
func describeFailure(path string, err error) string {
	message := err.Error()
	var code syscall.Errno
	if errors.As(err, &code) {
		message = strings.ToUpper(code.Error()[:1]) + code.Error()[1:]
	} else if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		message = cause.Err.Error()
	}
	if path == "" || strings.HasPrefix(message, path) {
		return message
	}
	return path + ": " + message
}

// pushOutcome returns true to Lua, or nil, a message and an error number.
func pushOutcome(L *lua.LState, path string, err error) int {
	if err == nil {
		return pushAll(L, lua.LTrue)
	}
	poll(L)
	var code syscall.Errno
	errors.As(err, &code)
	return pushAll(L, lua.LNil, lua.LString(describeFailure(path, err)), lua.LNumber(code))
}
