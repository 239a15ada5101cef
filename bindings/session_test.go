package bindings

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/runtime/graph"
)

func mustSucceed(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openTestSession(t testing.TB, options Options) *Session {
	t.Helper()
	s, err := NewSession(options)
	mustSucceed(t, err)
	t.Cleanup(s.Close)
	return s
}

func runInSession(t testing.TB, s *Session, source string) []lua.LValue {
	t.Helper()
	results, err := s.Run(t.Context(), "test", source)
	mustSucceed(t, err)
	return results
}

// Run with -race, this shows that sessions share nothing that they change.
func TestSessionsSideBySide(t *testing.T) {
	shared, _ := As[*graph.Graph](runInSession(t, openTestSession(t, Options{}), "return shapes.hexagon(1)")[0])
	outputs := make([]bytes.Buffer, 6)
	var sessions sync.WaitGroup
	for i := range outputs {
		sessions.Go(func() {
			s, err := NewSession(Options{Stdout: &outputs[i], Seed: uint64(i % 2)})
			if err == nil {
				defer s.Close()
				err = s.Set("H", shared)
			}
			if err == nil {
				_, err = s.Run(t.Context(), "side", `
					assert(not mark and not string.mark and not rawget(shapes, "mark") and not getmetatable(H).mark)
					mark, string.mark, shapes.mark, getmetatable(H).mark = 1, 1, 1, 1
					help "graph"
					local G = H + H:rotate(geom.theta(3))
					run.map(function() print(#G) end, 3)
					print(coloring.chromatic_number(G), math.random(1e9))`)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	sessions.Wait()
	for i := range outputs {
		if same := outputs[i].String() == outputs[0].String(); same != (i%2 == 0) {
			t.Errorf("sessions 0 and %d printed\n%s\n%s", i, &outputs[0], &outputs[i])
		}
	}
}

func TestSessionOutlivesFailures(t *testing.T) {
	s := openTestSession(t, Options{})
	runInSession(t, s, "kept = 42")

	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := s.Run(ctx, "loop", "while true do pcall(function() while true do end end) end"); !errors.Is(err,
		context.DeadlineExceeded) {
		t.Errorf("an endless loop ended with %v", err)
	}
	var exit *ExitError
	if _, err := s.Run(t.Context(), "exit", "os.exit(3)"); !errors.As(err, &exit) || exit.Code != 3 {
		t.Errorf("os.exit(3) gave %v", err)
	}
	for _, source := range []string{"\nerror('x')", "\nx = = 1"} {
		var failure *lua.ApiError
		if _, err := s.Run(t.Context(), "mine.lua", source); !errors.As(err, &failure) ||
			!strings.Contains(err.Error(), "mine.lua:2:") {
			t.Errorf("%q gave %v", source, err)
		}
	}
	if got := runInSession(t, s, "return kept"); got[0] != lua.LNumber(42) {
		t.Errorf("kept is %v", got)
	}
	s.Close()
	if _, err := s.Run(t.Context(), "late", ""); err == nil {
		t.Error("a closed session ran")
	}
}

func TestSessionRefusesWhatLuaCannotHold(t *testing.T) {
	s := openTestSession(t, Options{})
	endless := []any{nil}
	endless[0] = endless
	for _, value := range []any{struct{}{}, map[string]any{"c": make(chan int)}, endless} {
		if s.Set("x", value) == nil {
			t.Errorf("a %T was accepted", value)
		}
	}
	if _, err := s.Call(t.Context(), lua.LNil); err == nil {
		t.Error("nil was called")
	}
}

func TestAttachKeepsTheHostsState(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	mustSucceed(t, L.DoString(`mine = 1; setmetatable(_G, {__index = function(_, name) return name .. "?" end})`))
	s, err := Attach(L, Options{})
	mustSucceed(t, err)
	if _, err := Attach(L, Options{}); err == nil {
		t.Error("attached twice")
	}
	if got := fmt.Sprint(runInSession(t, s, "return mine, other, #shapes.hexagon(1)")); got != "[1 other? 7]" {
		t.Error(got)
	}
	s.Close()
	mustSucceed(t, L.DoString(`assert(#shapes.hexagon(1) == 7)`))

	bare := lua.NewState(lua.Options{SkipOpenLibs: true})
	defer bare.Close()
	if _, err := Attach(bare, Options{}); err == nil {
		t.Error("attached to a state without libraries")
	}
	lua.OpenPackage(bare)
	lua.OpenBase(bare)
	s, err = Attach(bare, Options{})
	mustSucceed(t, err)
	runInSession(t, s, "assert(io == nil and os == nil and tostring(sqrt(4)) == '2')")
}

func TestHostsContextStopsOurFunctions(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	_, err := Attach(L, Options{})
	mustSucceed(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	L.SetContext(ctx)
	// Thirteen colors cannot paint a clique of fourteen, but no solver finds that out soon.
	err = L.DoString(`
		local clauses = {}
		for v = 0, 13 do
		  local some = {}
		  for c = 1, 13 do
		    some[c] = 13 * v + c
		    for u = 0, v - 1 do clauses[#clauses + 1] = {-13 * u - c, -13 * v - c} end
		  end
		  clauses[#clauses + 1] = some
		end
		sat.refute(sat.formula(clauses))`)
	if err == nil || !strings.Contains(err.Error(), "deadline") {
		t.Errorf("got %v", err)
	}
}

func TestOwnModulesAndProgressReachTasks(t *testing.T) {
	var labels sync.Map
	answer := func(L *lua.LState) int {
		module := L.NewTable()
		module.RawSetString("value", lua.LNumber(42))
		L.Push(module)
		return 1
	}
	s := openTestSession(t, Options{
		Modules:  map[string]lua.LGFunction{"answer": answer},
		Progress: func(label string, done, total int) { labels.Store(label, [2]int{done, total}) },
	})
	runInSession(t, s, `
		assert(run.map(function() return answer.value + require("answer").value end, 2)[2] == 84)
		run.progress("mine", 1, 3)`)
	if got, _ := labels.Load("mine"); got != [2]int{1, 3} {
		t.Errorf("progress was %v", got)
	}
	for name, open := range map[string]lua.LGFunction{"graph": answer, "empty": func(*lua.LState) int { return 0 }} {
		if _, err := NewSession(Options{Modules: map[string]lua.LGFunction{name: open}}); err == nil {
			t.Errorf("the module %s was accepted", name)
		}
	}
}

func TestCopyOfLibraryWinsOnlyInFolder(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	mustSucceed(t, os.WriteFile(filepath.Join(folder, "shapes.lua"), []byte("return {copy = true}"), 0o666))
	for _, folder := range []string{"", folder} {
		got := runInSession(t, openTestSession(t, Options{Folder: folder}), `return rawget(shapes, "copy")`)
		if lua.LVAsBool(got[0]) != (folder != "") {
			t.Errorf("with Folder %q, copy is %v", folder, got[0])
		}
	}
}

func BenchmarkNewSession(b *testing.B) {
	for b.Loop() {
		s, err := NewSession(Options{})
		mustSucceed(b, err)
		runInSession(b, s, "return shapes, trim")
		s.Close()
	}
}
