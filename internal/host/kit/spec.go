package kit

import (
	"fmt"
	"slices"
	"strings"
)

// Func declares a Lua function. It is the one source for argument checks,
// help, the reference and the editor definitions. The package comment gives
// the notation.
type Func struct {
	Name    string   // "sqrt", "graph.read", the method "Graph:within" or the operator "Graph:__add"
	Params  []string // a method's receiver is implied, as "self"; an operator lists all its operands
	Options []string // the keys of the last table
	Returns string   // types, separated by commas
	Doc     string   // the meaning; its first sentence is the summary
	Example string   // a whole Lua chunk; what it prints must match its "-->" comments
	Run     func(c *Call) (any, error)
}

// Param is a parsed parameter, option or field.
type Param struct {
	Name     string
	Type     *TypeExpr
	Optional bool
	Default  string // as Lua source
	Doc      string
}

// Function is a registered Func, parsed.
type Function struct {
	Func
	Owner      string  // the module or type; "" for a global
	Member     string  // the name within the owner
	IsMethod   bool    // operators included
	Positional []Param // without a method's receiver
	Named      []Param
}

// IsOperator reports whether f is a metamethod.
func (f *Function) IsOperator() bool { return f.IsMethod && strings.HasPrefix(f.Member, "__") }

// Shape is a named type of plain Lua values: another name for Type, or a table with Fields.
type Shape struct {
	Name, Doc string
	Type      *TypeExpr
	Fields    []Param
}

// The registry is filled while packages initialize, and only read afterwards.
var (
	functions  = map[string]*Function{}
	members    = map[string][]*Function{} // by owner
	moduleDocs = map[string]string{}
	shapes     = map[string]*Shape{}
	shortcuts  = map[string]string{}
)

// Register adds functions to every session. Call it from an init function.
func Register(funcs ...Func) {
	for _, spec := range funcs {
		if functions[spec.Name] != nil {
			panic("kit: " + spec.Name + " is registered twice")
		}
		f := &Function{
			Func: spec, Member: spec.Name, Positional: parseParams(spec.Params), Named: parseParams(spec.Options),
		}
		if at := strings.IndexAny(spec.Name, ".:"); at >= 0 {
			f.Owner, f.Member, f.IsMethod = spec.Name[:at], spec.Name[at+1:], spec.Name[at] == ':'
		}
		for i := range f.Named {
			f.Named[i].Optional = true
		}
		functions[f.Name] = f
		members[f.Owner] = append(members[f.Owner], f)
		if _, known := moduleDocs[f.Owner]; !known && !f.IsMethod && f.Owner != "" {
			moduleDocs[f.Owner] = ""
		}
	}
}

// Module says what a module is for. Call it from an init function.
func Module(name, doc string) { moduleDocs[name] = doc }

// Shortcut makes a module's function a global too: Shortcut("sqrt", "exact.sqrt").
func Shortcut(global, function string) { shortcuts[global] = function }

// Alias names a type expression: Alias("Vertex", "integer|Number", "An index or a point.").
func Alias(name, expression, doc string) {
	shapes[name] = &Shape{Name: name, Doc: doc, Type: parseType(expression)}
}

// Record names a table with fields, which are written as parameters are.
// As an argument, its declared fields are checked and others are let through.
func Record(name, doc string, fields ...string) {
	shapes[name] = &Shape{Name: name, Doc: doc, Type: &TypeExpr{Name: "table"}, Fields: parseParams(fields)}
}

// Catalog is everything registered, for help and tests. It must not be changed.
type Catalog struct {
	Functions []*Function       // sorted by name
	Modules   map[string]string // name to meaning
	Types     map[string]string // userdata: name to meaning
	Shapes    map[string]*Shape
	Shortcuts map[string]string // global to function
}

// Registered returns the catalog.
func Registered() Catalog {
	catalog := Catalog{Modules: moduleDocs, Types: map[string]string{}, Shapes: shapes, Shortcuts: shortcuts}
	for _, f := range functions {
		catalog.Functions = append(catalog.Functions, f)
	}
	slices.SortFunc(catalog.Functions, func(a, b *Function) int { return strings.Compare(a.Name, b.Name) })
	for name, t := range typesByName {
		catalog.Types[name] = t.doc
	}
	return catalog
}

// parseParams reads lines of the form "name?: type = default -- meaning".
func parseParams(lines []string) []Param {
	params := make([]Param, len(lines))
	for i, line := range lines {
		declaration, doc, _ := strings.Cut(line, " -- ")
		declaration, fallback, hasDefault := strings.Cut(declaration, " = ")
		name, expression, ok := strings.Cut(declaration, ":")
		if !ok {
			panic(fmt.Sprintf("kit: %q is not of the form \"name: type\"", line))
		}
		name, optional := strings.CutSuffix(strings.TrimSpace(name), "?")
		t := parseType(expression)
		optional = optional || hasDefault || name == "..." || t.Name == "seed"
		params[i] = Param{name, t, optional, strings.TrimSpace(fallback), strings.TrimSpace(doc)}
	}
	return params
}

func paramNames(params []Param) []string {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	return names
}
