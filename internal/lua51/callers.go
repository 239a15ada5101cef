package lua51

import (
	"iter"

	lua "github.com/yuin/gopher-lua"
)

// Callers yields the chunk name and line of each Lua function in progress,
// innermost first. Unlike L.GetStack, it goes on through protected calls.
func (r *Runtime) Callers(L *lua.LState) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for call := range r.frames(L) {
			if call.isLua() && !yield(call.fn.Proto.SourceName, call.line()) {
				return
			}
		}
	}
}
