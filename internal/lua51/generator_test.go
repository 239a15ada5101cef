package lua51_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// prelude gives generated programs something to work on. It prints nothing that
// Lua leaves open: no address, no order of keys, no sign of a zero or a NaN.
const prelude = `
local function show(...)
  local words = {}
  for i = 1, select("#", ...) do
    local v = select(i, ...)
    local plain = type(v) ~= "table" and type(v) ~= "function"
    words[i] = v ~= v and "nan" or v == 0 and "0" or plain and tostring(v):gsub("%-nan", "nan") or type(v)
  end
  print(table.concat(words, " "))
  return ...
end
local function number(v) return type(v) == "number" and v == v and v ~= 0 and v or 3 end
local function text(v) return type(v) == "string" and v:sub(1, 20) or number(v) end
local function none() end
local function pair(...) return 7, ... end
local meta = {}
for event in ("add sub mul mod concat unm lt le eq call"):gmatch("%a+") do
  meta["__" .. event] = function(a) show(event, a) return #event end
end
function meta.__index(_, key) return show("index", key) end
function meta.__newindex(_, key, value) show("newindex", key, value) end
local object, twin, kept = setmetatable({}, meta), setmetatable({}, meta), {}
`

// generator writes random programs that end, from templates in which $ and a letter stands for a random part.
type generator struct {
	*rand.Rand
	depth int
}

var grammar = map[byte][]string{
	// The first two choices of each rule end the recursion.
	'v': {"a", "b", "c", "d", "G"},
	'k': {"1", "2", `"x"`, "$N", `"y"`},
	'l': {"$v", "t.x", "$v", "$v", "t[$k]", "t[i]", "u[i]", "object.y"},
	'c': {"1", "nil", "false", "true", "2.5", "-4", "0.1", "1e15", `"010"`, `"s"`, `""`},
	'N': {"i", "2", "number($E)", "($N $o number($N))", "-(($N))", "#t2", "(1 / 3)", `("010" + $N)`},
	'o': {"+", "-", "*", "%", "/"},
	'r': {"<", "<=", ">", ">=", "==", "~="},
	'E': {"$v", "$c", "$l", "$N", "$E and $E", "$E or $E", "($E and $E or $E)",
		"not $E", "($E)", "($E == $E)", "(number($N) $r number($N))",
		"(text($E) .. text($E) .. number($N))", "...", "(...)", "pair($L)", "(pair($L))",
		"none()", "show($L)", `select("#", $L)`, "({$F})[$k]",
		"(object + $N)", `("2" * object)`, "($N % object)", "(1 .. object .. 2 .. 3)",
		"(object $r twin)", "(-object)", "object($L)",
		"(function(a, ...) $B return $L end)($L)", `("abc"):rep(2):len()`},
	'L': {"$E", "$E, $E", "$E, $E, $E"},
	'F': {"$L", "x = $E", "$L, x = $E", "y = $E; $L", "[$k] = $E, $L"},
	'B': {"$S;", "$S; $S;", "$S; $S; $S;"},
	'S': {"show(a, b, c, d, G, t.x, t[1], t[2], u[1])", "$l = $E", "$v = $E",
		"$l, $l = $L", "$v, $v = $v, $v", "$l, $l, $l = $L", "show($L)",
		"i, t[i], t, u = 3 - i, $E, u, t", "local a, c = $L", "local d", "local b = $E", "do $B end",
		"if $E then $B end", "if $E then $B elseif $E then $B else $B end",
		"kept[#kept + 1] = function() a = b return a, c, d end",
		"for c = 1, 2 do $B if $E then break end $B end",
		"for a, d in ipairs{$c, $c} do $B do local b = $E; if b then break end end end",
		"for k = 3, 1, -1.5 do local a = k; $B end",
		"do local n = 0 while n < 2 and ($E or n == 0) do n = n + 1; $B end end",
		"do local n = 0 repeat local b = $E; n = n + 1; $B until n > 1 or b end", "if $E then return $L end",
		"show(pcall(function(...) $B error($c, 0) end, $L))", "show(pcall(function(...) $B return $v.x.y end))",
		"show(pcall(function(...) return $v $o 2 end))", "show(xpcall(function(...) $B $v() end, type))",
		"do local f = coroutine.wrap(function(...) $l, $l = coroutine.yield($L); $B end) show(f($L)) show(f($L)) end"},

	// Calls of the string and table libraries.
	'w': {"a", "b", "ab", "1", " ", "(", ")", "A", ".", "-", "]", "$w$w", "$w$w$w", "$w$w$w$w"},
	'x': {"a", ".", "b", "%a", "%d", "%S", "%p", "%u", "[ab]", "[^a]", "[a-c%d]", "[]a]", "[a-]", "%.", "%("},
	'q': {"", "*", "+", "-", "?"},
	'p': {"$x", "$x$q", "$p$p", "$p$p$p", "($p)", "()", "%b()", "%f[%w]", "($x)%1", "^$p", "$p$"},
	'i': {"1", "0", "2", "3", "-1", "-2", "-9", "9"},
	'f': {"", "5", "-7", "+", "08", " ", "#", ".3", "10.0", "+012.4", "#.2"},
	'd': {"d", "i", "x", "X", "o", "e", "f", "g", "G"},
	'n': {"0", "1", "255", "1234567.891", "1e-7", "0.5", "2^40", "100000", "1e6 / 3"},
	'T': {`("$w"):find("$p", $i)`, `("$w$w"):match("$p")`, `("$w$w"):gsub("$p", "<%0%1%%>")`,
		`("$w$w"):gsub("$p", show, 2)`,
		`("$w"):gsub("$p", {a = 1 / 3, b = false})`, `("$w"):find("$w", $i, true)`,
		`("$w"):sub($i, $i)`, `("$w"):byte($i, $i)`,
		`(function() for a, b in ("$w$w"):gmatch("$p") do show(a, b) end end)()`,
		`("%$f$d|%$fe|%$fd"):format($n, -$n - 1, -$n)`,
		`table.remove(list, $i)`, `table.insert(list, math.min(#list, math.abs($i)) + 1, $n)`,
		`table.concat(list, ",")`, `unpack(list, $i, $i)`,
		`table.sort(list, function(a, b) return a % 3 < b % 3 end)`,
		`table.insert(list, #list * 7 % 11)`, `$n * $n / 7 .. ""`, `($n + 1) % ($i + 0.5)`},
}

func (g *generator) expand(template string) string {
	var text strings.Builder
	for {
		plain, rest, found := strings.Cut(template, "$")
		if text.WriteString(plain); !found || rest == "" {
			return text.String() + template[len(plain):]
		}
		choices := grammar[rest[0]]
		if g.depth > 5 && len(choices[0]) > 1 || g.depth > 7 {
			choices = choices[:2]
		}
		g.depth++
		text.WriteString(g.expand(choices[g.IntN(len(choices))]))
		g.depth--
		template = rest[1:]
	}
}

// generatedProgram returns the program of a seed. Each statement has a line to itself.
func generatedProgram(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	var program strings.Builder
	program.WriteString(prelude)
	for range 40 {
		fmt.Fprintf(&program, "show(pcall(function(...) local a, b, c, d, i, t, u, t2 = 1, 'b', false, nil, 1, {}, "+
			"{}, {1}\n%s\nend, 5, nil))\n",
			g.expand("$B\n$B\nshow(a, b, c, d)"))
	}
	program.WriteString("for _, f in ipairs(kept) do show(f()) end\nlocal list = {5, 3, 8, 6, 9, 1}\n")
	for range 150 {
		program.WriteString(g.expand("show(pcall(function() return $T end))\n"))
	}
	return program.String()
}
