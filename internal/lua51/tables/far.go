package tables

import (
	"math/bits"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/layout"
)

// farKeys holds the integer keys beyond a table's array, in a hash table with
// linear probing. They are put in order only when a traversal asks for it.
type farKeys struct {
	slots []slot // none, or a power of two, of which at least one is free
	count int
	order *order // nil until it is needed
	bound int32  // no key is larger
}

type slot struct {
	key   int32 // 0 if the slot is free
	value lua.LValue
}

// order lists the keys, among deleted ones. A work set asks for its least key
// after every insertion, so new keys wait in a heap until somebody asks for more.
type order struct {
	sorted, heap []int32
	cursor       int // where in sorted the latest step ended
}

// farOf returns nil if the table has no far keys.
func farOf(t *layout.Table) *farKeys {
	if a := annexOf(t); a != nil && a.far.count > 0 {
		return &a.far
	}
	return nil
}

// home is Knuth's multiplicative hash.
func (f *farKeys) home(key int32) int {
	return int(uint64(key) * 0x9e3779b97f4a7c15 >> (64 - bits.TrailingZeros(uint(len(f.slots)))))
}

// find returns the slot of a key, or the free one where it belongs.
func (f *farKeys) find(key int32) int {
	i := f.home(key)
	for f.slots[i].key != key && f.slots[i].key != 0 {
		i = (i + 1) & (len(f.slots) - 1)
	}
	return i
}

func (f *farKeys) has(key int32) bool { return f.count > 0 && f.slots[f.find(key)].key == key }

func (f *farKeys) get(key int32) lua.LValue {
	if found := &f.slots[f.find(key)]; found.key == key {
		return found.value
	}
	return lua.LNil
}

// put reports whether it had to resize the table.
func (f *farKeys) put(key int32, value lua.LValue) (resized bool) {
	if f.has(key) {
		f.slots[f.find(key)].value = value
		return false
	}
	f.count++
	if resized = 4*f.count > 3*len(f.slots) || 16*f.count < len(f.slots); resized {
		f.resize()
	}
	f.slots[f.find(key)], f.bound = slot{key, value}, max(f.bound, key)
	if f.order != nil && len(f.order.sorted)+len(f.order.heap) > 2*f.count+16 {
		f.order = nil // most of it has been deleted
	} else if f.order != nil {
		f.order.add(key)
	}
	return resized
}

func (f *farKeys) resize() {
	old := f.slots
	f.slots, f.bound = make([]slot, 1<<bits.Len(uint(f.count*3/2))), 0
	for _, entry := range old {
		if entry.key != 0 {
			f.slots[f.find(entry.key)], f.bound = entry, max(f.bound, entry.key)
		}
	}
}

// take deletes a key and returns its value. The entries that had probed past it move back.
func (f *farKeys) take(key int32) lua.LValue {
	hole, mask := f.find(key), len(f.slots)-1
	value := f.slots[hole].value
	if value == nil {
		return lua.LNil
	}
	for i := (hole + 1) & mask; f.slots[i].key != 0; i = (i + 1) & mask {
		if (i-f.home(f.slots[i].key))&mask >= (i-hole)&mask {
			f.slots[hole], hole = f.slots[i], i
		}
	}
	f.slots[hole] = slot{}
	f.count--
	return value
}

// sort puts every key in order.sorted.
func (f *farKeys) sort() *order {
	if f.order == nil || len(f.order.heap) > 0 {
		keys := make([]int32, 0, f.count)
		for _, entry := range f.slots {
			if entry.key != 0 {
				keys = append(keys, entry.key)
			}
		}
		slices.Sort(keys)
		f.order = &order{sorted: keys}
	}
	return f.order
}

// first returns the least key. There must be one.
func (f *farKeys) first() int32 {
	if f.order == nil {
		f.sort()
	}
	o := f.order
	for len(o.sorted) > 0 && !f.has(o.sorted[0]) {
		o.sorted = o.sorted[1:]
	}
	for len(o.heap) > 0 && !f.has(o.heap[0]) {
		o.pop()
	}
	if len(o.heap) == 0 || len(o.sorted) > 0 && o.sorted[0] < o.heap[0] {
		return o.sorted[0]
	}
	return o.heap[0]
}

// last returns the largest key. There must be one.
func (f *farKeys) last() int32 {
	if !f.has(f.bound) {
		o := f.sort()
		for !f.has(o.sorted[len(o.sorted)-1]) {
			o.sorted = o.sorted[:len(o.sorted)-1]
		}
		f.bound = o.sorted[len(o.sorted)-1]
	}
	return f.bound
}

// after returns the least key above the given one, or 0.
func (f *farKeys) after(key int32) int32 {
	if first := f.first(); key < first {
		return first
	}
	o := f.sort()
	i := o.cursor + 1
	if o.cursor >= len(o.sorted) || o.sorted[o.cursor] != key {
		i, _ = slices.BinarySearch(o.sorted, key+1)
	}
	for ; i < len(o.sorted); i++ {
		if f.has(o.sorted[i]) {
			o.cursor = i
			return o.sorted[i]
		}
	}
	return 0
}

func (o *order) add(key int32) {
	if len(o.sorted) == 0 || key > o.sorted[len(o.sorted)-1] {
		o.sorted = append(o.sorted, key)
		return
	}
	o.heap = append(o.heap, key)
	for i := len(o.heap) - 1; i > 0 && key < o.heap[(i-1)/2]; i = (i - 1) / 2 {
		o.heap[i], o.heap[(i-1)/2] = o.heap[(i-1)/2], key
	}
}

func (o *order) pop() {
	last := len(o.heap) - 1
	o.heap[0] = o.heap[last]
	o.heap = o.heap[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && o.heap[child+1] < o.heap[child] {
			child++
		}
		if o.heap[i] <= o.heap[child] {
			return
		}
		o.heap[i], o.heap[child] = o.heap[child], o.heap[i]
	}
}
