package lua51

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func stringFunctions() functions {
	return functions{
		"byte": stringByte, "char": stringChar, "rep": stringRepeat, "reverse": stringReverse, "sub": stringSub,
		"len":   func(L *lua.LState) int { return pushNumber(L, len(checkString(L, 1))) },
		"lower": shiftLetters('A', 'a'), "upper": shiftLetters('a', 'A'), "format": stringFormat,
		"find": stringFind, "match": stringMatch, "gmatch": stringMatches,
		"gfind": stringMatches, "gsub": stringSubstitute,
	}
}

// fromStart turns a position that counts from the end, if negative, into one that counts from 1.
func fromStart(position int, text string) int {
	if position < 0 {
		return position + len(text) + 1
	}
	return position
}

func substring(text string, first, last int) string {
	first, last = max(fromStart(first, text), 1), min(fromStart(last, text), len(text))
	if first > last {
		return ""
	}
	return text[first-1 : last]
}

func stringSub(L *lua.LState) int {
	return pushString(L, substring(checkString(L, 1), checkInt(L, 2), optional(L, 3, checkInt, -1)))
}

func stringByte(L *lua.LState) int {
	text, first := checkString(L, 1), optional(L, 2, checkInt, 1)
	text = substring(text, first, optional(L, 3, checkInt, first))
	makeRoom(L, len(text), "string slice too long")
	for i := range len(text) {
		L.Push(lua.LNumber(text[i]))
	}
	return len(text)
}

func stringChar(L *lua.LState) int {
	text := make([]byte, L.GetTop())
	for i := range text {
		code := checkInt(L, i+1)
		if text[i] = byte(code); int(text[i]) != code {
			argumentError(L, i+1, "invalid value")
		}
	}
	return pushString(L, string(text))
}

func stringRepeat(L *lua.LState) int {
	text, count := checkString(L, 1), max(checkInt(L, 2), 0)
	if text != "" && count > maxString/len(text) {
		checkSize(L, maxString+1)
	}
	return pushString(L, strings.Repeat(text, count))
}

func stringReverse(L *lua.LState) int {
	text := []byte(checkString(L, 1))
	slices.Reverse(text)
	return pushString(L, string(text))
}

// shiftLetters changes the case of ASCII letters only, so that any other bytes survive.
func shiftLetters(from, to byte) lua.LGFunction {
	return func(L *lua.LState) int {
		text := []byte(checkString(L, 1))
		for i, c := range text {
			if c-from < 26 {
				text[i] = c - from + to
			}
		}
		return pushString(L, string(text))
	}
}
