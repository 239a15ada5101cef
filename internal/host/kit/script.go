package kit

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/files"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// ReadSource returns a Lua file, or the built-in one with that Path.
func (s *Session) ReadSource(path string) ([]byte, error) {
	read := func(path string) ([]byte, error) {
		if source, ok := builtinSource(path); ok {
			return []byte(source), nil
		}
		return s.Files.ReadSource(path)
	}
	if s.InterceptSource != nil {
		return s.InterceptSource(path, read)
	}
	return read(path)
}

// readDecoded serves dofile, loadfile and package.path.
func (s *Session) readDecoded(path string) ([]byte, error) {
	data, err := s.ReadSource(path)
	if err != nil {
		return nil, cmp.Or(errors.Unwrap(err), err) // those functions name the path themselves
	}
	return decodeSource(path, data)
}

// decodeSource undoes compression and encodings, and hides a first line that starts with #.
func decodeSource(name string, data []byte) ([]byte, error) {
	text, err := textio.Text(name, bytes.NewReader(data), files.MaxSource)
	if err != nil {
		return nil, err
	}
	if data, err = io.ReadAll(text); bytes.HasPrefix(data, []byte("#")) {
		data = append([]byte("--"), data...)
	}
	return data, err
}

// LoadFile compiles what ReadSource returns.
func (s *Session) LoadFile(path string) (*lua.LFunction, error) {
	data, err := s.ReadSource(path)
	if err != nil {
		return nil, err
	}
	if source, ok := builtinSource(path); ok && source == string(data) {
		proto, err := compileBuiltin(path, source)
		if err != nil {
			return nil, err
		}
		s.compiled(path, source, proto)
		return s.L.NewFunctionFromProto(proto), nil
	}
	return s.LoadScript(path, data)
}

// LoadScript compiles the bytes of a file, which may have any encoding and a #! line.
func (s *Session) LoadScript(name string, data []byte) (*lua.LFunction, error) {
	source, err := decodeSource(name, data)
	if err != nil {
		return nil, err
	}
	return s.Runtime.Load(name, string(source))
}
