package lua51

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func (r *Runtime) installFiles() {
	L := r.state
	r.fileType = L.CreateTable(0, 9)
	r.fileType.RawSetString("__index", r.fileType)
	method := func(name string, fn lua.LGFunction) { r.fileType.RawSetString(name, L.NewFunction(fn)) }
	method("__tostring", fileToString)
	method("close", func(L *lua.LState) int { return checkFile(L).close(L) })
	method("flush", succeed)
	method("lines", func(L *lua.LState) int { return pushLines(L, checkFile(L), false) })
	method("read", func(L *lua.LState) int { return checkFile(L).read(L, 2) })
	method("seek", seek)
	method("setvbuf", succeed)
	method("write", func(L *lua.LState) int { return checkFile(L).write(L, 2) })

	r.stdin = r.handle(&file{source: r.options.Stdin})
	r.input, r.output = r.stdin, r.handle(&file{sink: r.options.Stdout})
	streams := library(L, "io")
	for name, handle := range map[string]lua.LValue{
		"stdin": r.stdin, "stdout": r.output, "stderr": r.handle(&file{sink: r.options.Stderr}),
	} {
		if streams.RawGetString(name) != lua.LNil {
			streams.RawSetString(name, handle)
		}
	}
}

func (r *Runtime) ioFunctions() functions {
	return functions{
		"open": r.ioOpen, "close": r.ioClose, "lines": r.ioLines, "popen": r.ioProcess,
		"tmpfile": r.ioTemporary, "type": ioType,
		"flush":  func(L *lua.LState) int { return pushAll(L, lua.LTrue) },
		"input":  func(L *lua.LState) int { return r.redirect(L, &r.input, "r") },
		"output": func(L *lua.LState) int { return r.redirect(L, &r.output, "w") },
		"read":   func(L *lua.LState) int { return defaultFile(L, r.input, "input").read(L, 1) },
		"write":  func(L *lua.LState) int { return defaultFile(L, r.output, "output").write(L, 1) },
	}
}

func (r *Runtime) handle(f *file) *lua.LUserData {
	return &lua.LUserData{Value: f, Metatable: r.fileType, Env: r.state.Env}
}

func asFile(value lua.LValue) *file {
	if handle, ok := value.(*lua.LUserData); ok {
		f, _ := handle.Value.(*file)
		return f
	}
	return nil
}

func checkFile(L *lua.LState) *file {
	f := asFile(L.Get(1))
	if f == nil {
		typeError(L, 1, "FILE*")
	} else if f.closed {
		raise(L, "attempt to use a closed file")
	}
	return f
}

func defaultFile(L *lua.LState, handle *lua.LUserData, direction string) *file {
	f := asFile(handle)
	if f.closed {
		raise(L, "standard %s file is closed", direction)
	}
	return f
}

// succeed serves the methods that control a buffer, since there is none.
func succeed(L *lua.LState) int {
	checkFile(L)
	return pushAll(L, lua.LTrue)
}

func fileToString(L *lua.LState) int {
	if f := asFile(L.Get(1)); f != nil && f.closed {
		return pushString(L, "file (closed)")
	}
	return pushString(L, fmt.Sprintf("file (%p)", checkFile(L)))
}

func ioType(L *lua.LState) int {
	switch f := asFile(checkAny(L, 1)); {
	case f == nil:
		return pushAll(L, lua.LNil)
	case f.closed:
		return pushString(L, "closed file")
	}
	return pushString(L, "file")
}

func openFile(path, mode string) (*file, error) {
	const emptied, appended = os.O_CREATE | os.O_TRUNC, os.O_CREATE | os.O_APPEND
	flags, known := map[string]int{
		"r": os.O_RDONLY, "w": os.O_WRONLY | emptied, "a": os.O_WRONLY | appended,
		"r+": os.O_RDWR, "w+": os.O_RDWR | emptied, "a+": os.O_RDWR | appended,
	}[strings.NewReplacer("b", "", "t", "").Replace(mode)]
	if !known {
		return nil, fmt.Errorf("invalid mode '%s'", mode)
	}
	handle, err := os.OpenFile(path, flags, 0o666)
	return diskFile(handle), err
}

func (r *Runtime) ioOpen(L *lua.LState) int {
	path := checkString(L, 1)
	f, err := openFile(path, optional(L, 2, checkString, "r"))
	if err != nil {
		return pushOutcome(L, path, err)
	}
	return pushAll(L, r.handle(f))
}

// openArgument opens the file that the first argument names, or raises an error.
func openArgument(L *lua.LState, mode string) *file {
	path := checkString(L, 1)
	f, err := openFile(path, mode)
	if err != nil {
		argumentError(L, 1, describeFailure(path, err))
	}
	return f
}

func (r *Runtime) ioTemporary(L *lua.LState) int {
	handle, err := os.CreateTemp("", "lua")
	if err != nil {
		return pushOutcome(L, "", err)
	}
	f := diskFile(handle)
	if os.Remove(handle.Name()) != nil { // Windows removes no open file
		f.release = func() error { return errors.Join(handle.Close(), os.Remove(handle.Name())) }
	}
	return pushAll(L, r.handle(f))
}

func (r *Runtime) ioClose(L *lua.LState) int {
	if L.GetTop() == 0 {
		L.Push(r.output)
	}
	return checkFile(L).close(L)
}

func (r *Runtime) redirect(L *lua.LState, current **lua.LUserData, mode string) int {
	if lua.LVCanConvToString(L.Get(1)) {
		*current = r.handle(openArgument(L, mode))
	} else if L.Get(1) != lua.LNil {
		checkFile(L)
		*current = L.ToUserData(1)
	}
	return pushAll(L, *current)
}

func (r *Runtime) ioLines(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return pushLines(L, defaultFile(L, r.input, "input"), false)
	}
	return pushLines(L, openArgument(L, "r"), true)
}

func pushLines(L *lua.LState, f *file, closeAtEnd bool) int {
	return pushAll(L, L.NewFunction(func(L *lua.LState) int {
		if f.closed {
			raise(L, "file is already closed")
		}
		line, err := readLine(L, f.readerFor(L))
		if err != nil && !errors.Is(err, io.EOF) {
			raise(L, "%s", describeFailure("", err))
		}
		if line != lua.LNil {
			return pushAll(L, line)
		}
		if closeAtEnd {
			f.close(L)
		}
		return 0
	}))
}

func seek(L *lua.LState) int {
	f, name, offset := checkFile(L), optional(L, 2, checkString, "cur"), optional(L, 3, checkInt, 0)
	whence := slices.Index([]string{io.SeekStart: "set", io.SeekCurrent: "cur", io.SeekEnd: "end"}, name)
	if whence < 0 {
		argumentError(L, 2, "invalid option '"+name+"'")
	}
	if f.seeker == nil {
		return pushOutcome(L, "", errors.New("cannot seek in a stream"))
	}
	if err := f.unread(); err != nil {
		return pushOutcome(L, "", err)
	}
	position, err := f.seeker.Seek(int64(offset), whence)
	if err != nil {
		return pushOutcome(L, "", err)
	}
	return pushNumber(L, position)
}
