package kit

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/files"
)

// guardFiles sends the standard library's use of files through s.Files.
func (s *Session) guardFiles() {
	s.guard("io", "open", func(L *lua.LState) error {
		mode := files.Read
		if strings.ContainsAny(L.OptString(2, "r"), "wa+") {
			mode = files.Write
		}
		return s.resolveArgument(L, mode)
	})
	s.guard("io", "lines", func(L *lua.LState) error { return s.resolveArgument(L, files.Read) })
	s.guard("io", "input", func(L *lua.LState) error { return s.resolveArgument(L, files.Read) })
	s.guard("io", "output", func(L *lua.LState) error { return s.resolveArgument(L, files.Write) })
}

func (s *Session) resolveArgument(L *lua.LState, mode files.Mode) error {
	if !lua.LVCanConvToString(L.Get(1)) {
		return nil
	}
	_, err := s.Files.Resolve(L.CheckString(1), mode)
	return err
}

// guard makes a standard function ask allow first.
func (s *Session) guard(library, name string, allow func(L *lua.LState) error) {
	table, ok := s.Loaded().RawGetString(library).(*lua.LTable)
	if !ok {
		return
	}
	original, ok := table.RawGetString(name).(*lua.LFunction)
	if !ok {
		return
	}
	table.RawSetString(name, s.L.NewFunction(func(L *lua.LState) int {
		if err := allow(L); err != nil {
			Raise(L, library+"."+name+": "+err.Error())
		}
		L.Insert(original, 1)
		L.Call(L.GetTop()-1, lua.MultRet)
		return L.GetTop()
	}))
}
