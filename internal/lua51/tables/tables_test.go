package tables

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/layout"
)

// model is a table beside a Go map that must hold the same.
type model struct {
	t       *testing.T
	store   *Store
	table   *lua.LTable
	entries map[lua.LValue]lua.LValue
}

func (m model) set(key, value lua.LValue, isField bool) {
	if _, isString := key.(lua.LString); isString && isField {
		m.store.SetField(m.table, key, value)
	} else {
		m.store.Set(m.table, key, value)
	}
	if m.entries[key] = value; value == lua.LNil {
		delete(m.entries, key)
	}
}

func (m model) indices() []lua.LValue {
	keys := slices.DeleteFunc(slices.Collect(maps.Keys(m.entries)), func(key lua.LValue) bool {
		_, ok := asIndex(key)
		return !ok
	})
	slices.SortFunc(keys, func(a, b lua.LValue) int { return int(a.(lua.LNumber) - b.(lua.LNumber)) })
	return keys
}

// traverse checks a whole traversal, during which visit may delete keys.
func (m model) traverse(visit func(key lua.LValue)) {
	want, indices := maps.Clone(m.entries), m.indices()
	var order []lua.LValue
	for key, value := range All(m.table) {
		if want[key] != value {
			m.t.Fatalf("the traversal gave %v for %v, want %v", value, key, want[key])
		}
		delete(want, key)
		order = append(order, key)
		visit(key)
	}
	if len(want) > 0 || !slices.Equal(order[:len(indices)], indices) {
		m.t.Fatalf("the traversal %v misses %v, or does not start with %v", order, want, indices)
	}
}

func (m model) checkEnds() {
	first, _, _ := Next(m.table, lua.LNil)
	if indices := m.indices(); len(indices) > 0 {
		if first != indices[0] || lua.LNumber(Len(m.table)) != indices[len(indices)-1] {
			m.t.Fatalf("the first key is %v and the length %d, among %v", first, Len(m.table), indices)
		}
	} else if Len(m.table) != 0 || (first == lua.LNil) != (len(m.entries) == 0) {
		m.t.Fatalf("the first key is %v and the length %d, in %v", first, Len(m.table), m.entries)
	}
}

func (m model) checkWithLibrary() {
	got := map[lua.LValue]lua.LValue{}
	for key, value := m.table.Next(lua.LNil); key != lua.LNil; key, value = m.table.Next(key) {
		if got[key] != nil || m.table.RawGet(key) != value {
			m.t.Fatalf("the library repeats or cannot find %v", key)
		}
		got[key] = value
	}
	if !maps.Equal(got, m.entries) {
		m.t.Fatalf("the library sees %v, want %v", got, m.entries)
	}
}

func TestAgainstAMap(t *testing.T) {
	store := &Store{}
	for seed := range uint64(150) {
		random, clock := rand.New(rand.NewPCG(seed, 0)), 0
		m := model{t, store, New(0), map[lua.LValue]lua.LValue{}}
		kinds := []func() lua.LValue{
			func() lua.LValue { return lua.LNumber(1 + random.IntN(150)) },
			func() lua.LValue { return lua.LNumber(1 + random.IntN(40)*500) },
			func() lua.LValue { clock++; return lua.LNumber(clock) },
			func() lua.LValue { return lua.LString(fmt.Sprint("field", random.IntN(5))) },
			func() lua.LValue { return lua.LString(fmt.Sprint(random.IntN(400))) },
			func() lua.LValue { return lua.LNumber(random.IntN(200)) / -2 },
		}
		random.Shuffle(len(kinds), func(i, j int) { kinds[i], kinds[j] = kinds[j], kinds[i] })
		kinds, pops := kinds[:1+random.IntN(3)], random.IntN(60)
		for step := range 1500 {
			key := kinds[random.IntN(len(kinds))]()
			if got := Get(m.table, key); got != m.entries[key] && (got != lua.LNil || m.entries[key] != nil) {
				t.Fatalf("seed %d: %v holds %v, want %v", seed, key, got, m.entries[key])
			}
			switch choice := random.IntN(100); {
			case step%500 == 499: // an inner traversal follows each deletion
				m.traverse(func(key lua.LValue) { m.set(key, lua.LNil, false); Next(m.table, lua.LNil) })
			case choice == 99:
				m.traverse(func(lua.LValue) {})
			case choice > 96:
				m.checkEnds()
			case choice > 90:
				m.set(key, lua.LNil, true)
			case choice < pops && len(m.entries) > 0:
				first, _, _ := Next(m.table, lua.LNil)
				m.set(first, lua.LNil, false)
			default:
				m.set(key, lua.LNumber(step), choice%4 > 0)
			}
			if step == 1400 {
				Flatten(m.table)
				m.checkWithLibrary()
			}
		}
	}
}

func TestFlatRecordsShareNothing(t *testing.T) {
	store, outer := &Store{}, New(0)
	var records []model
	for i := range 2 {
		records = append(records, model{t, store, New(0), map[lua.LValue]lua.LValue{}})
		records[i].set(lua.LString("x"), lua.LTrue, true)
		store.SetInt(outer, 1000*(i+1), records[i].table)
	}
	FlattenNested(outer)
	for _, record := range records {
		record.table.RawSetString("y", lua.LTrue)
		record.entries[lua.LString("y")] = lua.LTrue
		record.checkWithLibrary()
	}
}

func TestRoomFollowsTheContent(t *testing.T) {
	for name, keyOf := range map[string]func(int) lua.LValue{
		"queue":    func(i int) lua.LValue { return lua.LNumber(i + 1) },
		"edges":    func(i int) lua.LValue { return lua.LNumber(i*2000 + 1) },
		"negative": func(i int) lua.LValue { return lua.LNumber(-i) },
		"strings":  func(i int) lua.LValue { return lua.LString(fmt.Sprint(i)) },
	} {
		store, table := &Store{}, New(0)
		for i := range 20000 {
			store.Set(table, keyOf(i), lua.LTrue)
			if first, _, _ := Next(table, lua.LNil); i >= 10 {
				store.Set(table, first, lua.LNil)
			}
		}
		fields := layout.OfTable(table)
		room := cap(fields.Array) + cap(fields.Keys) + len(fields.Positions)
		if far := farOf(fields); far != nil {
			room += len(far.slots) + cap(far.order.sorted) + cap(far.order.heap)
		}
		if room > 300 {
			t.Errorf("%s: 10 keys have room for %d", name, room)
		}
	}
}
