package kit

import (
	"bytes"
	"errors"
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/textio"
)

// LoadScript compiles the bytes of a file, which may have any encoding and a #! line.
func (s *Session) LoadScript(name string, data []byte) (*lua.LFunction, error) {
	const maxSource = 256 << 20
	text, err := textio.Text(name, bytes.NewReader(data), maxSource)
	if err == nil {
		data, err = io.ReadAll(text)
	}
	if err != nil {
		return nil, err
	}
	source := string(data)
	if strings.HasPrefix(source, "#") {
		source = "--" + source
	}
	return s.Runtime.Load(name, source)
}

// ErrorText words an error from CallFunction for the user.
func (s *Session) ErrorText(err error) string {
	var failure *lua.ApiError
	if errors.As(err, &failure) {
		return strings.TrimSpace(failure.Object.String())
	}
	return err.Error()
}
