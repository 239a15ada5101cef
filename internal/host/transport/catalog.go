// Package transport copies Lua values from one session to another as bytes.
//
//	tables       by content, with their cycles, shared parts, order and metatables
//	functions    by the source of their chunk and their position in it, with their
//	             upvalues and the globals that their code names
//	userdata     by the codec of their type
//	modules      by name, with the fields that the user has added or replaced
//
// Equal values give equal bytes, in any process, because the journal of a run
// finds results by the hash of their task.
package transport

import (
	"maps"
	"reflect"
	"slices"
	"sync"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/lua51"
)

// A Catalog holds what the sessions that exchange values have in common. It is
// safe for concurrent use.
type Catalog struct {
	// What a fresh session holds: the modules, then their fields.
	standard []entry
	indices  map[string]int
	portable bool

	mutex    sync.Mutex
	compiled map[chunk][]*lua.FunctionProto
	resident []*lua.FunctionProto
}

type entry struct {
	module, field string // field is empty for the module itself
	sample        lua.LValue
}

func (e entry) name() string {
	if e.field == "" {
		return e.module
	}
	return e.module + "." + e.field
}

// A chunk is a piece of Lua source, as it was loaded.
type chunk struct{ name, source string }

// NewCatalog returns the catalog for sessions that start out as fresh does.
//
// If portable is set the bytes are valid in other processes, and every session
// must pass its chunks to [NoteChunk]. Otherwise a function of unknown source
// goes by reference, as compiled code is immutable.
func NewCatalog(fresh *kit.Session, portable bool) *Catalog {
	c := &Catalog{portable: portable, indices: map[string]int{}, compiled: map[chunk][]*lua.FunctionProto{}}
	var fields []entry
	for _, name := range sortedKeys(fresh.Loaded()) {
		if module, ok := fresh.Loaded().RawGetString(name).(*lua.LTable); ok {
			c.standard = append(c.standard, entry{module: name, sample: module})
			for _, field := range sortedKeys(module) {
				fields = append(fields, entry{name, field, module.RawGetString(field)})
			}
		}
	}
	c.standard = append(c.standard, fields...)
	for i, e := range c.standard {
		c.indices[e.name()] = i
	}
	return c
}

func sortedKeys(table *lua.LTable) []string { return slices.Sorted(slices.Values(kit.Keys(table))) }

// A place is where a function's code is found: its rank among the functions of a chunk.
type place struct {
	chunk *chunk
	rank  int
}

// member is what the catalog knows of one session.
type member struct {
	standard []lua.LValue // beside Catalog.standard; nil where the session has something else
	names    map[lua.LValue]string
	loaded   map[*lua.FunctionProto]*chunk // the chunks that are not yet in places
	places   map[*lua.FunctionProto]place
}

// NoteChunk is the OnCompile of a session's configuration.
func NoteChunk(s *kit.Session, name, source string, proto *lua.FunctionProto) {
	m := kit.State[member](s)
	if m.loaded == nil {
		m.loaded = map[*lua.FunctionProto]*chunk{}
	}
	m.loaded[proto] = &chunk{name, source}
}

// Enroll finds the standard values of a session. It happens at first use, but
// should come before the session runs code that replaces them.
func (c *Catalog) Enroll(s *kit.Session) { c.member(s) }

func (c *Catalog) member(s *kit.Session) *member {
	m := kit.State[member](s)
	if m.standard != nil {
		return m
	}
	m.standard = make([]lua.LValue, len(c.standard))
	loaded := s.Loaded()
	for i, e := range c.standard {
		value := loaded.RawGetString(e.module)
		if module, ok := value.(*lua.LTable); ok && e.field != "" {
			value = module.RawGetString(e.field)
		}
		if alike(value, e.sample) {
			m.standard[i] = value
		}
	}
	return m
}

// alike reports whether value plays the part in its session that sample does in its own.
func alike(value, sample lua.LValue) bool {
	switch a := value.(type) {
	case *lua.LFunction:
		b, ok := sample.(*lua.LFunction)
		if !ok || a.IsG != b.IsG {
			return false
		}
		if a.IsG {
			return reflect.ValueOf(a.GFunction).Pointer() == reflect.ValueOf(b.GFunction).Pointer()
		}
		return a.Proto.SourceName == b.Proto.SourceName && a.Proto.LineDefined == b.Proto.LineDefined
	case *lua.LTable, *lua.LUserData:
		return value.Type() == sample.Type()
	}
	return value == sample
}

// standardValue returns the session's standard value of that name, or nil.
func (c *Catalog) standardValue(m *member, name string) lua.LValue {
	if i, known := c.indices[name]; known {
		return m.standard[i]
	}
	return nil
}

// standardName undoes standardValue, and returns "" for any other value.
func (c *Catalog) standardName(m *member, value lua.LValue) string {
	if m.names == nil {
		m.names = make(map[lua.LValue]string, len(m.standard))
		for i, standard := range slices.Backward(m.standard) { // The first name wins.
			m.names[standard] = c.standard[i].name()
		}
	}
	return m.names[value]
}

// flatten lists a function and those within it, each before its own.
func flatten(proto *lua.FunctionProto, list []*lua.FunctionProto) []*lua.FunctionProto {
	list = append(list, proto)
	for _, inner := range proto.FunctionPrototypes {
		list = flatten(inner, list)
	}
	return list
}

func (m *member) place(proto *lua.FunctionProto) (place, bool) {
	if m.places == nil {
		m.places = map[*lua.FunctionProto]place{}
	}
	for main, source := range m.loaded {
		for rank, inner := range flatten(main, nil) {
			m.places[inner] = place{source, rank}
		}
	}
	clear(m.loaded)
	found, ok := m.places[proto]
	return found, ok
}

// compile returns the functions of a chunk, compiling it once for all tasks.
func (c *Catalog) compile(source chunk) ([]*lua.FunctionProto, error) {
	const maxChunks = 1000 // Tasks might return generated code without end.
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.compiled[source] == nil {
		main, err := lua51.Compile(source.name, source.source)
		if err != nil {
			return nil, err
		}
		if len(c.compiled) == maxChunks {
			clear(c.compiled)
		}
		c.compiled[source] = flatten(main, nil)
	}
	return c.compiled[source], nil
}

func (c *Catalog) residentIndex(proto *lua.FunctionProto) int {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if i := slices.Index(c.resident, proto); i >= 0 {
		return i
	}
	c.resident = append(c.resident, proto)
	return len(c.resident) - 1
}

func (c *Catalog) residents() []*lua.FunctionProto {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.resident
}

// globalsOf returns the sorted names of the globals that a function or one within it reads.
func globalsOf(proto *lua.FunctionProto) []string {
	const opcodeShift, wideOperand = 26, 1<<18 - 1
	names := map[string]bool{}
	for _, inner := range flatten(proto, nil) {
		for _, instruction := range inner.Code {
			if int(instruction>>opcodeShift) == lua.OP_GETGLOBAL {
				names[inner.Constants[instruction&wideOperand].String()] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(names))
}
