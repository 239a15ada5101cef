package bindings

import (
	"testing"

	"github.com/spindle-udg/spindle/internal/kit"
	"github.com/spindle-udg/spindle/internal/luatest"
)

func TestLua(t *testing.T) {
	luatest.Run(t, "testdata/*.lua")
	luatest.Run(t, "../stdlib/testdata/*.lua")
}

func TestExamples(t *testing.T) {
	for _, f := range kit.Registered().Functions {
		t.Run(f.Name, func(t *testing.T) {
			if f.Doc == "" || f.Example == "" {
				t.Fatal("a function needs a meaning and an example")
			}
			luatest.NewExamples(t).Check(f.Name, f.Example)
		})
	}
}
