// Package luatest runs tests that are written in Lua. They get these helpers
// from require "testing":
//
//	t.equal(got, want, [note])  -- by ==, and tables by content
//	t.contains(value, text)     -- tostring(value) holds text
//	t.fails(text, fn, ...)      -- fn(...) raises an error that holds text; returns the message
//	t.published(name)           -- the path of a published file; skips the rest of the test without it
//	t.testdata(name)            -- the path of a file in the test's own folder
//	t.write(name, text)         -- writes a file and returns its name
//	t.read(name)
//	t.output(), t.warnings()    -- what was printed, or warned of, since the last such call
package luatest

import (
	"bytes"
	_ "embed"
	"os"
	"path/filepath"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/testkit/published"
)

//go:embed testing.lua
var helpers string

// Run runs each file that matches pattern as a subtest, in an empty folder.
func Run(t *testing.T, pattern string) {
	home, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	paths, err := filepath.Glob(filepath.Join(home, pattern))
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".lua"), func(t *testing.T) { runFile(t, home, path) })
	}
}

func runFile(t *testing.T, home, path string) {
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	t.Chdir(folder)
	var output, warnings bytes.Buffer
	s, err := kit.NewSession(kit.Config{Stdout: &output, Stderr: &warnings, RandomSeed: 1,
		Folder: ".", Setup: func(s *kit.Session) error {
			module := s.L.SetFuncs(s.L.NewTable(), map[string]lua.LGFunction{
				"output":   drain(&output),
				"warnings": drain(&warnings),
				"testdata": pathOf(func(name string) string { return filepath.Join(filepath.Dir(path), name) }),
				"published": pathOf(func(name string) string {
					t.Chdir(home)
					defer t.Chdir(folder)
					return published.Path(t, name)
				}),
			})
			s.Loaded().RawSetString("testing", module)
			_, err := s.Run(t.Context(), "testing.lua", helpers, module)
			return err
		}})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if _, err := s.Run(t.Context(), filepath.Base(path), string(source)); err != nil {
		t.Errorf("%v\n%s%s", err, &output, &warnings)
	}
}

func drain(buffer *bytes.Buffer) lua.LGFunction {
	return func(L *lua.LState) int {
		L.Push(lua.LString(buffer.String()))
		buffer.Reset()
		return 1
	}
}

func pathOf(find func(name string) string) lua.LGFunction {
	return func(L *lua.LState) int {
		L.Push(lua.LString(find(L.CheckString(1))))
		return 1
	}
}
