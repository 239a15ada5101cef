package tables

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/layout"
)

// Flatten gives one table the form on which all of gopher-lua's methods work.
// Its array then reaches to its largest far key.
func Flatten(table *lua.LTable) {
	t := layout.OfTable(table)
	if far := farOf(t); far != nil {
		extendArray(t, int(far.last()))
	}
	if shapeOf(t) != nil {
		setKeys(t, nil, ownKeys(t))
	}
}

// FlattenNested flattens a table and the tables among its keys and values, to any depth.
func FlattenNested(table *lua.LTable) {
	w := walk{}
	w.table(table)
	w.finish()
}

// FlattenReachable flattens every table that code could get at from the given
// values: through metatables, functions and threads as well.
func FlattenReachable(roots ...lua.LValue) {
	w := walk{everywhere: true}
	w.add(roots...)
	w.finish()
}

type walk struct {
	everywhere bool
	seen       map[lua.LValue]bool
	pending    []lua.LValue
}

func (w *walk) add(values ...lua.LValue) {
	for _, value := range values {
		switch value.(type) {
		case *lua.LTable:
		case *lua.LFunction, *lua.LUserData, *lua.LState:
			if !w.everywhere {
				continue
			}
		default:
			continue
		}
		if w.seen == nil {
			w.seen = map[lua.LValue]bool{}
		}
		if !w.seen[value] {
			w.seen[value], w.pending = true, append(w.pending, value)
		}
	}
}

func (w *walk) finish() {
	for len(w.pending) > 0 {
		value := w.pending[len(w.pending)-1]
		w.pending = w.pending[:len(w.pending)-1]
		switch value := value.(type) {
		case *lua.LTable:
			w.table(value)
		case *lua.LUserData:
			w.add(value.Metatable, value.Env)
		case *lua.LFunction:
			w.add(value.Env)
			for _, upvalue := range value.Upvalues {
				w.add(upvalue.Value())
			}
		case *lua.LState:
			w.add(value.Env)
			w.add(layout.OfThread(value).Registers.Array...)
		}
	}
}

func (w *walk) table(table *lua.LTable) {
	if table == nil { // the environment of an operator
		return
	}
	Flatten(table)
	t := layout.OfTable(table)
	w.add(t.Array...)
	for _, value := range t.Strings {
		w.add(value)
	}
	for key, value := range t.Others {
		w.add(key, value)
	}
	if w.everywhere {
		w.add(t.Metatable)
	}
}
