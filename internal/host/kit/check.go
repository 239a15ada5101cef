package kit

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/suggest"
	"github.com/spindle-udg/spindle/internal/lua51/tables"
)

// maxNesting stops the check of a recursive type against a table that holds itself.
const maxNesting = 100

// mismatch says which part of a value does not fit. It is put in words only
// if it is reported, because most belong to a choice that was merely tried.
type mismatch struct {
	path     string // within the value, as in "[2].x"
	expected *TypeExpr
	got      lua.LValue
	cause    string // replaces "expected ..., got ..."
}

func (m *mismatch) String() string {
	if m.cause != "" {
		return m.cause
	}
	text := "expected " + m.expected.phrase() + ", got " + Describe(m.got)
	switch got := m.got.(type) {
	case lua.LString:
		text += suggest.Hint(string(got), mapped(m.expected.Choices, func(t *TypeExpr) string { return t.Literal }))
	case lua.LNumber:
		if m.expected.Name == "integer" && math.Abs(float64(got)) > maxInteger && m.expected.Max == maxInteger {
			text += fmt.Sprintf(" (the limit is %d)", maxInteger)
		}
	}
	return text
}

// check returns nil if value has type t.
func (c *Call) check(t *TypeExpr, value lua.LValue, depth int) *mismatch {
	fits := false
	switch {
	case depth > maxNesting:
		return &mismatch{cause: "is nested too deeply"}
	case t.Literal != "":
		fits = value == lua.LString(t.Literal)
	case t.Element != nil:
		if list, ok := value.(*lua.LTable); ok {
			return c.checkList(t, list, depth)
		}
	case t.Choices != nil:
		return c.checkChoices(t, value, depth)
	case t.Name == "any":
		fits = true
	case t.Name == "integer", t.Name == "seed", t.Name == "number":
		x, ok := value.(lua.LNumber)
		fits = ok && float64(x) >= t.Min && float64(x) <= t.Max &&
			(t.Name == "number" || float64(x) == math.Trunc(float64(x)))
	case typesByName[t.Name] != nil:
		_, ok, err := typesByName[t.Name].from(c, value)
		if err != nil {
			return &mismatch{cause: err.Error()}
		}
		fits = ok
	case shapes[t.Name] != nil:
		return c.checkShape(t, value, depth)
	default:
		fits = t.Name == value.Type().String()
	}
	if fits {
		return nil
	}
	return &mismatch{expected: t, got: value}
}

// checkChoices prefers the complaint of a choice that fitted in part.
func (c *Call) checkChoices(t *TypeExpr, value lua.LValue, depth int) *mismatch {
	var partial *mismatch
	for _, choice := range t.Choices {
		m := c.check(choice, value, depth+1)
		if m == nil {
			return nil
		}
		if (m.path != "" || m.cause != "") && (partial == nil || len(m.path) > len(partial.path)) {
			partial = m
		}
	}
	if partial != nil {
		return partial
	}
	return &mismatch{expected: t, got: value}
}

func (c *Call) checkList(t *TypeExpr, list *lua.LTable, depth int) *mismatch {
	tables.Flatten(list)
	length := list.Len()
	if key := strayKey(list); key != lua.LNil {
		return &mismatch{cause: "expected " + t.phrase() + ", got a table with the key " + literal(key)}
	}
	for i := 1; i <= length; i++ {
		c.poll()
		if m := c.check(t.Element, list.RawGetInt(i), depth+1); m != nil {
			m.path = "[" + strconv.Itoa(i) + "]" + m.path
			return m
		}
	}
	return nil
}

// strayKey returns a key of table that a list does not have, or nil. The count
// n that table.pack-like helpers add is let through.
func strayKey(table *lua.LTable) lua.LValue {
	key := lua.LNil
	if length := table.Len(); length > 0 {
		key = lua.LNumber(length) // Next visits the array part first
	}
	key, value := table.Next(key)
	if key == lua.LString("n") && value == lua.LNumber(table.Len()) {
		key, _ = table.Next(key)
	}
	return key
}

func (c *Call) checkShape(t *TypeExpr, value lua.LValue, depth int) *mismatch {
	shape := shapes[t.Name]
	if m := c.check(shape.Type, value, depth+1); m != nil {
		if m.path == "" {
			m.expected = t
		}
		return m
	}
	for _, field := range shape.Fields {
		content := value.(*lua.LTable).RawGetString(field.Name)
		if content == lua.LNil && field.Optional {
			continue
		}
		if m := c.check(field.Type, content, depth+1); m != nil {
			m.path = "." + field.Name + m.path
			return m
		}
	}
	return nil
}

// Describe names a value in an error message: `the string "x"`, `a Graph`.
func Describe(value lua.LValue) string {
	switch v := value.(type) {
	case lua.LString:
		return "the string " + literal(v)
	case *lua.LNilType, lua.LBool, lua.LNumber:
		return literal(v)
	case *lua.LUserData:
		if t := typeOf(v.Value); t != nil {
			return withArticle(t.name)
		}
	}
	return withArticle(value.Type().String())
}

func literal(value lua.LValue) string {
	switch v := value.(type) {
	case lua.LString:
		if len(v) > 40 {
			v = v[:40] + "..."
		}
		return strconv.Quote(string(v))
	case lua.LNumber:
		return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(float64(v), 'g', 14, 64), "+"))
	case *lua.LNilType, lua.LBool:
		return v.String()
	}
	return Describe(value)
}
