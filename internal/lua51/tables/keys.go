package tables

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/layout"
)

const (
	maxShapes      = 4096
	maxShapeFields = 24
	deletedSlack   = 32 // so many deleted keys are not worth removing
)

// marker makes a Lua value of what heads a list of keys.
type marker struct{}

func (marker) String() string       { return "no key" }
func (marker) Type() lua.LValueType { return lua.LTUserData }

// shape is the index that all records share which got the same fields in the
// same order. The idea is that of Self's maps (Chambers, Ungar and Lee).
type shape struct {
	marker
	keys      []lua.LValue // the shape itself, then the fields
	positions map[lua.LValue]int
	longer    map[lua.LString]*shape
}

// annex is what we add to a single table.
type annex struct {
	marker
	far     farKeys
	dropped int // so many keys after the annex were deleted, and are now copies of it
}

func shapeOf(t *layout.Table) *shape {
	if len(t.Keys) == 0 {
		return nil
	}
	s, _ := t.Keys[0].(*shape)
	return s
}

func annexOf(t *layout.Table) *annex {
	if len(t.Keys) == 0 {
		return nil
	}
	a, _ := t.Keys[0].(*annex)
	return a
}

func ensureAnnex(t *layout.Table) *annex {
	a := annexOf(t)
	if a == nil {
		a = &annex{}
		setKeys(t, a, ownKeys(t))
	}
	return a
}

// ownKeys returns the list of keys without its head.
func ownKeys(t *layout.Table) []lua.LValue {
	if a := annexOf(t); a != nil {
		return t.Keys[1+a.dropped:]
	}
	if shapeOf(t) != nil {
		return t.Keys[1:]
	}
	return t.Keys
}

// setKeys gives a table an index of its own, headed by the annex unless that is nil.
func setKeys(t *layout.Table, a *annex, keys []lua.LValue) {
	t.Keys, t.Positions = make([]lua.LValue, 0, len(keys)+1), make(map[lua.LValue]int, len(keys))
	if a != nil {
		t.Keys, a.dropped = append(t.Keys, a), 0
	}
	for _, key := range keys {
		t.Positions[key] = len(t.Keys)
		t.Keys = append(t.Keys, key)
	}
}

func (s *Store) setString(t *layout.Table, key, value lua.LValue, isField bool) {
	name, count := key.(lua.LString), len(t.Strings)
	if layout.IsNil(value) {
		delete(t.Strings, string(name))
		return
	}
	if t.Strings == nil {
		t.Strings = map[string]lua.LValue{}
	}
	t.Strings[string(name)] = s.Keep(value)
	if len(t.Strings) == count {
		return
	}
	if longer := s.shapeWith(t, name, isField); longer != nil {
		t.Keys, t.Positions = longer.keys, longer.positions
	} else {
		listKey(t, key)
	}
}

// shapeWith returns the shape of a record that gains a field, or nil if it gets none.
func (s *Store) shapeWith(t *layout.Table, name lua.LString, mayCreate bool) *shape {
	from := shapeOf(t)
	if t.Keys == nil {
		from = &s.empty
	}
	if from == nil || s.Flat {
		return nil
	}
	if known := from.longer[name]; known != nil {
		return known
	}
	if !mayCreate || from.positions[name] != 0 || s.shapes == maxShapes || len(from.keys) > maxShapeFields {
		return nil
	}
	longer := &shape{positions: map[lua.LValue]int{name: max(len(from.keys), 1)}}
	longer.keys = slices.Clip(slices.Concat([]lua.LValue{longer}, ownKeys(t), []lua.LValue{name}))
	maps.Copy(longer.positions, from.positions)
	if from.longer == nil {
		from.longer = map[lua.LString]*shape{}
	}
	from.longer[name] = longer
	s.shapes++
	return longer
}

func (s *Store) setOther(t *layout.Table, key, value lua.LValue) {
	if layout.IsNil(value) {
		delete(t.Others, key)
		return
	}
	if t.Others == nil {
		t.Others = map[lua.LValue]lua.LValue{}
	}
	key, count := s.Keep(key), len(t.Others)
	t.Others[key] = s.Keep(value)
	if len(t.Others) > count {
		listKey(t, key)
	}
}

// listKey enters a key that has just got a value. This is the moment to forget
// deleted keys, since Lua allows no new key during a traversal.
func listKey(t *layout.Table, key lua.LValue) {
	if _, listed := t.Positions[key]; listed {
		return
	}
	if len(t.Keys) > 2*(len(t.Strings)+len(t.Others))+deletedSlack {
		compact(t, key)
		return
	}
	if t.Keys == nil || shapeOf(t) != nil {
		setKeys(t, nil, ownKeys(t))
	}
	t.Positions[key] = len(t.Keys)
	t.Keys = append(t.Keys, key)
}

// compact rebuilds the maps too, since Go's never shrink.
func compact(t *layout.Table, newKey lua.LValue) {
	byName, others := make(map[string]lua.LValue, len(t.Strings)), make(map[lua.LValue]lua.LValue, len(t.Others))
	var live []lua.LValue
	for _, key := range append(ownKeys(t), newKey) {
		if name, ok := key.(lua.LString); ok && t.Strings[string(name)] != nil {
			byName[string(name)], live = t.Strings[string(name)], append(live, key)
		} else if !ok && t.Others[key] != nil {
			others[key], live = t.Others[key], append(live, key)
		}
	}
	t.Strings, t.Others = byName, others
	setKeys(t, annexOf(t), live)
}

// firstInKeys drops a long run of deleted keys that it has had to skip, so
// that emptying a table by next(t) takes linear time.
func firstInKeys(table *lua.LTable) (key, value lua.LValue) {
	t := layout.OfTable(table)
	skipped, key, value := firstLive(table, ownKeys(t))
	if skipped > deletedSlack {
		a := ensureAnnex(t)
		keys := ownKeys(t)
		for i := range skipped {
			delete(t.Positions, keys[i])
			keys[i] = a
		}
		a.dropped += skipped
	}
	return key, value
}

func nextInKeys(table *lua.LTable, key lua.LValue) (next, value lua.LValue, valid bool) {
	t := layout.OfTable(table)
	if position, listed := t.Positions[key]; listed {
		_, next, value = firstLive(table, t.Keys[position+1:])
		return next, value, true
	}
	if a := annexOf(t); a != nil && a.dropped > 0 { // an inner traversal may have dropped the key
		next, value = firstInKeys(table)
		return next, value, true
	}
	return lua.LNil, lua.LNil, false
}

func firstLive(table *lua.LTable, keys []lua.LValue) (position int, key, value lua.LValue) {
	for i, key := range keys {
		if value := table.RawGetH(key); !layout.IsNil(value) {
			return i, key, value
		}
	}
	return len(keys), lua.LNil, lua.LNil
}
