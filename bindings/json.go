package bindings

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/lua51"
	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/textio"
)

const (
	jsonMostBytes  = 256 << 20
	jsonMostValues = 1 << 24
	jsonDeepest    = 1000
	// jsonKind is the field of a metatable by which an empty table stays an object.
	jsonKind = "__jsontype"
)

func init() {
	kit.Module("json", "Decodes and encodes JSON.")
	kit.Register(kit.Func{
		Name:    "json.decode",
		Params:  []string{"text: string"},
		Returns: "any",
		Doc: "Returns the value of a JSON text. Arrays and objects become tables, and null becomes json.null. " +
			"An integer beyond 2^53 becomes an exact Number, so that it keeps its digits.",
		Example: `local data = json.decode '{"edges": [[1, 2], [2, 3]], "name": null}'
print(graph.from_edges(3, data.edges)) --> abstract graph with 3 vertices and 2 edges
print(data.name == json.null) --> true`,
		Run: func(c *kit.Call) (any, error) {
			return decodeJSON(c, "text", strings.TrimPrefix(c.String("text"), "\ufeff"))
		},
	}, kit.Func{
		Name:    "json.read",
		Params:  []string{"path: string"},
		Returns: "any",
		Doc:     "Decodes a JSON file, compressed or not, as json.decode does.",
		Example: `shapes.moser():write("moser.json.gz")
print(json.read("moser.json.gz").vertices) --> 7`,
		Run: func(c *kit.Call) (any, error) {
			file, err := c.Files.Open(c.String("path"))
			if err != nil {
				return nil, err
			}
			defer file.Close()
			text, _, err := textio.ReadAll(c.Context(), c.String("path"), file, jsonMostBytes)
			if err != nil {
				return nil, err
			}
			return decodeJSON(c, c.String("path"), text)
		},
	}, kit.Func{
		Name:    "json.encode",
		Params:  []string{"value: any"},
		Options: []string{"indent: integer(0..16) = 0 -- blanks for each level; 0 writes one line"},
		Returns: "string",
		Doc: "Returns a value as JSON. A list or an empty table becomes an array, and any other table an object with " +
			"sorted keys. An exact Number becomes an integer if it is one, and otherwise its text.",
		Example: `print(json.encode{n = 2, points = {0, sqrt(3) / 2}}) --> {"n":2,"points":[0,"sqrt(3)/2"]}`,
		Run:     encodeJSON,
	}, kit.Func{
		Name:    "json.null",
		Returns: "function",
		Doc: "Stands for JSON's null, since a table cannot hold nil. It need not be called: " +
			"a call returns json.null.",
		Example: `print(json.encode{1, json.null, json.null()}) --> [1,null,null]`,
		Run:     func(c *kit.Call) (any, error) { return c.Function("json.null"), nil },
	})
}

func decodeJSON(c *kit.Call, name, text string) (any, error) {
	if err := textio.CheckJSON(name, text, jsonMostValues); err != nil {
		return nil, err
	}
	if !utf8.ValidString(text) {
		return nil, textio.Errorf(name, 0, "JSON must be UTF-8, and this text is in another encoding")
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var value any
	if err := decoder.Decode(&value); err != nil {
		return nil, err
	}
	return jsonDecoding{c, name}.value(value, 0), nil
}

type jsonDecoding struct {
	*kit.Call
	name string
}

func (d jsonDecoding) value(value any, depth int) lua.LValue {
	d.Check(d.Context().Err())
	if depth > jsonDeepest {
		d.Fail("%s: the JSON is nested more than %d deep, the limit", d.name, jsonDeepest)
	}
	switch value := value.(type) {
	case nil:
		return d.Function("json.null")
	case json.Number:
		number, err := d.number(value)
		if err != nil {
			d.Fail("%s: the number %.40s is too large", d.name, value)
		}
		return d.ToLua(number)
	case []any:
		list := d.L.CreateTable(len(value), 0)
		for _, item := range value {
			list.Append(d.value(item, depth+1))
		}
		return list
	case map[string]any:
		object := d.L.CreateTable(0, len(value))
		for _, key := range slices.Sorted(maps.Keys(value)) {
			object.RawSetString(key, d.value(value[key], depth+1))
		}
		if len(value) == 0 {
			object.Metatable = d.ToLua(kit.Table{jsonKind: "object"})
		}
		return object
	}
	return d.ToLua(value)
}

func (jsonDecoding) number(text json.Number) (any, error) {
	if n, err := text.Int64(); strings.ContainsAny(string(text), ".eE") || err == nil && -1<<53 <= n && n <= 1<<53 {
		return text.Float64()
	}
	return exact.Parse(string(text))
}

func encodeJSON(c *kit.Call) (any, error) {
	e := jsonEncoding{Call: c, open: map[*lua.LTable]bool{}}
	value := e.value(c.Arg("value").Value)
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", strings.Repeat(" ", c.Int("indent")))
	err := encoder.Encode(value)
	return strings.TrimSuffix(text.String(), "\n"), err
}

type jsonEncoding struct {
	*kit.Call
	open          map[*lua.LTable]bool
	path          []lua.LValue // the keys that lead to the value in hand
	values, bytes int
}

func (e *jsonEncoding) fail(format string, args ...any) {
	place := "value"
	for _, key := range e.path[:min(len(e.path), 8)] {
		place += fmt.Sprintf("[%.40s]", key.String())
	}
	e.Fail("%s %s", place, fmt.Sprintf(format, args...))
}

// spend counts a value, which a table that is shared brings up each time.
func (e *jsonEncoding) spend(bytes int) {
	e.values++
	e.bytes += bytes + len(e.path)
	e.Check(e.Context().Err())
	if e.values > jsonMostValues || e.bytes > jsonMostBytes {
		e.Fail("the JSON would have more than %d values or %d MiB, the limit", jsonMostValues, jsonMostBytes>>20)
	}
}

func (e *jsonEncoding) text(text string) string {
	e.spend(len(text))
	if !utf8.ValidString(text) {
		e.fail("has text that is not UTF-8")
	}
	return text
}

func (e *jsonEncoding) value(value lua.LValue) any {
	switch value := value.(type) {
	case lua.LString:
		return e.text(string(value))
	case lua.LBool:
		e.spend(0)
		return bool(value)
	case lua.LNumber:
		e.spend(0)
		if math.IsNaN(float64(value)) || math.IsInf(float64(value), 0) {
			e.fail("is %s, which JSON cannot hold", kit.Describe(value))
		}
		return float64(value)
	case *lua.LTable:
		return e.table(value)
	}
	if x, ok := kit.Unwrap[exact.Number](value); ok {
		text := e.text(x.String())
		if _, isInteger := new(big.Int).SetString(text, 10); isInteger {
			return json.Number(text)
		}
		return text
	}
	e.spend(0)
	if value != lua.LNil && value != lua.LValue(e.Function("json.null")) {
		e.fail("is %s, which JSON cannot hold", kit.Describe(value))
	}
	return nil
}

func (e *jsonEncoding) table(table *lua.LTable) any {
	e.spend(0)
	switch {
	case e.open[table]:
		e.fail("holds itself")
	case len(e.path) == jsonDeepest:
		e.fail("is nested more than %d deep, the limit", jsonDeepest)
	}
	e.open[table] = true
	defer delete(e.open, table)
	field := func(key, value lua.LValue) any {
		e.path = append(e.path, key)
		defer func() { e.path = e.path[:len(e.path)-1] }()
		return e.value(value)
	}
	if length, ok := listLength(table); ok && e.L.GetMetaField(table, jsonKind) != lua.LString("object") {
		list := make([]any, length)
		for i := range list {
			list[i] = field(lua.LNumber(i+1), table.RawGet(lua.LNumber(i+1)))
		}
		return list
	}
	object := map[string]any{}
	for key, value := table.Next(lua.LNil); key != lua.LNil; key, value = table.Next(key) {
		if key.Type() != lua.LTString && key.Type() != lua.LTNumber {
			e.fail("has a key that is %s, not a string or a number", kit.Describe(key))
		}
		name := e.text(lua51.ToString(e.L, key))
		if _, taken := object[name]; taken {
			e.fail("has the key %.40q twice", name)
		}
		object[name] = field(key, value)
	}
	return object
}

// listLength reports whether the keys of a table are 1 to some length.
func listLength(table *lua.LTable) (length int, ok bool) {
	last := 0.0
	for key, _ := table.Next(lua.LNil); key != lua.LNil; key, _ = table.Next(key) {
		index, isNumber := key.(lua.LNumber)
		if !isNumber || index < 1 || float64(index) != math.Floor(float64(index)) {
			return 0, false
		}
		length, last = length+1, max(last, float64(index))
	}
	return length, last == float64(length)
}
