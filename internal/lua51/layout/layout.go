// Package layout opens the private fields of gopher-lua's tables and threads.
//
// Each type here repeats one of the library's, field by field. The tags give
// the library's names, and the program refuses to start with a version of the
// library that is laid out otherwise.
package layout

import (
	"context"
	"reflect"
	"unsafe"

	lua "github.com/yuin/gopher-lua"
)

// Table is a lua.LTable.
type Table struct {
	Metatable lua.LValue
	Array     []lua.LValue              `lua:"array"`
	Others    map[lua.LValue]lua.LValue `lua:"dict"`
	Strings   map[string]lua.LValue     `lua:"strdict"`
	Keys      []lua.LValue              `lua:"keys"` // of both maps, deleted ones too, in the order of traversal
	Positions map[lua.LValue]int        `lua:"k2i"`  // in Keys
}

// Thread is a lua.LState.
type Thread struct {
	G         *lua.Global
	Parent    *lua.LState
	Env       *lua.LTable
	Panic     func(*lua.LState)
	Dead      bool
	Options   lua.Options
	_         int32                     `lua:"stop"`
	Registers *Registers                `lua:"reg"`
	Calls     anyStack                  `lua:"stack"`
	_         unsafe.Pointer            `lua:"alloc"`
	Frame     *Frame                    `lua:"currentFrame"`
	Wrapped   bool                      `lua:"wrapped"`
	Open      *Upvalue                  `lua:"uvcache"` // a list, by rising index
	_         bool                      `lua:"hasErrorFunc"`
	Loop      func(*lua.LState, *Frame) `lua:"mainLoop"`
	_         context.Context           `lua:"ctx"`
	_         context.CancelFunc        `lua:"ctxCancelFn"`
}

// anyStack is an interface value. Its Stack is valid only if HasGrowingStack says so.
type anyStack struct {
	kind unsafe.Pointer
	*Stack
}

// Registers holds the values of all calls in progress on a thread.
type Registers struct {
	Array   []lua.LValue   `lua:"array"`
	Top     int            `lua:"top"`
	_       int            `lua:"growBy"`
	MaxSize int            `lua:"maxSize"`
	_       unsafe.Pointer `lua:"alloc"`
	_       any            `lua:"handler"`
}

// Frame is a call in progress.
type Frame struct {
	Depth      int `lua:"Idx"`
	Fn         *lua.LFunction
	Parent     *Frame
	Pc         int // of the next instruction
	Base       int // where the function lies among the registers
	LocalBase  int
	ReturnBase int
	Arguments  int `lua:"NArgs"`
	Results    int `lua:"NRet"`
	TailCalls  int `lua:"TailCall"`
}

// Segment is a piece of a Stack.
type Segment = [lua.FramesPerSegment]Frame

// Stack holds the frames of a thread that was made with MinimizeStackMemory.
type Stack struct {
	Segments []*Segment `lua:"segments"`
	Current  uint16     `lua:"segIdx"`
	Used     uint8      `lua:"segSp"` // of the current segment
}

// Upvalue is a lua.Upvalue.
type Upvalue struct {
	Next      *Upvalue   `lua:"next"`
	Registers *Registers `lua:"reg"`
	Index     int        `lua:"index"`
	Value     lua.LValue `lua:"value"`
	Closed    bool       `lua:"closed"`
}

// OfTable opens a table.
func OfTable(table *lua.LTable) *Table { return (*Table)(unsafe.Pointer(table)) }

// OfThread opens a thread.
func OfThread(L *lua.LState) *Thread { return (*Thread)(unsafe.Pointer(L)) }

// Public returns the upvalue as the library's type.
func (u *Upvalue) Public() *lua.Upvalue { return (*lua.Upvalue)(unsafe.Pointer(u)) }

// HasGrowingStack tells whether the thread's frames are in a Stack.
func (t *Thread) HasGrowingStack() bool { return t.Calls.kind == growingStack }

var growingStack = checkLayouts()

// checkLayouts returns the mark of a growing stack.
func checkLayouts() unsafe.Pointer {
	L := lua.NewState(lua.Options{SkipOpenLibs: true, MinimizeStackMemory: true, CallStackSize: 1, RegistrySize: 128})
	state := reflect.ValueOf(L).Elem()
	mustMatch[Thread](state.Type())
	mustMatch[Table](reflect.TypeFor[lua.LTable]())
	mustMatch[Upvalue](reflect.TypeFor[lua.Upvalue]())
	mustMatch[Registers](state.FieldByName("reg").Type().Elem())
	mustMatch[Frame](state.FieldByName("currentFrame").Type().Elem())
	mustMatch[Stack](state.FieldByName("stack").Elem().Type().Elem())
	return OfThread(L).Calls.kind
}

func mustMatch[Ours any](theirs reflect.Type) {
	if !matches(reflect.TypeFor[Ours](), theirs) {
		panic("Spindle needs gopher-lua v1.1.2: this version has another " + theirs.Name())
	}
}

func matches(ours, theirs reflect.Type) bool {
	if ours.NumField() != theirs.NumField() {
		return false
	}
	for i := range ours.NumField() {
		our, their := ours.Field(i), theirs.Field(i)
		name, renamed := our.Tag.Lookup("lua")
		if !renamed {
			name = our.Name
		}
		if name != their.Name || our.Offset != their.Offset || our.Type.Size() != their.Type.Size() {
			return false
		}
	}
	return true
}
