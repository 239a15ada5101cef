package lua51_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51"
)

// machine is a state whose output is kept.
type machine struct {
	*lua51.Runtime
	t       testing.TB
	L       *lua.LState
	printed *strings.Builder
}

func newMachine(t testing.TB) machine { return attach(t, lua51.NewState(), lua51.Options{}) }

func attach(t testing.TB, L *lua.LState, options lua51.Options) machine {
	printed := &strings.Builder{}
	options.Stdout = printed
	return machine{lua51.Install(L, options), t, L, printed}
}

func (m machine) run(ctx context.Context, name, source string) error {
	fn, err := m.Load(name, source)
	if err == nil {
		_, err = m.Call(ctx, fn)
	}
	return err
}

func (m machine) output(name, source string) string {
	m.t.Helper()
	m.printed.Reset()
	if err := m.run(m.t.Context(), name, source); err != nil {
		m.t.Fatal(err)
	}
	return m.printed.String()
}

func (m machine) expect(source, want string) {
	m.t.Helper()
	if got := strings.TrimSuffix(m.output("test", source), "\n"); got != want {
		m.t.Errorf("%s\nprinted %q, want %q", source, got, want)
	}
}

func TestCancellation(t *testing.T) {
	input, writeEnd, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = errors.Join(input.Close(), writeEnd.Close()) }()
	m := attach(t, lua51.NewState(), lua51.Options{Stdin: input})
	m.expect(`count = coroutine.wrap(function() for i = 1, 99 do coroutine.yield(i) end end) print(count())
		function spin() while true do end end
		older = coroutine.wrap(function() coroutine.yield() spin() end) older()`, "1")
	endless := []string{
		"spin()", "older()", "return pcall(spin)", "while true do pcall(spin) end",
		"return xpcall(spin, spin)", "return xpcall(error, spin)",
		"return coroutine.resume(coroutine.create(spin))", "return load(spin)", "table.insert({}, -1e15, 1)",
		`return ("a"):rep(99):find(("a*"):rep(20) .. "b")`, `return pcall(string.gsub, ("a"):rep(1e6), ".-b", "")`,
	}
	if runtime.GOOS != "windows" {
		endless = append(endless, "return io.read()", "return os.execute('exec sleep 600')",
			"return io.popen('exec sleep 600'):close()")
	}
	for _, source := range endless {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		if err := m.run(ctx, "test", source); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", source, err)
		}
		cancel()
	}
	m.expect("print(count(), coroutine.running())", "2\tnil")
}

func TestExitCannotBeCaught(t *testing.T) {
	for _, source := range []string{
		"os.exit(3)", "pcall(os.exit, 3)", "xpcall(function() os.exit(3) end, print)",
		"xpcall(error, function() os.exit(3) end)",
		"coroutine.resume(coroutine.create(function() pcall(os.exit, 3) end))",
	} {
		m := newMachine(t)
		var exit *lua51.ExitError
		if err := m.run(t.Context(), "test", source+" print('went on')"); !errors.As(err, &exit) ||
			exit.Code != 3 || m.printed.Len() > 0 {
			t.Errorf("%s: got %v and %q", source, err, m.printed)
		}
	}
}

func TestUncaughtErrors(t *testing.T) {
	m := newMachine(t)
	m.L.Register("faulty", func(*lua.LState) int { panic("bug") })
	for source, want := range map[string]string{
		"\npirnt(1)": "test:2: attempt to call global 'pirnt' (a nil " +
			"value); did you mean 'print'?",
		"local total = 1 return totl + 1": "global 'totl' (a nil value); did you mean 'total'?",
		"return mth.pi": "index global 'mth' (a nil value); " +
			"did you mean 'math'?",
		"math.flor(1)":                                         "field 'flor' (a nil value); did you mean 'floor'?",
		"('x'):uper()":                                         "method 'uper' (a nil value); did you mean 'upper'?",
		"local t = {a = {go = 1}} t.a.goo()":                   "did you mean 'go'?",
		"coroutine.wrap(function() pirnt() end)()":             "did you mean 'print'?",
		"pcall(function() pirnt() end) error('other')":         "test:1: other",
		"table.sort({1, 'a'})":                                 "test:1: attempt to compare string with number",
		"table.sort({1, 2, 3, 4}, function() return true end)": "invalid order function for sorting",
		"local t = {} t[1]()":                                  "test:1: attempt to call field '?' (a nil value)",
		"local t = {} return t[1][2]":                          "test:1: attempt to index field '?' (a nil value)",
		"faulty()":                                             "test:1: internal error: bug",
		"x = 1 != 2":                                           "near '!' (Lua writes ~= and not)",
		"while x do goto next end":                             "(Lua 5.1 has no goto)",
		"break":                                                "test:1: no loop to break",

		"local function f() return 1 + f() end f()":                                 "test:1: stack overflow",
		"local function f(...) return 1 + f(1, ...) end f()":                        "test:1: stack overflow",
		"local function f() assert(pcall(f)) end f()":                               "stack overflow",
		"local function f() coroutine.wrap(f)() end f()":                            "stack overflow",
		"local function f() ('x'):gsub('.', f) end f()":                             "test:1: stack overflow",
		"return setmetatable({}, {__index = function(t, k) return t[k] + 1 end}).x": "test:1: stack overflow",
		"return ('x'):rep(1e12)":                                                    "a string may hold 256 MiB",
		"return unpack({}, 1, 1e9)":                                                 "too many results to unpack",
		"return ('a'):rep(1e5):find(('a?'):rep(1e5))":                               "pattern too complex",
		"return " + strings.Repeat("(", 1e6):                                        "too many syntax levels",
		"return x" + strings.Repeat(".x", 2e5):                                      "too many syntax levels",
		"f(1" + strings.Repeat(",1", 300) + ")":                                     "too complex",
		"while x do " + strings.Repeat("f() ", 7e4) + "end":                         "control structure too long",
	} {
		err := m.run(t.Context(), "test", source)
		if err == nil {
			t.Errorf("%.80s: no error", source)
		} else if message, _, _ := strings.Cut(err.Error(), "\n"); !strings.HasSuffix(message, want) {
			t.Errorf("%.80s: got %.200q, want %q", source, message, want)
		}
	}
}

func TestCallsNest(t *testing.T) {
	m := newMachine(t)
	m.L.Register("briefly", func(L *lua.LState) int {
		outer := m.Context()
		ctx, cancel := context.WithTimeout(outer, 5*time.Millisecond)
		defer cancel()
		_, err := m.Call(ctx, L.CheckFunction(1))
		L.Push(lua.LBool(errors.Is(err, context.DeadlineExceeded) && m.Context() == outer))
		return 1
	})
	m.expect(`local n = 0
		print(briefly(function() while true do end end))
		local function get() return n end
		briefly(error) n = 5 print(get())`, "true\n5")
}

func TestEveryFileIsReadThroughOptions(t *testing.T) {
	disk := fstest.MapFS{
		"a/b.lua": {Data: []byte("\ufeff#!/bin/lua\nlocal a, b = 1, 2 a, b = b, a assert(ready) return b")},
	}
	var compiled []string
	m := attach(t, lua51.NewState(), lua51.Options{
		ReadSource: func(path string) ([]byte, error) { return fs.ReadFile(disk, strings.ReplaceAll(path, `\`, "/")) },
		OnCompile:  func(name, _ string, _ *lua.FunctionProto) { compiled = append(compiled, name) },
	})
	m.expect(`package.path = "?.lua" print((pcall(require, "a.b"))) ready = true
		print(require "a.b", dofile "a/b.lua", loadfile "a/b.lua" (), (loadfile "testdata/swap.lua"), `+
		`loadstring("return 1", "=text")())`,
		"false\n1\t1\t1\tnil\t1")
	if len(compiled) != 6 || !slices.Contains(compiled, "text") {
		t.Errorf("compiled %q", compiled)
	}
}

func TestRunsRepeat(t *testing.T) {
	const source = `for _, t in ipairs {_G, package, package.loaded, string, table, math, io, os, debug,
		coroutine, getmetatable(io.stdin)} do
		for name in pairs(t) do print(name) end end print(math.random(1e9), math.random())`
	output := func(seed uint64) string {
		return attach(t, lua51.NewState(), lua51.Options{Seed: seed}).output("test", source)
	}
	if first := output(1); first != output(1) || first == output(2) {
		t.Error("the output is not a function of the seed")
	}
	first, _ := lua51.Compile("test", generatedProgram(0))
	if second, _ := lua51.Compile("test", generatedProgram(0)); first == nil || !reflect.DeepEqual(first, second) {
		t.Error("compilations differ")
	}
	newMachine(t).expect("for k in pairs {z = 1, [0.5] = 1, 7, a = 1} do io.write(k, ' ') end", "1 z 0.5 a ")
}

func TestEmbeddersState(t *testing.T) {
	L := lua.NewState()
	L.SetGlobal("dofile", lua.LNil)
	L.Register("loadfile", func(L *lua.LState) int { L.Push(lua.LString("theirs")); return 1 })
	m := attach(t, L, lua51.Options{})
	m.expect("local function f(n) return n > 0 and f(n - 1) end print(dofile, loadfile(), f(5000))",
		"nil\ttheirs\tfalse")

	// gopher-lua's own ways to run code still work.
	if err := L.DoString(
		"function body() print(pcall(error, 0.1 + 0.2, 0)) return coroutine.yield(1) + 1 end"); err != nil {
		t.Fatal(err)
	}
	thread, _ := L.NewThread()
	body := L.GetGlobal("body").(*lua.LFunction)
	_, _, yielded := L.Resume(thread, body)
	state, err, returned := L.Resume(thread, body, lua.LNumber(4))
	if got := append(yielded, returned...); state != lua.ResumeOK ||
		!slices.Equal(got, []lua.LValue{lua.LNumber(1), lua.LNumber(5)}) {
		t.Errorf("got %v, %v, %v", state, err, got)
	}
}

// An embedder can mix code from either compiler with either loop.
func TestEitherCompilerOnEitherLoop(t *testing.T) {
	const source = `local a, b, c = ...
		local d, e, f = a, b, c
		local t, text = {a, b, n = #"abc", ...}, ""
		for k, v, none in ipairs(t) do text = text .. k .. ":" .. v % 2 .. tostring(none) end
		local function depth(n) if n == 0 then return 0 end return 1 + depth(n - 1) end
		local either; either = c or d
		return table.concat({text, either, #t, depth(100), -e ^ 2, tostring(f)}, " ")`
	const want = "1:1nil2:0nil3:1nil4:0nil 3 4 100 -16 nil"
	m := attach(t, lua.NewState(), lua51.Options{})
	m.Expose()
	theirs, err := m.L.LoadString(source)
	ours, ourErr := m.Load("test", source)
	if err = errors.Join(err, ourErr); err != nil {
		t.Fatal(err)
	}
	if got, err := m.Call(t.Context(), theirs, lua.LNumber(3), lua.LNumber(4)); err != nil || got[0].String() != want {
		t.Errorf("their code on our loop gave %v, %v", got, err)
	}
	err = m.L.CallByParam(lua.P{Fn: ours, NRet: 1, Protect: true}, lua.LNumber(3), lua.LNumber(4))
	if got := m.L.Get(-1); err != nil || got.String() != want {
		t.Errorf("our code on their loop gave %v, %v", got, err)
	}
}

func BenchmarkNewState(b *testing.B) {
	for b.Loop() {
		newMachine(b)
	}
}

// BenchmarkLoops compares with gopher-lua as it comes, under a context as well.
func BenchmarkLoops(b *testing.B) {
	for _, loop := range []struct{ name, source string }{
		{"sum", "local s = 0 for i = 1, 1e5 do s = s + i * 2 end"},
		{"modulo", "local s = 0 for i = 1, 1e5 do s = s + i % 7 end"},
		{"calls", "local function f(n) if n < 2 then return n end return f(n - 1) + f(n - 2) end f(22)"},
		{"append", "local t = {} for i = 1, 1e5 do t[#t + 1] = i end for _, v in ipairs(t) do t[1] = v end"},
		{"stack", "local t = {} for i = 1, 1e4 do t[i] = i end while #t > 0 do t[#t] = nil end"},
		{"concat", "for i = 1, 1e5 do local key = i .. ',' .. i end"},
		{"pcall", "for i = 1, 1e4 do pcall(type, i) pcall(error) end"},
		{"yield", "for _ in coroutine.wrap(function() for i = 1, 1e5 do coroutine.yield(i) end end) do end"},
	} {
		b.Run(loop.name+"/mended", func(b *testing.B) {
			for m := newMachine(b); b.Loop(); {
				m.output("loop", loop.source)
			}
		})
		b.Run(loop.name+"/stock", func(b *testing.B) {
			L := lua.NewState()
			for L.SetContext(b.Context()); b.Loop(); {
				if err := L.DoString(loop.source); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
