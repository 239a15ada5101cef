package kit

import (
	"errors"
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

// ToLua is Convert for a value that is known to convert.
func (s *Session) ToLua(value any) lua.LValue {
	converted, err := s.Convert(value)
	if err != nil {
		panic(err)
	}
	return converted
}

// Convert takes nil, booleans, numbers, strings, Lua values, values of
// registered types, and slices, arrays and Tables of those. A nil pointer
// becomes nil, and a nil slice an empty list.
func (s *Session) Convert(value any) (lua.LValue, error) { return s.convert(value, 0) }

func (s *Session) convert(value any, depth int) (lua.LValue, error) {
	v := reflect.ValueOf(value)
	if value == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return lua.LNil, nil
	}
	if depth > maxNesting {
		return nil, errors.New("the Go value is nested too deeply, or holds itself")
	}
	switch value := value.(type) {
	case lua.LValue:
		return value, nil
	case Arg:
		return value.Value, nil
	case Table:
		return s.convertTable(value, depth)
	}
	if t := typeOf(value); t != nil {
		return &lua.LUserData{Value: value, Env: s.L.Env, Metatable: s.metatable(t)}, nil
	}
	switch {
	case v.CanInt():
		return lua.LNumber(v.Int()), nil
	case v.CanUint():
		return lua.LNumber(v.Uint()), nil
	case v.CanFloat():
		return lua.LNumber(v.Float()), nil
	case v.Kind() == reflect.Bool:
		return lua.LBool(v.Bool()), nil
	case v.Kind() == reflect.String:
		return lua.LString(v.String()), nil
	case v.Kind() == reflect.Slice, v.Kind() == reflect.Array:
		return s.convertList(v, depth)
	}
	return nil, fmt.Errorf("a Go %T has no Lua form", value)
}

func (s *Session) convertTable(fields Table, depth int) (lua.LValue, error) {
	table := s.L.CreateTable(0, len(fields))
	for _, key := range slices.Sorted(maps.Keys(fields)) {
		field, err := s.convert(fields[key], depth+1)
		if err != nil {
			return nil, err
		}
		table.RawSetString(key, field)
	}
	return table, nil
}

func (s *Session) convertList(items reflect.Value, depth int) (lua.LValue, error) {
	list := s.L.CreateTable(items.Len(), 0)
	for i := range items.Len() {
		item, err := s.convert(items.Index(i).Interface(), depth+1)
		if err != nil {
			return nil, err
		}
		list.RawSetInt(i+1, item)
	}
	return list, nil
}
