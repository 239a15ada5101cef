package kit

import (
	"path/filepath"
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// firstModules are the Go modules of the first release. Any other may have
// the name of a Lua file that an older script requires, such as json.lua.
var firstModules = []string{"check", "coloring", "exact", "geom", "graph", "plot", "proof", "run", "sat"}

// preferUsersModules makes require look for a file of the user's before it
// answers with a later module. The global and package.loaded keep ours, which tasks find by name.
func (s *Session) preferUsersModules() {
	found := map[string]lua.LValue{}
	s.replace("_G", "require", func(L *lua.LState, original lua.LGFunction) int {
		name := lua.LVAsString(L.Get(1))
		ours := s.modules[name]
		if ours == nil || slices.Contains(firstModules, name) || s.Loaded().RawGetString(name) != lua.LValue(ours) {
			return original(L)
		}
		if found[name] == nil {
			found[name] = s.requireInsteadOf(ours, name, L, original)
		}
		L.Push(found[name])
		return 1
	})
}

func (s *Session) requireInsteadOf(ours lua.LValue, name string, L *lua.LState, require lua.LGFunction) lua.LValue {
	if filepath.Base(s.Script) == name+".lua" || !s.userHasModule(L, name) {
		return ours
	}
	s.Loaded().RawSetString(name, lua.LNil)
	defer s.Loaded().RawSetString(name, ours)
	require(L)
	return L.Get(-1)
}

func (s *Session) userHasModule(L *lua.LState, name string) bool {
	loaders, ok := L.G.Registry.RawGetString("_LOADERS").(*lua.LTable)
	for i := 1; ok && i <= loaders.Len(); i++ {
		if loader := loaders.RawGetInt(i); loader != lua.LValue(s.scriptSearcher) {
			L.Push(loader)
			L.Push(lua.LString(name))
			L.Call(1, 1)
			isFound := L.Get(-1).Type() == lua.LTFunction
			L.Pop(1)
			if isFound {
				return true
			}
		}
	}
	return false
}
