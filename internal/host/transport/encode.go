package transport

import (
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/lua51/tables"
)

// Each value starts with a tag. Tables, functions, userdata, upvalues and chunks
// are objects: they are numbered as they first appear. These bytes lie in run
// folders, so tags are only ever added.
const (
	tagNil      byte = iota
	tagFalse         //
	tagTrue          //
	tagInteger       // varint
	tagFloat         // 8 bytes
	tagString        // length, bytes
	tagSeen          // the number of an object
	tagTable         // count, items; key and value up to a nil; metatable
	tagFunction      // code; environment or nil; upvalues; globals as fields
	tagUserdata      // type, bytes
	tagBinding       // the name of a function of Spindle
	tagStandard      // a name in the catalog; for a table, then fields: name and value up to a nil
	tagLibrary       // the name of a built-in Lua library, fields
	tagOriginal      // in a reply: the number of an object of the request
	tagChunk         // name, source; a function's rank follows this or a tagSeen
	tagResident      // an index into the catalog's compiled code
	tagUpvalue       // its value
)

const (
	maxDepth    = 100_000
	maxSize     = 1 << 30
	globalsName = "_G"
)

// An Encoder writes values of one session.
type Encoder struct {
	catalog *Catalog
	session *kit.Session
	member  *member
	base    *Encoder // what the reader has decoded before
	request *Decoder // set for a reply, which leaves the globals and modules of its reader alone

	numbers map[any]int
	objects []any
	globals map[string]bool
	data    []byte
	depth   int
}

// A refusal says what cannot travel. It gathers the way there as the encoder unwinds.
type refusal struct {
	what, path string
	variable   string // once known, the path is complete
}

func (r *refusal) Error() string {
	return fmt.Sprintf("%s holds %s, which cannot be passed to or from a task", r.variable, r.what)
}

func (r *refusal) within(step string) *refusal {
	if r != nil && r.variable == "" && len(r.path) < 100 {
		r.path = step + r.path
	} else if r != nil && r.variable == "" && !strings.HasPrefix(r.path, "...") {
		r.path = "..." + r.path
	}
	return r
}

// from completes the path with the variable at its start. format has one %s for both.
func (r *refusal) from(format, name string) *refusal {
	if r != nil && r.variable == "" {
		r.variable = strings.Replace(format, "%s", name+r.path, 1)
	}
	return r
}

func (c *Catalog) newEncoder(s *kit.Session) *Encoder {
	return &Encoder{catalog: c, session: s, member: c.member(s), numbers: map[any]int{}, globals: map[string]bool{}}
}

// EncodeFunction returns a function with all that it needs to run elsewhere.
func (c *Catalog) EncodeFunction(s *kit.Session, fn lua.LValue) (*Encoder, []byte, error) {
	e := c.newEncoder(s)
	// Code uses these two without naming them: in text:method() and in require.
	for _, value := range []lua.LValue{fn, s.Loaded().RawGetString("string"), s.Loaded().RawGetString("package")} {
		if r := e.value(value); r != nil {
			return nil, nil, r.from("%s", "the function")
		}
	}
	return e, e.data, nil
}

// EncodeInput returns a value for a reader that has decoded e's function. The
// parts that the two have in common stay so. Errors call the value name.
func (e *Encoder) EncodeInput(value lua.LValue, name func() string) (*Encoder, []byte, error) {
	input := e.catalog.newEncoder(e.session)
	input.base = e
	if r := input.value(value); r != nil {
		return nil, nil, r.from("%s", name())
	}
	data := input.data
	input.data, input.numbers, input.globals = nil, nil, nil // Only the objects are needed for the reply.
	return input, data, nil
}

// EncodeReply returns a value for the session whose request d has decoded.
func (d *Decoder) EncodeReply(value lua.LValue) ([]byte, error) {
	e := d.catalog.newEncoder(d.session)
	e.request = d
	if r := e.value(value); r != nil {
		return nil, r.from("%s", "result")
	}
	return e.data, nil
}

func (e *Encoder) tag(tag byte) { e.data = append(e.data, tag) }
func (e *Encoder) count(n int)  { e.data = binary.AppendUvarint(e.data, uint64(n)) }

func (e *Encoder) text(text string) {
	e.count(len(text))
	e.data = append(e.data, text...)
}

func (e *Encoder) firstNumber() int {
	if e.base == nil {
		return 0
	}
	return len(e.base.objects)
}

// seen writes a reference to an object that has appeared, or else numbers it.
func (e *Encoder) seen(object any) bool {
	number, known := e.numbers[object]
	if !known && e.base != nil {
		number, known = e.base.numbers[object]
	}
	if known {
		e.tag(tagSeen)
		e.count(number)
		return true
	}
	e.numbers[object] = e.firstNumber() + len(e.objects)
	e.objects = append(e.objects, object)
	return false
}

func (e *Encoder) value(value lua.LValue) *refusal {
	switch v := value.(type) {
	case *lua.LNilType:
		e.tag(tagNil)
	case lua.LBool:
		if v {
			e.tag(tagTrue)
		} else {
			e.tag(tagFalse)
		}
	case lua.LNumber:
		e.number(float64(v))
	case lua.LString:
		e.tag(tagString)
		e.text(string(v))
	default:
		if e.depth++; e.depth > maxDepth {
			return &refusal{what: fmt.Sprintf("tables nested more than %d deep", maxDepth)}
		}
		r := e.object(value)
		e.depth--
		return r
	}
	if len(e.data) > maxSize {
		return &refusal{what: "more than 1 GB"}
	}
	return nil
}

func (e *Encoder) number(x float64) {
	if math.Abs(x) <= 1<<53 && x == math.Trunc(x) && (x != 0 || !math.Signbit(x)) {
		e.data = binary.AppendVarint(append(e.data, tagInteger), int64(x))
		return
	}
	if math.IsNaN(x) {
		x = math.NaN() // Processors differ in its sign.
	}
	e.data = binary.LittleEndian.AppendUint64(append(e.data, tagFloat), math.Float64bits(x))
}

func (e *Encoder) object(value lua.LValue) *refusal {
	if e.seen(value) {
		return nil
	}
	if fn, ok := value.(*lua.LFunction); ok && e.session.FunctionName(fn) != "" {
		e.tag(tagBinding)
		e.text(e.session.FunctionName(fn))
		return nil
	}
	if name := e.catalog.standardName(e.member, value); name != "" {
		return e.standard(name, value)
	}
	switch v := value.(type) {
	case *lua.LTable:
		if name := e.libraryName(v); name != "" {
			return e.library(name, v)
		}
		return e.table(v)
	case *lua.LFunction:
		return e.function(v)
	case *lua.LUserData:
		typeName, data, err := kit.Encode(v.Value)
		if err != nil {
			return &refusal{what: kit.Describe(v)}
		}
		e.tag(tagUserdata)
		e.text(typeName)
		e.text(string(data))
		return nil
	case *lua.LState:
		return &refusal{what: "a coroutine"}
	}
	return &refusal{what: "a " + value.Type().String()}
}

func (e *Encoder) table(table *lua.LTable) *refusal {
	length := 0
	for table.RawGetInt(length+1) != lua.LNil {
		length++
	}
	e.tag(tagTable)
	e.count(length)
	last := lua.LNil
	for i := 1; i <= length; i++ {
		if r := e.value(table.RawGetInt(i)); r != nil {
			return r.within(fmt.Sprintf("[%d]", i))
		}
	}
	if length > 0 {
		last = lua.LNumber(length)
	}
	key, value, _ := tables.Next(table, last)
	for ; key != lua.LNil; key, value, _ = tables.Next(table, key) {
		if r := e.value(key); r != nil {
			return r.within(" (a key)")
		}
		if r := e.value(value); r != nil {
			return r.within(describeKey(key))
		}
	}
	e.tag(tagNil)
	// An object that a task makes or returns keeps the class that the script knows.
	if meta, ok := table.Metatable.(*lua.LTable); ok && e.request != nil && meta != table {
		if number, known := e.request.tableNumber(meta); known {
			e.tag(tagOriginal)
			e.count(number)
			return nil
		}
	}
	return e.value(table.Metatable).within(" (its metatable)")
}

func describeKey(key lua.LValue) string {
	switch key.(type) {
	case lua.LString:
		return fmt.Sprintf(".%.40s", key.String())
	case lua.LNumber, lua.LBool:
		return "[" + key.String() + "]"
	}
	return "[?]"
}

func (e *Encoder) function(fn *lua.LFunction) *refusal {
	if fn.IsG {
		return &refusal{what: "a function made in Go, such as an iterator or a wrapped coroutine"}
	}
	e.tag(tagFunction)
	switch at, known := e.member.place(fn.Proto); {
	case known:
		if !e.seen(*at.chunk) {
			e.tag(tagChunk)
			e.text(at.chunk.name)
			e.text(at.chunk.source)
		}
		e.count(at.rank)
	case e.catalog.portable:
		return &refusal{what: "a function whose source is unknown"}
	default:
		e.tag(tagResident)
		e.count(e.catalog.residentIndex(fn.Proto))
	}
	var globals []string
	if fn.Env == e.session.L.G.Global {
		e.tag(tagNil)
		globals = globalsOf(fn.Proto)
	} else if r := e.value(fn.Env); r != nil {
		return r.from("%s", "the environment of "+Position(fn))
	}
	for i, upvalue := range fn.Upvalues {
		if !e.seen(upvalue) {
			e.tag(tagUpvalue)
			if r := e.value(upvalue.Value()); r != nil {
				return r.from("the variable '%s', used by the function at "+Position(fn)+",", fn.Proto.DbgUpvalues[i])
			}
		}
	}
	return e.globalFields(globals)
}

// Position returns the file and line of a function.
func Position(fn *lua.LFunction) string {
	if fn.IsG {
		return "a built-in function"
	}
	return fmt.Sprintf("%s:%d", fn.Proto.SourceName, fn.Proto.LineDefined)
}

// globalFields writes those of the named globals that the reader lacks.
func (e *Encoder) globalFields(names []string) *refusal {
	for _, name := range names {
		if e.request != nil || e.globals[name] || e.base != nil && e.base.globals[name] {
			continue
		}
		e.globals[name] = true
		value := e.session.L.G.Global.RawGetString(name)
		// A standard table is written all the same, for the sake of its added fields.
		if value == lua.LNil ||
			value.Type() != lua.LTTable && value == e.catalog.standardValue(e.member, globalsName+"."+name) {
			continue
		}
		if r := e.field(name, value); r != nil {
			return r.from("the global '%s'", name)
		}
	}
	e.tag(tagNil)
	return nil
}

func (e *Encoder) field(name string, value lua.LValue) *refusal {
	e.tag(tagString)
	e.text(name)
	return e.value(value)
}

func (e *Encoder) standard(name string, value lua.LValue) *refusal {
	e.tag(tagStandard)
	e.text(name)
	table, isTable := value.(*lua.LTable)
	switch {
	case !isTable:
		return nil
	case name == globalsName: // Code that has this table can name any global.
		return e.globalFields(sortedKeys(table))
	}
	isModule := e.catalog.standard[e.catalog.indices[name]].field == ""
	return e.addedFields(name, table, func(field string, value lua.LValue) bool {
		return isModule && value != e.catalog.standardValue(e.member, name+"."+field)
	})
}

func (e *Encoder) libraryName(table *lua.LTable) string {
	if table.Metatable != lua.LNil { // Every library has one, to catch misspelt names.
		for _, name := range libraryNames() {
			if e.session.Loaded().RawGetString(name) == lua.LValue(table) {
				return name
			}
		}
	}
	return ""
}

func (e *Encoder) library(name string, table *lua.LTable) *refusal {
	e.tag(tagLibrary)
	e.text(name)
	return e.addedFields(name, table, func(_ string, value lua.LValue) bool {
		fn, ok := value.(*lua.LFunction)
		return !ok || fn.IsG || filepath.Base(fn.Proto.SourceName) != name+".lua" ||
			fn.Proto.SourceName == e.session.Script
	})
}

func (e *Encoder) addedFields(name string, table *lua.LTable, isAdded func(string, lua.LValue) bool) *refusal {
	fields := slices.DeleteFunc(kit.Keys(table), func(field string) bool {
		return e.request != nil || !isAdded(field, table.RawGetString(field))
	})
	slices.Sort(fields)
	for _, field := range fields {
		if r := e.field(field, table.RawGetString(field)); r != nil {
			return r.from("%s", name+"."+field)
		}
	}
	e.tag(tagNil)
	return nil
}
