package bindings

import (
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/luatest"
)

func TestLua(t *testing.T) {
	luatest.Run(t, "testdata/*.lua")
	luatest.Run(t, "../stdlib/testdata/*.lua")
}
