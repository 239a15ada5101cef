package bindings

import (
	"fmt"
	"io"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/prompt/help"
)

func init() {
	kit.Register(kit.Func{
		Name: "help",
		Params: []string{
			"subject?: any -- a name or a word, a function, a module, or a value of one of Spindle's types",
		},
		Doc: "Prints the manual's page on a subject, or an overview. A word that names nothing is searched for. " +
			"For a function of your own, it prints the `---` comments above it.",
		Example: "help(help) --> help([subject])...",
		Run: func(c *kit.Call) (any, error) {
			page, err := helpPage(c, help.Load(), c.Arg("subject").Value)
			if err != nil {
				page = err.Error() + "\n" // a fruitless search is an answer, not a fault
			}
			_, err = io.WriteString(c.Stdout, page)
			return nil, err
		},
	})
}

func helpPage(c *kit.Call, manual *help.Manual, subject lua.LValue) (string, error) {
	switch subject := subject.(type) {
	case *lua.LNilType:
		return manual.Overview(), nil
	case lua.LString:
		isNamed := func(name string, _ lua.LValue) bool { return name == string(subject) }
		if fn := standardFunction(c, isNamed); fn != "" {
			return standardHelp(fn), nil
		}
		return manual.Lookup(string(subject))
	case *lua.LFunction:
		return functionHelp(c, manual, subject)
	case *lua.LUserData:
		if name := kit.TypeName(subject.Value); name != "" {
			return manual.Lookup(name)
		}
	case *lua.LTable:
		for _, topic := range manual.Topics {
			if c.Loaded().RawGetString(topic.Name) == lua.LValue(subject) {
				return topic.Text(), nil
			}
		}
	}
	return "", fmt.Errorf("there is no help for %s; help() gives an overview", kit.Describe(subject))
}

func functionHelp(c *kit.Call, manual *help.Manual, fn *lua.LFunction) (string, error) {
	if name := c.FunctionName(fn); name != "" {
		return manual.Lookup(name)
	}
	isSame := func(_ string, value lua.LValue) bool { return value == lua.LValue(fn) }
	if name := standardFunction(c, isSame); name != "" {
		return standardHelp(name), nil
	}
	if fn.IsG {
		return "", fmt.Errorf("there is no help for this function; help() gives an overview")
	}
	// A library may make its functions in ways that no comment points to.
	for _, library := range kit.Libraries.Names() {
		table, loaded := c.Loaded().RawGetString(library).(*lua.LTable)
		if !loaded || fn.Proto.SourceName != kit.Libraries.Path(library) {
			continue
		}
		for _, member := range kit.Keys(table) {
			if table.RawGetString(member) == lua.LValue(fn) {
				return manual.Lookup(library + "." + member)
			}
		}
	}
	place := fmt.Sprintf("Defined at %s:%d.\n", fn.Proto.SourceName, fn.Proto.LineDefined)
	if source, err := c.Files.ReadSource(fn.Proto.SourceName); err == nil && c.Files.Sandbox == nil {
		if entry := help.EntryAt(string(source), fn.Proto.LineDefined); entry != nil {
			return manual.Text(entry) + "\n" + place, nil
		}
	}
	return place, nil
}

// standardFunction returns the name of the first function of Lua's own library that matches.
func standardFunction(c *kit.Call, matches func(name string, value lua.LValue) bool) string {
	for _, library := range []string{"string", "table", "math", "io", "os", "coroutine", "debug"} {
		if table, ok := c.Loaded().RawGetString(library).(*lua.LTable); ok {
			for _, member := range c.Members(table) {
				if matches(library+"."+member, table.RawGetString(member)) {
					return library + "." + member
				}
			}
		}
	}
	base := []string{
		"assert", "collectgarbage", "dofile", "error", "getfenv", "getmetatable", "ipairs", "load", "loadfile",
		"loadstring", "module", "next", "pairs", "pcall", "print", "rawequal", "rawget", "rawset", "require",
		"select", "setfenv", "setmetatable", "tonumber", "tostring", "type", "unpack", "xpcall",
	}
	matchesGlobal := func(name string) bool { return matches(name, c.L.G.Global.RawGetString(name)) }
	if i := slices.IndexFunc(base, matchesGlobal); i >= 0 {
		return base[i]
	}
	return ""
}

func standardHelp(name string) string {
	return name + " belongs to Lua 5.1: https://www.lua.org/manual/5.1/manual.html#pdf-" + name + "\n"
}
