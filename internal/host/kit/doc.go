// Package kit is the toolkit behind package bindings: it declares Lua
// functions and types, checks their arguments, and holds the session.
//
// # A binding
//
// A file of package bindings registers what it defines. Any file may add to a
// module or a type, and nobody keeps a list.
//
//	func init() {
//		kit.Module("graph", "Builds and reads graphs.")
//		kit.RegisterType(kit.Type[*graph.Graph]{
//			Name: "Graph", Doc: "An immutable graph.", String: summary, Encode: encode, Decode: decode,
//		})
//		kit.Register(kit.Func{
//			Name:    "Graph:around",
//			Params:  []string{"centers: (integer|Number)[] -- indices or points", "steps: integer(0..) = 1"},
//			Options: []string{"order: 'given'|'random' = 'given' -- of the result", "seed: seed -- for the order"},
//			Returns: "Graph",
//			Doc:     "Returns the subgraph near the centers.",
//			Example: `print(#shapes.hexagon(1):around{1}) --> 7`,
//			Run: func(c *kit.Call) (any, error) {
//				g := kit.Self[*graph.Graph](c)
//				centers := kit.Each(c.List("centers"), func(a kit.Arg) int { return a.Index(g.Order()) })
//				return graph.Around(c.Context(), g, centers, c.Int("steps"), c.String("order") == "random", c.Seed())
//			},
//		})
//	}
//
// A parameter or option is "name: type = default -- meaning". It is optional
// if it is written "name?" or has a default, and "...: type" takes the rest.
// The types are any, nil, boolean, string, table, function, number (finite),
// integer (fits an int32), ranges such as integer(1..8) or number(0..), seed,
// a 'literal', a list T[], a choice A|B, and the names given to [RegisterType],
// [Alias] and [Record]. Run starts only once all of them are checked.
//
// Run reads parameters and options alike by name: [Call.Int], [Call.List],
// [Get], [Self], or [Call.Arg] for a choice ([Is], [As], [Arg.IsTable]). It
// returns what [Session.ToLua] takes, or [Results]; [Indices] counts from 1.
// It reports a fault by returning an error, or by [Arg.Fail] to name an argument.
//
// An operator is a Func named "Graph:__add" that lists all its operands, since
// the userdata may be either. A "Graph:__index" gets the keys that are not strings.
//
// The session's services hang on the call: c.Context(), c.Seed(), c.Warn,
// c.Stdout, c.Progress.Report(label, done, total), c.Workers, [State], c.Child.
// Every file and program goes through c.Files (Open, WriteFile, MakeFolder,
// Resolve, MayRunPrograms), which enforces the sandbox and feeds a run's record.
//
// # Examples
//
// An example is a whole chunk, run in a fresh session in an empty folder. The
// lines that it prints must equal its "-->" comments, in order, apart from
// spacing; "..." there matches any text. Keep it under a tenth of a second.
// Each lua block of README.md and docs/ is run in the same way. The fence
// "lua continued" keeps the session of the block before, and "lua norun" is only compiled.
//
// # A library in stdlib/
//
// It is documented by its LuaLS comments: the first comment of the file, and
// before each function its meaning, a fenced example, and the annotations.
//
//	--- Trimming strategies.
//	local check = require "check"
//	local trim = {}
//
//	--- Returns a smaller formula. More sentences may follow.
//	--- ```lua
//	--- print(#trim.plain(sat.formula{{1}, {-1}, {2}})) --> 2
//	--- ```
//	---@param F Formula an unsatisfiable formula
//	---@param options? {rounds?: integer, seed?: integer} rounds is 20 by default
//	---@return Formula
//	function trim.plain(F, options)
//	  check.argument("F", F, "Formula")
//	  options = check.options(options, {rounds = 20, seed = false})
//
// # A Lua test
//
// Every bindings/testdata/*.lua and stdlib/testdata/*.lua is run by
// "go test ./bindings -run TestLua/NAME", in an empty folder, with the helpers
// of package luatest. "-run TestExamples/graph" runs examples.
//
//	local t = require "testing"
//	t.equal(#graph.read(t.published "heule/529.vtx"), 529)
//	t.fails("expected a string", graph.read, 1)
//
// # A command
//
// See the comment of cmd/spindle.
package kit
