package kit

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/suggest"
	"github.com/spindle-udg/spindle/internal/lua51/tables"
)

// Call is one call of a Func whose arguments have been checked. Its methods
// belong to the calling goroutine, because they raise Lua errors.
type Call struct {
	*Session
	// L is the calling thread, which is not Session.L inside a coroutine.
	L *lua.LState

	function *Function
	first    int // stack index of the first declared parameter
	count    int // arguments on the stack
	options  *lua.LTable
	steps    int
}

// wrap makes the Lua function for f. It is the one place where arguments are
// checked and where Go errors and panics become Lua errors.
func (s *Session) wrap(f *Function) *lua.LFunction {
	wrapped := s.L.NewFunction(func(L *lua.LState) int {
		c := &Call{Session: s, L: L, function: f, first: 1, count: L.GetTop()}
		defer c.recoverPanic()
		c.flattenArguments()
		c.checkArguments()
		result, err := f.Run(c)
		c.Check(err)
		return c.push(result)
	})
	s.names[wrapped] = f.Name
	return wrapped
}

// passesTablesOn lists the functions that never look into the tables inside their arguments
// with gopher-lua's methods, so that a sparse one can stay small.
var passesTablesOn = []string{"run.map", "run.best", "check.argument", "check.options"}

// flattenArguments lets a binding use gopher-lua's methods on all that it is given.
func (c *Call) flattenArguments() {
	for i := 1; i <= c.count; i++ {
		if table, ok := c.L.Get(i).(*lua.LTable); ok && !slices.Contains(passesTablesOn, c.function.Name) {
			tables.FlattenNested(table)
		}
	}
}

// internalError starts the message of a recovered Go panic.
const internalError = "internal error (a bug in Spindle, please report it)"

func (c *Call) recoverPanic() {
	switch problem := recover().(type) {
	case nil:
	case *lua.ApiError:
		panic(problem)
	default:
		c.Fail("%s: %v", internalError, problem)
	}
}

func (c *Call) push(result any) int {
	results, several := result.(Results)
	if !several && (result != nil || c.function.Returns != "") {
		results = Results{result}
	}
	for _, value := range results {
		c.L.Push(c.ToLua(value))
	}
	return len(results)
}

func (c *Call) checkArguments() {
	f := c.function
	if f.IsMethod && !f.IsOperator() {
		c.first = 2
		if data, ok := c.L.Get(1).(*lua.LUserData); !ok || typeOf(data.Value) != typesByName[f.Owner] {
			c.Fail("expected %s before the call, got %s; write x:%s(...) with a colon",
				withArticle(f.Owner), Describe(c.L.Get(1)), f.Member)
		}
	}
	if !f.IsMethod && f.Owner != "" && c.count > 0 && c.L.Get(1) == lua.LValue(c.modules[f.Owner]) &&
		!f.takesAnything() {
		c.Fail("write %s(...) with a dot, not a colon", f.Name)
	}
	for len(f.Named) > 0 && c.count >= c.first && c.L.Get(c.count) == lua.LNil {
		c.count--
	}
	c.takeOptions()
	declared := len(f.Positional)
	for i := range f.Positional {
		p := &f.Positional[i]
		if p.Name == "..." {
			for _, arg := range c.Rest() {
				arg.require(p.Type)
			}
			return
		}
		if arg := c.positional(i); !arg.IsNil() || !p.Optional {
			arg.require(p.Type)
		}
	}
	for i := c.first + declared; i <= c.count && !f.IsOperator(); i++ {
		switch extra := c.L.Get(i); {
		case extra == lua.LNil:
		case len(f.Named) > 0 && i == c.first+declared && extra.Type() != lua.LTTable:
			c.Fail("bad argument #%d: expected a table of options (%s), got %s",
				declared+1, strings.Join(paramNames(f.Named), ", "), Describe(extra))
		default:
			c.Fail("too many arguments; the call is %s", f.Signature())
		}
	}
}

func (f *Function) takesAnything() bool {
	return len(f.Positional) > 0 && f.Positional[0].Type.Name == "any"
}

// Signature returns the form of a call, as in "graph.read(path, [options])".
func (f *Function) Signature() string {
	names := mapped(f.Positional, func(p Param) string {
		if p.Optional && p.Name != "..." {
			return "[" + p.Name + "]"
		}
		return p.Name
	})
	if len(f.Named) > 0 {
		names = append(names, "[options]")
	}
	return f.Name + "(" + strings.Join(names, ", ") + ")"
}

// takeOptions finds the table of options, which may follow the last required
// argument at once, and checks it.
func (c *Call) takeOptions() {
	f := c.function
	table, ok := c.L.Get(c.count).(*lua.LTable)
	if len(f.Named) == 0 || !ok || c.count < c.first {
		return
	}
	place := c.count - c.first
	if last := len(f.Positional) - 1; last >= 0 && f.Positional[last].Name == "..." {
		place = min(place, last)
	}
	if place > len(f.Positional) {
		return
	}
	if place < len(f.Positional) {
		if p := f.Positional[place]; !p.Optional || table.Len() > 0 || c.check(p.Type, table, 0) == nil {
			return
		}
	}
	tables.Flatten(table)
	c.options = table
	c.count--
	for key, value := table.Next(lua.LNil); key != lua.LNil; key, value = table.Next(key) {
		name, _ := key.(lua.LString)
		i := indexOf(f.Named, string(name))
		if i < 0 {
			c.Fail("%s", UnknownOption(key, paramNames(f.Named)))
		}
		Arg{Value: value, call: c, name: string(name)}.require(f.Named[i].Type)
	}
}

// UnknownOption is the complaint about a key that is not among the known options.
func UnknownOption(key lua.LValue, known []string) string {
	all := "; the options are " + strings.Join(known, ", ")
	name, ok := key.(lua.LString)
	if !ok {
		return "options are written name = value, but one has the key " + literal(key) + all
	}
	if hint := suggest.Hint(string(name), known); hint != "" {
		all = hint
	}
	return fmt.Sprintf("unknown option '%.60s'%s", string(name), all)
}

func indexOf(params []Param, name string) int {
	return slices.IndexFunc(params, func(p Param) bool { return p.Name == name })
}

func (c *Call) positional(i int) Arg {
	arg := Arg{Value: lua.LNil, call: c, name: c.function.Positional[i].Name, position: i + 1}
	if c.first+i <= c.count {
		arg.Value = c.L.Get(c.first + i)
	}
	return arg
}

// Arg returns the parameter or option of that name, or its declared default.
// A method's receiver is "self".
func (c *Call) Arg(name string) Arg {
	f := c.function
	if i := indexOf(f.Positional, name); i >= 0 {
		return c.positional(i).orDefault(f.Positional[i].Default)
	}
	arg := Arg{Value: lua.LNil, call: c, name: name}
	if name == "self" && f.IsMethod {
		arg.Value = c.L.Get(1)
		return arg
	}
	i := indexOf(f.Named, name)
	if i < 0 {
		panic("no parameter or option " + name + " is declared")
	}
	if c.options != nil {
		arg.Value = c.options.RawGetString(name)
	}
	return arg.orDefault(f.Named[i].Default)
}

func (a Arg) orDefault(source string) Arg {
	if !a.IsNil() || source == "" {
		return a
	}
	if x, err := strconv.ParseFloat(source, 64); err == nil {
		a.Value = lua.LNumber(x)
	} else if source == "true" || source == "false" {
		a.Value = lua.LBool(source == "true")
	} else {
		a.Value = lua.LString(strings.Trim(source, `'"`))
	}
	return a
}

// Rest returns the arguments that the last parameter, "...", stands for.
func (c *Call) Rest() []Arg {
	var rest []Arg
	for i := c.first + len(c.function.Positional) - 1; i <= c.count; i++ {
		rest = append(rest, Arg{Value: c.L.Get(i), call: c, name: "...", position: i - c.first + 1})
	}
	return rest
}

// Has reports whether a parameter or option was given or has a default.
func (c *Call) Has(name string) bool { return !c.Arg(name).IsNil() }

// Int returns an integer argument, or 0 if it is absent.
func (c *Call) Int(name string) int { return present(c.Arg(name), Arg.Int) }

// Float returns a number argument, or 0 if it is absent.
func (c *Call) Float(name string) float64 { return present(c.Arg(name), Arg.Float) }

// String returns a string argument, or "" if it is absent.
func (c *Call) String(name string) string { return present(c.Arg(name), Arg.Text) }

// Bool returns a boolean argument, or false if it is absent.
func (c *Call) Bool(name string) bool { return present(c.Arg(name), Arg.Bool) }

// List returns the items of a list argument, or nil if it is absent.
func (c *Call) List(name string) []Arg { return present(c.Arg(name), Arg.List) }

// Get returns an argument of a registered type, or the zero value if it is absent.
func Get[T any](c *Call, name string) T { return present(c.Arg(name), As[T]) }

// Self returns a method's receiver.
func Self[T any](c *Call) T { return As[T](c.Arg("self")) }

func present[T any](a Arg, read func(Arg) T) (value T) {
	if a.IsNil() {
		return value
	}
	return read(a)
}

// Seed returns the argument "seed". If that is absent, it draws one from the
// generator behind math.random, so that a seeded session repeats.
func (c *Call) Seed() uint64 {
	if c.Has("seed") {
		return uint64(c.Float("seed"))
	}
	return c.NewSeed()
}

// Context is cancelled by Ctrl-C or by the embedding program.
func (c *Call) Context() context.Context { return c.Runtime.Context() }

// poll notices cancellation in loops over arguments.
func (c *Call) poll() {
	if c.steps++; c.steps%4096 == 0 {
		c.Check(c.Context().Err())
	}
}

// Fail raises a Lua error that names the user's line and the function.
func (c *Call) Fail(format string, args ...any) {
	Raise(c.L, c.function.title()+": "+fmt.Sprintf(format, args...))
}

// Check fails if err is not nil.
func (c *Call) Check(err error) {
	if err != nil {
		c.Fail("%v", err)
	}
}

// Warn tells the user of something odd that is not an error.
func (c *Call) Warn(message string) { c.Session.Warn(where(c.L) + message) }

// Invoke calls a Lua function with arguments converted by ToLua and returns
// its first result. Its errors pass through to the caller.
func (c *Call) Invoke(function Arg, args ...any) Arg {
	c.L.Push(function.Value)
	for _, arg := range args {
		c.L.Push(c.ToLua(arg))
	}
	c.L.Call(len(args), 1)
	defer c.L.Pop(1)
	if table, ok := c.L.Get(-1).(*lua.LTable); ok {
		tables.FlattenNested(table)
	}
	return function.part(c.L.Get(-1), "(...)")
}

// Operators maps metamethods to the way they are written, with operands a and b.
var Operators = map[string]string{
	"__add": "a + b", "__sub": "a - b", "__mul": "a * b", "__div": "a / b", "__mod": "a % b", "__pow": "a ^ b",
	"__unm": "-a", "__len": "#a", "__eq": "a == b", "__lt": "a < b", "__le": "a <= b", "__concat": "a .. b",
	"__call": "a(b)", "__index": "a[b]",
}

func (f *Function) title() string {
	if f.IsOperator() {
		return "operator " + symbol(f.Member) + " of " + f.Owner
	}
	return f.Name
}

func symbol(metamethod string) string {
	return cmp.Or(strings.NewReplacer("a", "", "b", "", " ", "").Replace(Operators[metamethod]), metamethod)
}
