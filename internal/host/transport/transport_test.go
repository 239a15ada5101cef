package transport

import (
	"bytes"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
)

const sample = `
local shared = {1, 2.5, "x", zeta = true, alpha = string.rep}
shared.self = shared
offset, string.extra = 3, {}
return function() return #shared + offset + math.floor(1.5) end`

func newSession(t testing.TB) *kit.Session {
	s, err := kit.NewSession(kit.Config{OnCompile: NoteChunk})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func encodeSample(t testing.TB) (function, input []byte) {
	s := newSession(t)
	results, err := s.Run(t.Context(), "sample", sample)
	if err != nil {
		t.Fatal(err)
	}
	e, function, err := NewCatalog(newSession(t), true).EncodeFunction(s, results[0])
	if err == nil {
		_, input, err = e.EncodeInput(lua.LNumber(1), nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	return function, input
}

// The journal finds results by these bytes, so nothing of a process may show in them.
func TestEqualValuesGiveEqualBytes(t *testing.T) {
	function, input := encodeSample(t)
	for range 5 {
		if again, _ := encodeSample(t); !bytes.Equal(function, again) {
			t.Fatalf("two sessions give\n%q\n%q", function, again)
		}
	}
	s := newSession(t)
	_, fn, _, err := NewCatalog(newSession(t), true).DecodeTask(t.Context(), s, NewFunction(function), input)
	if err != nil {
		t.Fatal(err)
	}
	if results, err := s.CallFunction(t.Context(), fn.(*lua.LFunction)); err != nil || results[0] != lua.LNumber(7) {
		t.Fatal(results, err)
	}
}

func FuzzDamagedBytesGiveNoPanic(f *testing.F) {
	function, input := encodeSample(f)
	for i := 0; i < len(function); i += 3 {
		f.Add(function[:i])
		f.Add(append(append(bytes.Clone(function[:i]), byte(i%20)), function[i+1:]...))
	}
	catalog := NewCatalog(newSession(f), true)
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, fn, _, err := catalog.DecodeTask(t.Context(), newSession(t), NewFunction(data),
			input); (fn == nil) == (err == nil) {
			t.Fatalf("got %v and %v", fn, err)
		}
	})
}
