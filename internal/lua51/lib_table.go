package lua51

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func tableFunctions() functions {
	return functions{
		"concat": tableConcat, "insert": tableInsert, "remove": tableRemove, "maxn": tableMaxN, "sort": tableSort,
	}
}

// item is RawGetInt for any index: that one misses those kept in the hash part.
func item(table *lua.LTable, index int) lua.LValue {
	if index < 1 || index >= lua.MaxArrayIndex {
		return table.RawGetH(lua.LNumber(index))
	}
	return table.RawGetInt(index)
}

func tableConcat(L *lua.LState) int {
	table, separator := check[*lua.LTable](L, 1), optional(L, 2, checkString, "")
	first, last := optional(L, 3, checkInt, 1), optional(L, 4, checkInt, length(table))
	var joined strings.Builder
	for i := first; i <= last; i++ {
		pollEvery(L, i-first)
		text, ok := asString(item(table, i))
		if !ok {
			raise(L, "invalid value (%s) at index %d in table for 'concat'", item(table, i).Type(), i)
		}
		if i > first {
			joined.WriteString(separator)
		}
		checkSize(L, joined.Len()+len(text))
		joined.WriteString(text)
	}
	return pushString(L, joined.String())
}

func tableInsert(L *lua.LState) int {
	table := check[*lua.LTable](L, 1)
	position := length(table) + 1
	switch L.GetTop() {
	case 2:
	case 3:
		position = checkInt(L, 2)
	default:
		raise(L, "wrong number of arguments to 'insert'")
	}
	if position >= 1 {
		table.Insert(position, L.Get(-1))
		return 0
	}
	table.Insert(1, item(table, 0))
	for i := 0; i > position; i-- {
		pollEvery(L, -i)
		table.RawSetInt(i, item(table, i-1))
	}
	table.RawSetInt(position, L.Get(-1))
	return 0
}

func tableRemove(L *lua.LState) int {
	table := check[*lua.LTable](L, 1)
	count := length(table)
	position := optional(L, 2, checkInt, count)
	if position < 1 || position > count {
		return 0
	}
	return pushAll(L, table.Remove(position))
}

func tableMaxN(L *lua.LState) int {
	var largest lua.LNumber
	check[*lua.LTable](L, 1).ForEach(func(key, _ lua.LValue) {
		if number, ok := key.(lua.LNumber); ok {
			largest = max(largest, number)
		}
	})
	return pushAll(L, largest)
}

func tableSort(L *lua.LState) int {
	table := check[*lua.LTable](L, 1)
	s := sorter{L: L, order: optional(L, 2, check[*lua.LFunction], nil), items: make([]lua.LValue, length(table))}
	for i := range s.items {
		s.items[i] = table.RawGetInt(i + 1)
	}
	s.sort(0, len(s.items)-1)
	for i, value := range s.items {
		table.RawSetInt(i+1, value)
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
