package kit

import (
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/tables"
)

// The module check gives Lua libraries the argument checks of Go functions.
func init() {
	Module(CheckModule,
		"Argument checks for libraries written in Lua. It is not a global: `local check = require \"check\"`.")
	Register(Func{
		Name: "check.options",
		Params: []string{
			"options: any -- what the caller passed, or nil",
			"defaults: table -- every option; false where there is no default",
		},
		Returns: "table",
		Doc: "Returns the options with their defaults filled in. An unknown option is an error, " +
			"and so is a value whose type differs from that of a default other than false.",
		Example: `
local check = require "check"
local options = check.options({rounds = 5}, {rounds = 20, tries = 4, seed = false})
print(options.rounds, options.tries, options.seed) --> 5  4  false`,
		Run: checkOptions,
	}, Func{
		Name: "check.argument",
		Params: []string{"name: string -- for the error message", "value: any",
			"type: string -- such as \"Graph\", \"integer(1..)\" or \"Number[]|nil\""},
		Returns: "any",
		Doc:     "Returns the value if it has the type, and raises an error that names it otherwise.",
		Example: `
local check = require "check"
print(check.argument("rounds", 20, "integer(1..)")) --> 20`,
		Run: checkArgument,
	})
}

func checkOptions(c *Call) (any, error) {
	defaults, merged := c.Arg("defaults").Table(), c.L.NewTable()
	known := slices.Sorted(slices.Values(Keys(defaults)))
	for _, name := range known {
		merged.RawSetString(name, defaults.RawGetString(name))
	}
	if !c.Has("options") {
		return merged, nil
	}
	given, ok := c.Arg("options").Value.(*lua.LTable)
	if !ok {
		Raise(c.L, fmt.Sprintf("expected a table of options (%s), got %s",
			strings.Join(known, ", "), Describe(c.Arg("options").Value)))
	}
	for key, value := range tables.All(given) {
		switch fallback := merged.RawGet(key); {
		case fallback == lua.LNil:
			Raise(c.L, UnknownOption(key, known))
		case fallback != lua.LFalse && fallback.Type() != value.Type() && fallback.Type() != lua.LTUserData:
			Raise(c.L, fmt.Sprintf("bad option '%s': expected %s, got %s", key,
				withArticle(fallback.Type().String()), Describe(value)))
		}
		merged.RawSet(key, value)
	}
	return merged, nil
}

func checkArgument(c *Call) (any, error) {
	const longestType = 200
	if len(c.String("type")) > longestType {
		c.Arg("type").Fail("is longer than %d characters", longestType)
	}
	t := parseType(c.String("type"))
	if unknown := t.Unknown(); unknown != "" {
		c.Arg("type").Fail("%s is not a type", unknown)
	}
	if m := c.check(t, c.Arg("value").Value, 0); m != nil {
		Raise(c.L, fmt.Sprintf("bad argument '%s%s': %s", c.String("name"), m.path, m))
	}
	return c.Arg("value"), nil
}
