// Package tables reads and writes gopher-lua's tables at about the cost of Lua's.
//
// The library reserves an array up to the largest integer key, gives every
// record an index of its keys, and never forgets a deleted key. Here
//
//   - integer keys far beyond the array go to a hash table of ours (far.go);
//   - records with the same fields share one index (keys.go);
//   - deleted keys are dropped when they outnumber the others.
//
// A table's list of keys may start with a value that is no key, a *shape or an
// *annex, which the library skips as it would a deleted key.
//
// The library's own methods do not see far keys, and must not add a key to a
// shared index. So Flatten a table before Go code that uses them gets it.
//
// Traversal visits the integer keys from 1 to lua.MaxArrayIndex-1 in rising
// order, wherever they are kept, then the others in the order of their arrival.
package tables

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/layout"
)

const (
	maxGap        = 4  // the array grows across fewer missing keys than this
	smallArray    = 64 // a shorter array stays, however empty
	sparsestArray = 8  // a longer one that must grow needs a value in every so many slots
	densestFar    = 4  // far keys join the array when they would fill one of so many slots
)

// Store writes the tables of one Lua state. Its zero value is ready.
type Store struct {
	// Flat keeps every table in the form that Flatten gives.
	Flat bool

	empty  shape
	shapes int
	cells  []lua.LNumber
}

var smallIntegers = func() (numbers [1024]lua.LNumber) {
	for i := range numbers {
		numbers[i] = lua.LNumber(i)
	}
	return numbers
}()

// Keep prepares a value for a long life. The machine cuts its numbers from
// large pages, and one that is stored would hold its whole page in memory.
func (s *Store) Keep(value lua.LValue) lua.LValue {
	number, ok := value.(lua.LNumber)
	if !ok {
		return value
	}
	if i := int(number); i > 0 && i < len(smallIntegers) && lua.LNumber(i) == number {
		return layout.NumberAt(&smallIntegers[i])
	}
	if len(s.cells) == 0 {
		s.cells = make([]lua.LNumber, 8)
	}
	cell := &s.cells[0]
	*cell, s.cells = number, s.cells[1:]
	return layout.NumberAt(cell)
}

// New returns an empty table with room for a list of the given length.
func New(length int) *lua.LTable {
	table := &lua.LTable{Metatable: lua.LNil}
	if length > 0 {
		layout.OfTable(table).Array = make([]lua.LValue, 0, length)
	}
	return table
}

func isIndex(i int) bool { return i >= 1 && i < lua.MaxArrayIndex }

func asIndex(key lua.LValue) (int, bool) {
	number, _ := key.(lua.LNumber)
	i := int(number)
	return i, lua.LNumber(i) == number && isIndex(i)
}

// Get is rawget.
func Get(table *lua.LTable, key lua.LValue) lua.LValue {
	if i, ok := asIndex(key); ok {
		return GetInt(table, i)
	}
	return table.RawGetH(key)
}

// GetInt is rawget for an integer.
func GetInt(table *lua.LTable, i int) lua.LValue {
	t := layout.OfTable(table)
	if uint(i-1) < uint(len(t.Array)) {
		return t.Array[i-1]
	}
	if !isIndex(i) {
		return table.RawGetH(lua.LNumber(i))
	}
	if far := farOf(t); far != nil {
		return far.get(int32(i))
	}
	return lua.LNil
}

// Set is rawset. The key is neither nil nor NaN.
func (s *Store) Set(table *lua.LTable, key, value lua.LValue) {
	if i, ok := asIndex(key); ok {
		s.SetInt(table, i, value)
	} else if key.Type() == lua.LTString {
		s.setString(layout.OfTable(table), key, value, false)
	} else {
		s.setOther(layout.OfTable(table), key, value)
	}
}

// SetField is Set for a string that the source names, as in t.name = value.
func (s *Store) SetField(table *lua.LTable, name, value lua.LValue) {
	s.setString(layout.OfTable(table), name, value, true)
}

// SetInt is Set for an integer.
func (s *Store) SetInt(table *lua.LTable, i int, value lua.LValue) {
	t := layout.OfTable(table)
	switch {
	case uint(i-1) < uint(len(t.Array)):
		t.Array[i-1] = s.Keep(value)
	case !isIndex(i):
		s.setOther(t, lua.LNumber(i), value)
	case layout.IsNil(value):
		if far := farOf(t); far != nil {
			far.take(int32(i))
		}
	default:
		s.setBeyondArray(t, i, s.Keep(value))
	}
}

func (s *Store) setBeyondArray(t *layout.Table, i int, value lua.LValue) {
	if !s.Flat && i <= len(t.Array)+maxGap && i > cap(t.Array) && isSparse(t.Array) {
		evictArray(t)
	}
	if s.Flat || i <= len(t.Array)+maxGap {
		extendArray(t, i)
		t.Array[i-1] = value
		return
	}
	far := &ensureAnnex(t).far
	if resized := far.put(int32(i), value); resized && int(far.bound)-len(t.Array) <= densestFar*far.count {
		extendArray(t, int(far.bound))
	}
}

func isSparse(array []lua.LValue) bool {
	if len(array) < smallArray {
		return false
	}
	wanted := len(array) / sparsestArray
	for i := len(array) - 1; i >= 0 && wanted > 0; i-- {
		if !layout.IsNil(array[i]) {
			wanted--
		}
	}
	return wanted > 0
}

// evictArray makes far keys of all but the unbroken start of the array, as a queue needs whose head has moved on.
func evictArray(t *layout.Table) {
	far, unbroken := &ensureAnnex(t).far, slices.IndexFunc(t.Array, layout.IsNil)
	for i := unbroken; i < len(t.Array); i++ {
		if !layout.IsNil(t.Array[i]) {
			far.put(int32(i+1), t.Array[i])
		}
	}
	t.Array = append([]lua.LValue(nil), t.Array[:unbroken]...)
}

// extendArray grows the array to a length, and on over the far keys that
// follow it. So a list without holes always lies wholly in the array.
func extendArray(t *layout.Table, length int) {
	if length > cap(t.Array) {
		t.Array = slices.Grow(t.Array, max(length-len(t.Array), len(t.Array)/2, 4))
	}
	far := farOf(t)
	if far == nil {
		for len(t.Array) < length {
			t.Array = append(t.Array, lua.LNil)
		}
		return
	}
	for len(t.Array) < length || far.has(int32(len(t.Array)+1)) {
		t.Array = append(t.Array, far.take(int32(len(t.Array)+1)))
	}
	if far.count == 0 {
		*far = farKeys{}
	}
}

// SetList stores the values of a constructor after the first offset items.
func (s *Store) SetList(table *lua.LTable, offset int, values []lua.LValue) {
	t := layout.OfTable(table)
	if len(t.Array) < offset+len(values) {
		extendArray(t, offset+len(values))
	}
	for i, value := range values {
		t.Array[offset+i] = s.Keep(value)
	}
}

// Len is the operator #: the last index that has a value. It drops the trailing nils that it has had to skip.
func Len(table *lua.LTable) int {
	t := layout.OfTable(table)
	if far := farOf(t); far != nil {
		return int(far.last())
	}
	length := len(t.Array)
	for length > 0 && layout.IsNil(t.Array[length-1]) {
		length--
	}
	t.Array = t.Array[:length]
	return length
}

// Move copies the items from first to last by one place up or down.
// It calls step now and then, with a count, if that is slow.
func (s *Store) Move(table *lua.LTable, first, last, by int, step func(int)) {
	array := layout.OfTable(table).Array
	if first > last {
		return
	}
	if min(first, first+by) >= 1 && max(last, last+by) <= len(array) {
		copy(array[first-1+by:], array[first-1:last])
		return
	}
	for done := range last - first + 1 {
		from := first + done
		if by > 0 {
			from = last - done
		}
		step(done)
		s.SetInt(table, from+by, GetInt(table, from))
	}
}

// Next returns the entry after a key, or the first after nil, or nils at the
// end. It reports false for a key that cannot have been in the table.
func Next(table *lua.LTable, key lua.LValue) (next, value lua.LValue, valid bool) {
	t := layout.OfTable(table)
	after, isInteger := asIndex(key)
	if !isInteger && !layout.IsNil(key) {
		return nextInKeys(table, key)
	}
	if after > cap(t.Array) && annexOf(t) == nil {
		return lua.LNil, lua.LNil, false
	}
	for i := after; i < len(t.Array); i++ {
		if !layout.IsNil(t.Array[i]) {
			return lua.LNumber(i + 1), t.Array[i], true
		}
	}
	if far := farOf(t); far != nil {
		if i := far.after(int32(after)); i != 0 {
			return lua.LNumber(i), far.get(i), true
		}
	}
	next, value = firstInKeys(table)
	return next, value, true
}

// All visits the entries of a table in order.
func All(table *lua.LTable) func(yield func(key, value lua.LValue) bool) {
	return func(yield func(key, value lua.LValue) bool) {
		for key, value, _ := Next(table, lua.LNil); !layout.IsNil(key); key, value, _ = Next(table, key) {
			if !yield(key, value) {
				return
			}
		}
	}
}
