package kit

import (
	"cmp"
	"context"
	"fmt"
	"reflect"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/suggest"
)

// Type declares the Lua face of the Go type T, whose values must be immutable.
// Its methods and operators are Funcs named "Name:method", from any file.
type Type[T any] struct {
	Name, Doc string
	// String is the one line that print and the REPL show.
	String func(T) string
	// Convert, if set, lets another Lua value stand for a T, as 1/3 does for a
	// Number. It returns false for a kind of value that it does not take, and
	// an error for one that it refuses. Checking calls it too: keep it cheap.
	Convert func(c *Call, value lua.LValue) (T, bool, error)
	// Accepts tells editors which plain types Convert takes. It defaults to "number".
	Accepts string
	// Encode and Decode carry a value to another process or into a run folder.
	// Equal values must give equal bytes, and Decode must refuse damaged ones.
	Encode func(T) ([]byte, error)
	Decode func(ctx context.Context, data []byte) (T, error)
}

// userType is a Type without its type parameter.
type userType struct {
	name, doc string
	accepts   string
	text      func(any) string
	convert   func(*Call, lua.LValue) (any, bool, error)
	encode    func(any) ([]byte, error)
	decode    func(context.Context, []byte) (any, error)
}

var (
	typesByName = map[string]*userType{}
	typesByGo   = map[reflect.Type]*userType{}
)

// RegisterType adds a userdata type to every session. Call it from an init function.
func RegisterType[T any](spec Type[T]) {
	if typesByName[spec.Name] != nil || typesByGo[reflect.TypeFor[T]()] != nil {
		panic("kit: the type " + spec.Name + " is registered twice")
	}
	t := &userType{name: spec.Name, doc: spec.Doc, text: func(value any) string { return spec.String(value.(T)) }}
	if spec.Convert != nil {
		t.accepts = cmp.Or(spec.Accepts, "number")
		t.convert = func(c *Call, value lua.LValue) (any, bool, error) { return spec.Convert(c, value) }
	}
	if spec.Encode != nil {
		t.encode = func(value any) ([]byte, error) { return spec.Encode(value.(T)) }
		t.decode = func(ctx context.Context, data []byte) (any, error) { return spec.Decode(ctx, data) }
	}
	typesByName[spec.Name], typesByGo[reflect.TypeFor[T]()] = t, t
}

func typeOf(value any) *userType { return typesByGo[reflect.TypeOf(value)] }

// TypeName returns the Lua name of the registered type of a Go value, or "".
func TypeName(value any) string {
	if t := typeOf(value); t != nil {
		return t.name
	}
	return ""
}

// Accepts returns the plain types that convert to the named type, or "".
func Accepts(typeName string) string {
	if t := typesByName[typeName]; t != nil {
		return t.accepts
	}
	return ""
}

func (t *userType) from(c *Call, value lua.LValue) (any, bool, error) {
	if data, ok := value.(*lua.LUserData); ok && typeOf(data.Value) == t {
		return data.Value, true, nil
	}
	if t.convert == nil {
		return nil, false, nil
	}
	return t.convert(c, value)
}

// Unwrap returns the Go value inside userdata of type T.
func Unwrap[T any](value lua.LValue) (inner T, ok bool) {
	if data, isData := value.(*lua.LUserData); isData {
		inner, ok = data.Value.(T)
	}
	return inner, ok
}

// Encode returns the type's name and the bytes of a value of a registered type.
// Within one process no copy is needed: give the value to the other session's ToLua.
func Encode(value any) (typeName string, data []byte, err error) {
	t := typeOf(value)
	if t == nil || t.encode == nil {
		return "", nil, fmt.Errorf("%s cannot be saved or sent to a task", Describe(&lua.LUserData{Value: value}))
	}
	data, err = t.encode(value)
	return t.name, data, err
}

// Decode undoes Encode.
func Decode(ctx context.Context, typeName string, data []byte) (any, error) {
	t := typesByName[typeName]
	if t == nil || t.decode == nil {
		return nil, fmt.Errorf("a value of the unknown type %q cannot be read", typeName)
	}
	return t.decode(ctx, data)
}

// metatable returns this session's metatable for t, made at first use.
// Its field __methods lists the methods, for completion.
func (s *Session) metatable(t *userType) *lua.LTable {
	if known := s.metatables[t]; known != nil {
		return known
	}
	meta, methods := s.L.NewTable(), s.L.NewTable()
	s.metatables[t] = meta
	meta.RawSetString("__name", lua.LString(t.name))
	meta.RawSetString("__methods", methods)
	for _, f := range t.commonOperators() {
		meta.RawSetString(f.Member, s.wrap(f))
	}
	for _, member := range []string{"__add", "__sub", "__mul", "__div", "__mod", "__pow", "__unm", "__len", "__lt"} {
		meta.RawSetString(member, s.absentOperator(t, member))
	}
	for _, f := range members[t.name] {
		if f.IsOperator() {
			meta.RawSetString(f.Member, s.Function(f.Name))
		} else {
			methods.RawSetString(f.Member, s.Function(f.Name))
		}
	}
	// A declared __index serves the keys that are not strings.
	item, hasItems := meta.RawGetString("__index").(*lua.LFunction)
	meta.RawSetString("__index", s.L.NewFunction(func(L *lua.LState) int {
		name, isName := L.Get(2).(lua.LString)
		if !isName && hasItems {
			return item.GFunction(L)
		}
		if !isName {
			Raise(L, withArticle(t.name)+" cannot be indexed with "+Describe(L.Get(2))+"; see help \""+t.name+"\"")
		}
		method := methods.RawGetString(string(name))
		if method == lua.LNil {
			Raise(L, missing(t.name, "method", string(name), methods))
		}
		L.Push(method)
		return 1
	}))
	meta.RawSetString("__newindex", s.L.NewFunction(func(L *lua.LState) int {
		Raise(L, withArticle(t.name)+" cannot be changed; its methods return new values")
		return 0
	}))
	return meta
}

// absentOperator names the type, where Lua would say "userdata". Lua asks only
// the left operand, so it passes the operation on if the right one has it.
func (s *Session) absentOperator(t *userType, member string) *lua.LFunction {
	return s.L.NewFunction(func(L *lua.LState) int {
		if right, _ := Unwrap[any](L.Get(2)); typeOf(right) != nil {
			if declared := s.Function(TypeName(right) + ":" + member); declared != nil {
				return declared.GFunction(L)
			}
		} else if own := L.GetMetaField(L.Get(2), member); own != lua.LNil {
			L.Insert(own, 1)
			L.Call(2, 1)
			return 1
		}
		Raise(L, withArticle(t.name)+" has no operator "+symbol(member)+"; see help \""+t.name+"\"")
		return 0
	})
}

// commonOperators gives every type tostring and "..".
func (t *userType) commonOperators() []*Function {
	operator := func(member string, run func(*Call) (any, error)) *Function {
		return &Function{
			Func: Func{Name: t.name + ":" + member, Run: run}, Owner: t.name, Member: member, IsMethod: true,
		}
	}
	text := func(c *Call, i int) string {
		switch value := c.L.Get(i).(type) {
		case lua.LString, lua.LNumber:
			return literalText(value)
		case *lua.LUserData:
			if t := typeOf(value.Value); t != nil {
				return t.text(value.Value)
			}
		}
		c.Fail("cannot make a string of %s", Describe(c.L.Get(i)))
		return ""
	}
	return []*Function{
		operator("__tostring", func(c *Call) (any, error) { return text(c, 1), nil }),
		operator("__concat", func(c *Call) (any, error) { return text(c, 1) + text(c, 2), nil }),
	}
}

func literalText(value lua.LValue) string {
	if text, ok := value.(lua.LString); ok {
		return string(text)
	}
	return literal(value)
}

// missing is the complaint about a name that a module or type lacks.
func missing(owner, kind, name string, present *lua.LTable) string {
	hint := suggest.Hint(name, Keys(present))
	if hint == "" {
		hint = elsewhere(name)
	}
	if hint == "" {
		hint = "; see help \"" + owner + "\""
	}
	return fmt.Sprintf("%s has no %s '%.60s'%s", owner, kind, name, hint)
}

// elsewhere points to a function of that name in another module or type.
func elsewhere(member string) string {
	for _, f := range Registered().Functions {
		if f.Member == member {
			return "; did you mean " + f.Signature() + "?"
		}
	}
	return ""
}

// Keys returns the string keys of a table.
func Keys(table *lua.LTable) []string {
	var keys []string
	for key, _ := table.Next(lua.LNil); key != lua.LNil; key, _ = table.Next(key) {
		if name, ok := key.(lua.LString); ok {
			keys = append(keys, string(name))
		}
	}
	return keys
}
