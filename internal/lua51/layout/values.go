package layout

import (
	"unsafe"

	lua "github.com/yuin/gopher-lua"
)

// words is an interface value.
type words struct{ kind, data unsafe.Pointer }

var numberKind = func() unsafe.Pointer {
	var number lua.LValue = lua.LNumber(0)
	return (*words)(unsafe.Pointer(&number)).kind
}()

// NumberAt returns the number in a cell as a Lua value, without the allocation
// that Go's own conversion makes. The cell must never change again.
func NumberAt(cell *lua.LNumber) lua.LValue {
	value := words{numberKind, unsafe.Pointer(cell)}
	return *(*lua.LValue)(unsafe.Pointer(&value))
}

// IsNil is value == lua.LNil, without a call into Go's runtime.
func IsNil(value lua.LValue) bool {
	_, isNil := value.(*lua.LNilType)
	return isNil
}
