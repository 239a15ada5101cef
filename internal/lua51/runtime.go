// Package lua51 makes gopher-lua behave as Lua 5.1, from outside.
package lua51

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"
)

// Options connects a state to its surroundings. Nil fields mean the process's own.
type Options struct {
	Stdout, Stderr io.Writer
	Stdin          io.Reader
	Seed           uint64
	// ReadSource reads every file that dofile, loadfile and require load.
	ReadSource func(path string) ([]byte, error)
	// OnCompile sees every chunk that is loaded.
	OnCompile func(name, source string, proto *lua.FunctionProto)
}

// Runtime belongs to one Lua state and its coroutines.
type Runtime struct {
	state   *lua.LState
	options Options
	ctx     context.Context
	source  *rand.PCG
	random  *rand.Rand
	exit    *ExitError
}

// ExitError is what Call returns when the code called os.exit.
type ExitError struct{ Code int }

func (e *ExitError) Error() string { return fmt.Sprintf("exit status %d", e.Code) }

// NewState returns a state with the standard libraries and raised limits.
func NewState() *lua.LState {
	return lua.NewState(lua.Options{CallStackSize: 8000, RegistrySize: 1024, RegistryMaxSize: 1 << 20, RegistryGrowStep: 8192})
}

// Install mends the standard library of L.
func Install(L *lua.LState, o Options) *Runtime {
	if o.Stdout == nil {
		o.Stdout = os.Stdout
	}
	r := &Runtime{state: L, options: o, ctx: context.Background(), source: rand.NewPCG(o.Seed, 0)}
	r.random = rand.New(r.source)
	L.Register("print", func(L *lua.LState) int {
		words := make([]string, L.GetTop())
		for i := range words {
			words[i] = ToString(L, L.Get(i+1))
		}
		_, _ = fmt.Fprintln(o.Stdout, strings.Join(words, "\t"))
		return 0
	})
	if library, ok := L.GetGlobal("os").(*lua.LTable); ok {
		library.RawSetString("exit", L.NewFunction(func(L *lua.LState) int {
			r.exit = &ExitError{L.OptInt(1, 0)}
			L.RaiseError("exit")
			return 0
		}))
	}
	return r
}

// Compile translates a chunk. It is pure and deterministic.
func Compile(name, source string) (*lua.FunctionProto, error) {
	chunk, err := parse.Parse(strings.NewReader(source), name)
	if err != nil {
		return nil, err
	}
	return lua.Compile(chunk, name)
}

// Load compiles a chunk into a function of this state.
func (r *Runtime) Load(name, source string) (*lua.LFunction, error) {
	proto, err := Compile(name, source)
	if err != nil {
		return nil, err
	}
	if r.options.OnCompile != nil {
		r.options.OnCompile(name, source, proto)
	}
	return r.state.NewFunctionFromProto(proto), nil
}

// Call runs fn until it returns, fails or ctx is cancelled. Calls nest.
// A Lua error is a *lua.ApiError; a cancellation is ctx.Err(); os.exit is an *ExitError.
func (r *Runtime) Call(ctx context.Context, fn *lua.LFunction, args ...lua.LValue) ([]lua.LValue, error) {
	outer := r.ctx
	r.ctx = ctx
	defer func() { r.ctx = outer }()
	L, _ := r.state.NewThread()
	L.SetContext(ctx)
	err := L.CallByParam(lua.P{Fn: fn, NRet: lua.MultRet, Protect: true}, args...)
	if exit := r.exit; exit != nil {
		r.exit = nil
		return nil, exit
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	results := make([]lua.LValue, L.GetTop())
	for i := range results {
		results[i] = L.Get(i + 1)
	}
	return results, nil
}

// Context returns the context of the innermost Call.
func (r *Runtime) Context() context.Context { return r.ctx }

// Rand returns the generator behind math.random.
func (r *Runtime) Rand() *rand.Rand { return r.random }

// Reseed restarts the generator.
func (r *Runtime) Reseed(seed uint64) { r.source.Seed(seed, 0) }

// ToString is Lua's tostring.
func ToString(L *lua.LState, value lua.LValue) string { return L.ToStringMeta(value).String() }
