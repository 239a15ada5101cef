package kit

import (
	"fmt"
	"maps"
	"reflect"
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// Results is returned by a Func that has several results.
type Results []any

// Table becomes a Lua table with these fields, which pairs visits in sorted order.
type Table = map[string]any

// Indices turns Go indices or colors, from 0, into Lua's, from 1.
func Indices[T ~int | ~int8 | ~int32 | ~int64](list []T) []int {
	result := make([]int, len(list))
	for i, index := range list {
		result[i] = int(index) + 1
	}
	return result
}

// ToLua converts nil, booleans, numbers, strings, Lua values, values of
// registered types, and slices, arrays and Tables of those. A nil pointer
// becomes nil, and a nil slice an empty list. It panics on anything else.
func (s *Session) ToLua(value any) lua.LValue {
	switch v := value.(type) {
	case nil:
		return lua.LNil
	case lua.LValue:
		return v
	case Arg:
		return v.Value
	case Table:
		table := s.L.CreateTable(0, len(v))
		for _, key := range slices.Sorted(maps.Keys(v)) {
			table.RawSetString(key, s.ToLua(v[key]))
		}
		return table
	}
	v := reflect.ValueOf(value)
	if v.Kind() == reflect.Pointer && v.IsNil() {
		return lua.LNil
	}
	if t := typeOf(value); t != nil {
		return &lua.LUserData{Value: value, Env: s.L.Env, Metatable: s.metatable(t)}
	}
	switch {
	case v.CanInt():
		return lua.LNumber(v.Int())
	case v.CanUint():
		return lua.LNumber(v.Uint())
	case v.CanFloat():
		return lua.LNumber(v.Float())
	case v.Kind() == reflect.Bool:
		return lua.LBool(v.Bool())
	case v.Kind() == reflect.String:
		return lua.LString(v.String())
	case v.Kind() == reflect.Slice, v.Kind() == reflect.Array:
		list := s.L.CreateTable(v.Len(), 0)
		for i := range v.Len() {
			list.RawSetInt(i+1, s.ToLua(v.Index(i).Interface()))
		}
		return list
	}
	panic(fmt.Sprintf("a Go %T has no Lua form", value))
}
