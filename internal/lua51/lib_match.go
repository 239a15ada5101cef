package lua51

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/pattern"
	"github.com/spindle-udg/spindle/internal/lua51/vm"
)

// search applies the pattern in argument 2 to the subject in argument 1.
type search struct {
	pattern.Matcher
	L          *lua.LState
	anchored   bool
	start, end int // of the last match
}

func (s *search) Poll()               { poll(s.L) }
func (s *search) Fail(message string) { raise(s.L, "%s", message) }

func newSearch(L *lua.LState) *search {
	s := &search{L: L}
	s.Subject, s.Host = checkString(L, 1), s
	s.Pattern, s.anchored = strings.CutPrefix(checkString(L, 2), "^")
	return s
}

// from finds the first match at or after an offset.
func (s *search) from(offset int) bool {
	for s.start = offset; s.start <= len(s.Subject); s.start++ {
		var found bool
		if s.end, found = s.MatchAt(s.start); found || s.anchored {
			return found
		}
	}
	return false
}

// after returns the offset at which to look for the next match.
func (s *search) after() int { return max(s.end, s.start+1) }

// capture counts from 0. In a pattern without captures, the whole match is the first.
func (s *search) capture(index int) lua.LValue {
	if index >= len(s.Captures) {
		if index > 0 {
			s.Fail("invalid capture index")
		}
		return lua.LString(s.Subject[s.start:s.end])
	}
	capture := s.Captures[index]
	if capture.IsPosition() {
		return lua.LNumber(capture.Start + 1)
	}
	return lua.LString(s.Subject[capture.Start:capture.End])
}

func (s *search) pushCaptures(atLeast int) int {
	count := max(len(s.Captures), atLeast)
	for i := range count {
		s.L.Push(s.capture(i))
	}
	return count
}

func (s *search) initialOffset() int {
	return min(max(fromStart(optional(s.L, 3, checkInt, 1), s.Subject)-1, 0), len(s.Subject))
}

func stringFind(L *lua.LState) int {
	s, text := newSearch(L), checkString(L, 2)
	offset := s.initialOffset()
	if L.ToBool(4) || !strings.ContainsAny(text, "^$*+?.([%-") {
		if index := strings.Index(s.Subject[offset:], text); index >= 0 {
			return pushNumber(L, offset+index+1) + pushNumber(L, offset+index+len(text))
		}
	} else if s.from(offset) {
		return pushNumber(L, s.start+1) + pushNumber(L, s.end) + s.pushCaptures(0)
	}
	return pushAll(L, lua.LNil)
}

func stringMatch(L *lua.LState) int {
	if s := newSearch(L); s.from(s.initialOffset()) {
		return s.pushCaptures(1)
	}
	return pushAll(L, lua.LNil)
}

func stringMatches(L *lua.LState) int {
	s, offset := newSearch(L), 0
	s.Pattern, s.anchored = checkString(L, 2), false // here "^" is an ordinary character
	return pushAll(L, L.NewFunction(func(L *lua.LState) int {
		if s.L = L; !s.from(offset) {
			return 0
		}
		offset = s.after()
		return s.pushCaptures(1)
	}))
}

func stringSubstitute(L *lua.LState) int {
	s, replacement := newSearch(L), L.Get(3)
	limit := optional(L, 4, checkInt, len(s.Subject)+1)
	if s.anchored {
		limit = min(limit, 1)
	}
	if kind := replacement.Type(); !lua.LVCanConvToString(replacement) &&
		kind != lua.LTFunction && kind != lua.LTTable {
		argumentError(L, 3, "string/function/table expected")
	}
	var result strings.Builder
	copied, count := 0, 0
	for offset := 0; count < limit && s.from(offset); offset, copied, count = s.after(), s.end, count+1 {
		pollEvery(L, count)
		result.WriteString(s.Subject[copied:s.start])
		if template, ok := asString(replacement); ok {
			s.expand(&result, template)
		} else {
			result.WriteString(s.lookUp(replacement))
		}
		checkSize(L, result.Len())
	}
	result.WriteString(s.Subject[copied:])
	return pushString(L, result.String()) + pushNumber(L, count)
}

func (s *search) expand(result *strings.Builder, template string) {
	for {
		plain, rest, found := strings.Cut(template, "%")
		if result.WriteString(plain); !found {
			return
		}
		if rest == "" {
			rest = "\x00" // Lua 5.1 reads the end of its C string
		}
		text := rest[:1]
		if text == "0" {
			text = s.Subject[s.start:s.end]
		} else if "1" <= text && text <= "9" {
			text, _ = asString(s.capture(int(text[0] - '1')))
		}
		checkSize(s.L, result.Len()+len(text))
		result.WriteString(text)
		template = rest[1:]
	}
}

// lookUp asks a table or a function what to put in place of the match.
func (s *search) lookUp(replacement lua.LValue) string {
	var value lua.LValue
	if replacement.Type() == lua.LTTable {
		value = vm.Index(s.L, replacement, s.capture(0))
	} else {
		s.L.Push(replacement)
		s.L.Call(s.pushCaptures(1), 1)
		value = s.L.Get(-1)
		s.L.Pop(1)
	}
	if lua.LVIsFalse(value) {
		return s.Subject[s.start:s.end]
	}
	text, ok := asString(value)
	if !ok {
		raise(s.L, "invalid replacement value (a %s)", value.Type())
	}
	return text
}
