package runner

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/lua51/suggest"
)

// A Parameter is one name=value of a script.
type Parameter struct {
	Name, Help string
	Type       string // integer, number, string or boolean
	Default    lua.LValue
	Required   bool
	Choices    []string
}

// A Declaration is what a script passes to run.parameters.
type Declaration struct {
	Description string
	Parameters  []Parameter
}

// parameters holds the values for the next declaration.
type parameters struct {
	given    []string
	set      bool              // if not, they come from the global arg
	onInvoke func(Declaration) // set while a script is only being asked for its declaration
}

// SetParameters gives name=value pairs to the next script that declares parameters.
func (r *Runner) SetParameters(pairs []string) { r.parameters.given, r.parameters.set = pairs, true }

// UnusedParameters returns the pairs that no declaration has taken.
func (r *Runner) UnusedParameters() []string { return r.parameters.given }

// Declare returns the values of a script's parameters, by name.
func (r *Runner) Declare(d Declaration) (kit.Table, error) {
	if r.parameters.onInvoke != nil {
		r.parameters.onInvoke(d)
		return nil, context.Canceled
	}
	pairs := r.parameters.given
	if arg, ok := r.session.L.G.Global.RawGetString("arg").(*lua.LTable); ok && !r.parameters.set {
		for i := range arg.Len() {
			pairs = append(pairs, arg.RawGetInt(i+1).String())
		}
	}
	r.SetParameters(nil)
	values, err := d.Values(pairs)
	if err == nil && r.report.values == nil { // Later ones belong to scripts that this one calls.
		r.report.declaration, r.report.values = d, maps.Clone(values)
	}
	return values, err
}

// Values checks name=value pairs, and fills in the defaults.
func (d Declaration) Values(pairs []string) (kit.Table, error) {
	values, declared := kit.Table{}, map[string]Parameter{}
	for _, p := range d.Parameters {
		declared[p.Name] = p
	}
	for _, pair := range pairs {
		name, text, hasValue := strings.Cut(pair, "=")
		p, known := declared[name]
		switch {
		case !hasValue:
			return nil, fmt.Errorf("parameters are written name=value, not '%s'", pair)
		case !known:
			return nil, unknownParameter(name, slices.Sorted(maps.Keys(declared)))
		case values[name] != nil:
			return nil, fmt.Errorf("the parameter '%s' is given twice", name)
		}
		value, ok := p.Parse(text)
		if !ok {
			return nil, fmt.Errorf("bad parameter '%s': expected %s, got '%s'%s", name, p.Expected(), text,
				suggest.Hint(text, p.Choices))
		}
		values[name] = value
	}
	for _, p := range d.Parameters {
		if values[p.Name] == nil && p.Required {
			return nil, fmt.Errorf("the parameter %s=... is required: %s", p.Name, p.Help)
		} else if values[p.Name] == nil {
			values[p.Name] = p.Default
		}
	}
	return values, nil
}

func unknownParameter(name string, known []string) error {
	hint := suggest.Hint(name, known)
	switch {
	case slices.Contains([]string{"out", "seed", "jobs", "time"}, name):
		hint = "; did you mean the flag --" + name + "?"
	case len(known) == 0:
		hint = "; the script takes none"
	case hint == "":
		hint = "; the parameters are " + strings.Join(known, ", ")
	}
	return fmt.Errorf("unknown parameter '%s'%s", name, hint)
}

// Parse returns the value that text stands for.
func (p Parameter) Parse(text string) (lua.LValue, bool) {
	if p.Choices != nil && !slices.Contains(p.Choices, text) {
		return nil, false
	}
	switch p.Type {
	case "boolean":
		at := slices.Index([]string{"false", "true", "no", "yes", "off", "on", "0", "1"}, strings.ToLower(text))
		return lua.LBool(at%2 == 1), at >= 0
	case "integer", "number":
		numerator, denominator, isFraction := strings.Cut(text, "/")
		x, err := strconv.ParseFloat(numerator, 64)
		if isFraction && err == nil {
			var y float64
			y, err = strconv.ParseFloat(denominator, 64)
			x /= y
		}
		isInteger := x == math.Trunc(x) && math.Abs(x) <= 1<<53
		return lua.LNumber(x), err == nil && !math.IsNaN(x) && !math.IsInf(x, 0) && (p.Type == "number" || isInteger)
	}
	return lua.LString(text), true
}

// Expected describes the values that the parameter takes.
func (p Parameter) Expected() string {
	if p.Choices != nil {
		return "one of " + strings.Join(p.Choices, ", ")
	}
	return map[string]string{"boolean": "true or false", "integer": "an integer", "number": "a number",
		"string": "text"}[p.Type]
}

// Usage returns the parameters as lines of a help text, with a tab before each meaning.
func (d Declaration) Usage() string {
	var text strings.Builder
	for _, p := range d.Parameters {
		value, help := strings.ToUpper(p.Type), p.Help
		if p.Default != lua.LNil && p.Default != lua.LString("") {
			value = p.Default.String()
		}
		if p.Choices != nil {
			help += " (" + p.Expected() + ")"
		}
		if p.Required {
			help += " (required)"
		}
		fmt.Fprintf(&text, "  %s=%s\t%s\n", p.Name, value, strings.TrimSpace(help))
	}
	return text.String()
}
