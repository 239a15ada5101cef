package lua51

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/tables"
)

func (r *Runtime) tableFunctions() functions {
	return functions{
		"concat": tableConcat, "insert": r.tableInsert, "remove": r.tableRemove, "maxn": tableMaxN, "sort": r.tableSort,
		"getn": func(L *lua.LState) int { return pushNumber(L, tables.Len(check[*lua.LTable](L, 1))) },
	}
}

func tableConcat(L *lua.LState) int {
	table, separator := check[*lua.LTable](L, 1), optional(L, 2, checkString, "")
	first, last := optional(L, 3, checkInt, 1), optional(L, 4, checkInt, tables.Len(table))
	var joined strings.Builder
	for i := first; i <= last; i++ {
		pollEvery(L, i-first)
		text, ok := asString(tables.GetInt(table, i))
		if !ok {
			raise(L, "invalid value (%s) at index %d in table for 'concat'", tables.GetInt(table, i).Type(), i)
		}
		if i > first {
			joined.WriteString(separator)
		}
		checkSize(L, joined.Len()+len(text))
		joined.WriteString(text)
	}
	return pushString(L, joined.String())
}

func (r *Runtime) tableInsert(L *lua.LState) int {
	table, store := check[*lua.LTable](L, 1), r.Tables()
	count := tables.Len(table)
	position := count + 1
	switch L.GetTop() {
	case 2:
	case 3:
		position = checkInt(L, 2)
	default:
		raise(L, "wrong number of arguments to 'insert'")
	}
	if position <= count {
		store.SetInt(table, count+1, tables.GetInt(table, count))
		store.Move(table, position, count-1, 1, func(step int) { pollEvery(L, step) })
	}
	store.SetInt(table, position, L.Get(-1))
	return 0
}

func (r *Runtime) tableRemove(L *lua.LState) int {
	table, store := check[*lua.LTable](L, 1), r.Tables()
	count := tables.Len(table)
	position := optional(L, 2, checkInt, count)
	if position < 1 || position > count {
		return 0
	}
	removed := tables.GetInt(table, position)
	store.Move(table, position+1, count, -1, func(step int) { pollEvery(L, step) })
	store.SetInt(table, count, lua.LNil)
	return pushAll(L, removed)
}

func tableMaxN(L *lua.LState) int {
	var largest lua.LNumber
	for key := range tables.All(check[*lua.LTable](L, 1)) {
		if number, ok := key.(lua.LNumber); ok {
			largest = max(largest, number)
		}
	}
	return pushAll(L, largest)
}

func tableForEach(L *lua.LState) int {
	table, visit := check[*lua.LTable](L, 1), check[*lua.LFunction](L, 2)
	for key, value := range tables.All(table) {
		if result := callOnce(L, visit, key, value); result != lua.LNil {
			return pushAll(L, result)
		}
	}
	return 0
}

func tableForEachItem(L *lua.LState) int {
	table, visit := check[*lua.LTable](L, 1), check[*lua.LFunction](L, 2)
	for i := range tables.Len(table) {
		pollEvery(L, i)
		if result := callOnce(L, visit, lua.LNumber(i+1), tables.GetInt(table, i+1)); result != lua.LNil {
			return pushAll(L, result)
		}
	}
	return 0
}

func tableSetN(L *lua.LState) int {
	raise(L, "'setn' is obsolete")
	return 0
}

func (r *Runtime) tableSort(L *lua.LState) int {
	table := check[*lua.LTable](L, 1)
	s := sorter{L: L, order: optional(L, 2, check[*lua.LFunction], nil), items: make([]lua.LValue, tables.Len(table))}
	for i := range s.items {
		s.items[i] = tables.GetInt(table, i+1)
	}
	s.sort(0, len(s.items)-1)
	for i, value := range s.items {
		r.Tables().SetInt(table, i+1, value)
	}
	return 0
}

// sorter is Sedgewick's median-of-three quicksort, as in Lua 5.1, so that ties end up in the same order.
type sorter struct {
	L           *lua.LState
	order       *lua.LFunction
	items       []lua.LValue
	comparisons int
}

func (s *sorter) less(a, b lua.LValue) bool {
	s.comparisons++
	pollEvery(s.L, s.comparisons)
	if s.order != nil {
		return lua.LVAsBool(callOnce(s.L, s.order, a, b))
	}
	if a.Type() != b.Type() || !lua.LVCanConvToString(a) && metamethod(s.L, "__lt", a) == nil {
		raise(s.L, "%s", comparisonFault(a, b))
	}
	return s.L.LessThan(a, b)
}

func (s *sorter) swap(i, j int) { s.items[i], s.items[j] = s.items[j], s.items[i] }

// arrange puts two items in order, and tells whether it had to.
func (s *sorter) arrange(i, j int) bool {
	reversed := s.less(s.items[j], s.items[i])
	if reversed {
		s.swap(i, j)
	}
	return reversed
}

func (s *sorter) sort(low, high int) {
	for low < high {
		if s.arrange(low, high); high-low == 1 {
			return
		}
		middle := (low + high) / 2
		if !s.arrange(low, middle) {
			s.arrange(middle, high)
		}
		if high-low == 2 {
			return
		}
		// Recursing into the smaller part bounds the depth.
		if split := s.partition(low, middle, high); split-low < high-split {
			s.sort(low, split-1)
			low = split + 1
		} else {
			s.sort(split+1, high)
			high = split - 1
		}
	}
}

func (s *sorter) partition(low, middle, high int) int {
	pivot := s.items[middle]
	s.swap(middle, high-1)
	for i, j := low+1, high-2; ; i, j = i+1, j-1 {
		for i <= high && s.less(s.items[i], pivot) {
			i++
		}
		for j >= low && s.less(pivot, s.items[j]) {
			j--
		}
		if i > high || j < low {
			raise(s.L, "invalid order function for sorting")
		}
		if j < i {
			s.swap(high-1, i)
			return i
		}
		s.swap(i, j)
	}
}
