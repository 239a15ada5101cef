package lua51

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/tables"
)

// chunkName is what messages call a chunk that Lua code has loaded under the given name.
func chunkName(name string) string {
	const longest = 43
	if strings.HasPrefix(name, "=") || strings.HasPrefix(name, "@") {
		return name[1:]
	}
	end := strings.IndexAny(name, "\r\n")
	if end < 0 {
		end = len(name)
	}
	if end = min(end, longest); end < len(name) {
		name = name[:end] + "..."
	}
	return `[string "` + name + `"]`
}

func pushLoaded(L *lua.LState, fn *lua.LFunction, err error) int {
	if err != nil {
		return pushAll(L, lua.LNil, lua.LString(err.Error()))
	}
	fn.Env = L.Env
	return pushAll(L, fn)
}

func (r *Runtime) loadString(L *lua.LState) int {
	source := checkString(L, 1)
	fn, err := r.Load(chunkName(optional(L, 2, checkString, source)), source)
	return pushLoaded(L, fn, err)
}

func (r *Runtime) loadPieces(L *lua.LState) int {
	reader, name := check[*lua.LFunction](L, 1), optional(L, 2, checkString, "=(load)")
	var source strings.Builder
	for {
		poll(L)
		L.SetTop(0)
		L.Push(reader)
		if _, failure := r.try(L); failure != nil {
			return pushAll(L, lua.LNil, failure.Object)
		}
		piece, ok := asString(L.Get(2))
		if !ok && L.Get(2) != lua.LNil {
			return pushLoaded(L, nil, errors.New("reader function must return a string"))
		}
		if piece == "" {
			fn, err := r.Load(chunkName(name), source.String())
			return pushLoaded(L, fn, err)
		}
		checkSize(L, source.Len()+len(piece))
		source.WriteString(piece)
	}
}

// fileArgument loads the file named by the first argument, or else the standard input.
func (r *Runtime) fileArgument(L *lua.LState) (*lua.LFunction, error) {
	if L.Get(1) == lua.LNil {
		source, err := io.ReadAll(r.stdin.Value.(*file).readerFor(L))
		if err != nil {
			return nil, err
		}
		return r.Load("stdin", string(source))
	}
	path := checkString(L, 1)
	source, err := r.options.ReadSource(path)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s", describeFailure(path, err))
	}
	return r.Load(path, string(source))
}

func (r *Runtime) loadFile(L *lua.LState) int {
	fn, err := r.fileArgument(L)
	return pushLoaded(L, fn, err)
}

func (r *Runtime) doFile(L *lua.LState) int {
	fn, err := r.fileArgument(L)
	if err != nil {
		raise(L, "%v", err)
	}
	L.SetTop(0)
	pushLoaded(L, fn, nil)
	L.Call(0, lua.MultRet)
	return L.GetTop()
}

func (r *Runtime) require(L *lua.LState) int {
	name, modules, loading := checkString(L, 1), loaded(L), r.loading
	if module := modules.RawGetString(name); module == loading {
		raise(L, "loop or previous error loading module '%s'", name)
	} else if lua.LVAsBool(module) {
		return pushAll(L, module)
	}
	loader := findLoader(L, name)
	modules.RawSetString(name, loading)
	defer func() { // after an error or an interruption, the user may try again
		if modules.RawGetString(name) == loading {
			modules.RawSetString(name, lua.LNil)
		}
	}()
	if module := callOnce(L, loader, lua.LString(name)); module != lua.LNil {
		modules.RawSetString(name, module)
	} else if modules.RawGetString(name) == loading {
		modules.RawSetString(name, lua.LTrue)
	}
	return pushAll(L, modules.RawGetString(name))
}

func findLoader(L *lua.LState, name string) lua.LValue {
	searchers, ok := library(L, "package").RawGetString("loaders").(*lua.LTable)
	if !ok {
		raise(L, "'package.loaders' must be a table")
	}
	var places strings.Builder
	for i := 1; searchers.RawGetInt(i) != lua.LNil; i++ {
		found := callOnce(L, searchers.RawGetInt(i), lua.LString(name))
		if found.Type() == lua.LTFunction {
			return found
		}
		if place, _ := asString(found); place != "" { // gopher-lua's searchers start no line
			places.WriteString("\n\t" + strings.TrimPrefix(place, "\n\t"))
		}
	}
	raise(L, "module '%s' not found:%s", name, places.String())
	return nil
}

func (r *Runtime) installSearcher() {
	const fileSearcher = 2
	r.loading = r.state.NewUserData()
	searchers, ok := library(r.state, "package").RawGetString("loaders").(*lua.LTable)
	if ok && isStock(searchers.RawGetInt(fileSearcher)) {
		searchers.RawSetInt(fileSearcher, r.state.NewFunction(r.searchPath))
	}
}

func (r *Runtime) searchPath(L *lua.LState) int {
	name := checkString(L, 1)
	templates, ok := asString(library(L, "package").RawGetString("path"))
	if !ok {
		raise(L, "'package.path' must be a string")
	}
	var places strings.Builder
	for template := range strings.FieldsFuncSeq(templates, func(c rune) bool { return c == ';' }) {
		path := strings.ReplaceAll(template, "?", strings.ReplaceAll(name, ".", string(filepath.Separator)))
		switch source, err := r.options.ReadSource(path); {
		case errors.Is(err, fs.ErrNotExist):
			places.WriteString("\n\tno file '" + path + "'")
		case err != nil:
			places.WriteString("\n\t" + describeFailure(path, err))
		default:
			fn, err := r.Load(path, string(source))
			if err != nil {
				raise(L, "error loading module '%s' from file '%s':\n\t%v", name, path, err)
			}
			return pushLoaded(L, fn, nil)
		}
	}
	return pushString(L, places.String())
}

func packageFunctions() functions {
	return functions{
		"loadlib": func(L *lua.LState) int {
			return pushAll(L, lua.LNil, lua.LString("Spindle cannot load C libraries"), lua.LString("absent"))
		},
		"seeall": seeAll,
	}
}

func seeAll(L *lua.LState) int {
	module := check[*lua.LTable](L, 1)
	metatable, ok := module.Metatable.(*lua.LTable)
	if !ok {
		metatable = tables.New(0)
	}
	tables.Flatten(metatable)
	metatable.RawSetString("__index", L.G.Global)
	module.Metatable = metatable
	return 0
}

// module makes the named table, which it finds or creates, the environment of its caller.
func (r *Runtime) module(L *lua.LState) int {
	name, store := checkString(L, 1), r.Tables()
	module, ok := loaded(L).RawGetString(name).(*lua.LTable)
	if !ok {
		module = r.globalTable(L, name)
		loaded(L).RawSetString(name, module)
	}
	if module.RawGetString("_NAME") == lua.LNil {
		store.Set(module, lua.LString("_M"), module)
		store.Set(module, lua.LString("_NAME"), lua.LString(name))
		store.Set(module, lua.LString("_PACKAGE"), lua.LString(name[:strings.LastIndex(name, ".")+1]))
	}
	caller, _, _ := r.frameAt(L, 1)
	if !caller.isLua() {
		raise(L, "'module' not called from a Lua function")
	}
	caller.fn.Env = module
	for _, option := range arguments(L, 2) {
		callOnce(L, option, module)
	}
	return 0
}

// globalTable follows a path such as a.b.c from the globals, and creates the tables that are missing.
func (r *Runtime) globalTable(L *lua.LState, path string) *lua.LTable {
	table := L.G.Global
	for name := range strings.SplitSeq(path, ".") {
		if table.RawGetString(name) == lua.LNil {
			r.Tables().Set(table, lua.LString(name), tables.New(0))
		}
		inner, ok := table.RawGetString(name).(*lua.LTable)
		if !ok {
			raise(L, "name conflict for module '%s'", path)
		}
		table = inner
	}
	return table
}
