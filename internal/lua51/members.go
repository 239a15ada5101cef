package lua51

import (
	"iter"

	lua "github.com/yuin/gopher-lua"
)

// lookupChain walks the tables in which indexing a value looks. It runs no code.
func lookupChain(L *lua.LState, value lua.LValue) iter.Seq[*lua.LTable] {
	return func(yield func(*lua.LTable) bool) {
		for range lua.MaxTableGetLoop { // the chain may be a cycle
			if table, ok := value.(*lua.LTable); ok && !yield(table) {
				return
			}
			if value = L.GetMetaField(value, "__index"); value.Type() != lua.LTTable {
				return
			}
		}
	}
}

// Member returns value[name] as far as that can be told without running code.
func Member(L *lua.LState, value lua.LValue, name string) lua.LValue {
	for table := range lookupChain(L, value) {
		if member := table.RawGetString(name); member != lua.LNil {
			return member
		}
	}
	return lua.LNil
}

// MemberNames lists the names that Member finds in a value. A name may occur twice.
func MemberNames(L *lua.LState, value lua.LValue) []string {
	var names []string
	for table := range lookupChain(L, value) {
		for key, _ := table.Next(lua.LNil); key != lua.LNil; key, _ = table.Next(key) {
			if name, ok := key.(lua.LString); ok {
				names = append(names, string(name))
			}
		}
	}
	return names
}
