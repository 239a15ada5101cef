package bindings_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/bindings"
)

func sessionWith(t *testing.T, options bindings.Options) (*bindings.Session, func(string) []lua.LValue) {
	session, err := bindings.NewSession(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(session.Close)
	return session, func(source string) []lua.LValue {
		results, err := session.Run(t.Context(), "test", source)
		if err != nil {
			t.Fatal(err)
		}
		return results
	}
}

// However an embedder comes by a table, gopher-lua's methods see its far keys.
func TestEmbeddersSeeSparseTables(t *testing.T) {
	check := func(way string, value lua.LValue) {
		if table, ok := value.(*lua.LTable); !ok || table.RawGetInt(9000) != lua.LTrue {
			t.Errorf("%s: the key is missing", way)
		}
	}
	_, run := sessionWith(t, bindings.Options{})
	check("result", run("return {{[9000] = true}}")[0].(*lua.LTable).RawGetInt(1))

	_, run = sessionWith(t, bindings.Options{})
	held := run("held = {} return held")[0]
	run("held[9000] = true")
	check("later change", held)

	session, run := sessionWith(t, bindings.Options{})
	run("local hidden = {[9000] = true} function get() return hidden end")
	if err := session.State().DoString("found = get()"); err != nil {
		t.Fatal(err)
	}
	check("upvalue", session.State().GetGlobal("found"))

	session, _ = sessionWith(t, bindings.Options{})
	var failure *lua.ApiError
	if _, err := session.Run(t.Context(), "test", "error {[9000] = true}"); !errors.As(err, &failure) {
		t.Fatal(err)
	}
	check("error", failure.Object)

	_, run = sessionWith(t, bindings.Options{Modules: map[string]lua.LGFunction{"see": func(L *lua.LState) int {
		L.Push(L.NewFunction(func(L *lua.LState) int { check("module", L.Get(1)); return 0 }))
		return 1
	}}})
	run("see {[9000] = true} run.map(function() require 'see' {[9000] = true} end, 1)")
}

func TestSparseTablesTravel(t *testing.T) {
	_, run := sessionWith(t, bindings.Options{})
	run(`local shared = {[6e7] = 1, x = 2}
		local sets = run.map(function(set) set[5e7] = shared[6e7] + shared.x return set end, {{[4e7] = 4}})
		assert(sets[1][4e7] == 4 and sets[1][5e7] == 3)
		assert(collectgarbage() and collectgarbage("count") < 300000)
		assert(not pcall(graph.of, {point(0, 0), [900] = point(1, 0)}))`)
}

func TestUsersFileWinsOverALaterModule(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "json.lua"), []byte("return {mine = 7}"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, run := sessionWith(t, bindings.Options{Folder: folder})
	run(`local own = require "json"
		assert(own.mine == 7 and own == require "json" and json.encode)
		assert(run.map(function() return own.mine + require("json").mine .. json.encode(1) end, 1)[1] == "141")`)
	_, run = sessionWith(t, bindings.Options{})
	run(`assert(require "json" == json)`)
}
