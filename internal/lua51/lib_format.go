package lua51

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/numeral"
)

const noPrecision = -1

// conversion is one %-item of a format, with the meaning it has in C.
type conversion struct {
	flags            string
	width, precision int
	verb             byte
}

func stringFormat(L *lua.LState) int {
	var result strings.Builder
	format := checkString(L, 1)
	for argument := 2; ; {
		plain, rest, found := strings.Cut(format, "%")
		if result.WriteString(plain); !found {
			return pushString(L, result.String())
		}
		if format, found = strings.CutPrefix(rest, "%"); found {
			result.WriteByte('%')
			continue
		}
		if argument > L.GetTop() {
			argumentError(L, argument, "no value")
		}
		var item conversion
		item, format = parseConversion(L, rest)
		result.WriteString(item.apply(L, argument))
		checkSize(L, result.Len())
		argument++
	}
}

func parseConversion(L *lua.LState, text string) (item conversion, rest string) {
	rest = strings.TrimLeft(text, "-+ #0")
	item.flags, item.precision = text[:len(text)-len(rest)], noPrecision
	if len(item.flags) > 5 {
		raise(L, "invalid format (repeated flags)")
	}
	number := func() int {
		after := strings.TrimLeft(rest, "0123456789")
		if len(rest)-len(after) > 2 {
			raise(L, "invalid format (width or precision too long)")
		}
		value, _ := strconv.Atoi(rest[:len(rest)-len(after)]) // no digits mean 0
		rest = after
		return value
	}
	if item.width = number(); strings.HasPrefix(rest, ".") {
		rest = rest[1:]
		item.precision = number()
	}
	if rest == "" {
		raise(L, "invalid option '%%' to 'format'")
	}
	item.verb = rest[0]
	return item, rest[1:]
}

func (c conversion) has(flag string) bool { return strings.Contains(c.flags, flag) }

var quoter = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", "\\\n", "\r", `\r`, "\x00", `\000`)

func (c conversion) apply(L *lua.LState, n int) string {
	switch c.verb {
	case 'd', 'i', 'u', 'o', 'x', 'X':
		return c.integer(checkNumber(L, n))
	case 'e', 'E', 'f', 'g', 'G':
		return c.float(checkNumber(L, n))
	case 'c':
		return c.pad("", string([]byte{byte(checkInt(L, n))}), false)
	case 'q':
		return `"` + quoter.Replace(checkString(L, n)) + `"`
	case 's':
		if L.GetMetaField(L.Get(n), "__tostring") != lua.LNil { // as in Lua 5.2, for the sake of exact numbers
			L.Replace(n, lua.LString(ToString(L, L.Get(n))))
		}
		text := checkString(L, n)
		if c.precision != noPrecision {
			text = text[:min(c.precision, len(text))]
		}
		return c.pad("", text, false)
	}
	raise(L, "invalid option '%%%c' to 'format'", c.verb)
	return ""
}

func (c conversion) pad(prefix, body string, allowZeros bool) string {
	missing := max(c.width-len(prefix)-len(body), 0)
	switch {
	case c.has("-"):
		return prefix + body + strings.Repeat(" ", missing)
	case c.has("0") && allowZeros:
		return prefix + strings.Repeat("0", missing) + body
	}
	return strings.Repeat(" ", missing) + prefix + body
}

func (c conversion) sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case c.has("+"):
		return "+"
	case c.has(" "):
		return " "
	}
	return ""
}

func (c conversion) integer(number float64) string {
	signed := c.verb == 'd' || c.verb == 'i'
	bits := uint64(1 << 63) // what x86 makes of a number out of range
	if math.Abs(number) < 1<<63 {
		bits = uint64(int64(number))
	} else if !signed && number > 0 && number < 1<<64 {
		bits = uint64(number)
	}
	prefix, base := "", 10
	switch c.verb {
	case 'o':
		base = 8
	case 'x', 'X':
		if base = 16; c.has("#") && bits != 0 {
			prefix = "0" + string(c.verb)
		}
	case 'd', 'i':
		if prefix = c.sign(int64(bits) < 0); prefix == "-" {
			bits = -bits
		}
	}
	digits := strconv.FormatUint(bits, base)
	if bits == 0 && c.precision == 0 {
		digits = ""
	}
	digits = strings.Repeat("0", max(c.precision-len(digits), 0)) + digits
	if c.verb == 'o' && c.has("#") && !strings.HasPrefix(digits, "0") {
		digits = "0" + digits
	}
	return c.pad(prefix, c.inCase(digits), c.precision == noPrecision)
}

func (c conversion) float(number float64) string {
	sign, size := c.sign(math.Signbit(number)), math.Abs(number)
	if math.IsInf(size, 0) || math.IsNaN(size) {
		return c.pad(sign, c.inCase(numeral.Format(size)), false)
	}
	if c.precision == noPrecision {
		c.precision = 6
	}
	if c.precision == 0 && (c.verb == 'g' || c.verb == 'G') {
		c.precision = 1
	}
	if c.has("#") {
		return c.pad(sign, fmt.Sprintf("%#.*"+string(c.verb), c.precision, size), true)
	}
	return c.pad(sign, strconv.FormatFloat(size, c.verb, c.precision, 64), true)
}

func (c conversion) inCase(text string) string {
	if c.verb < 'a' {
		return strings.ToUpper(text)
	}
	return text
}
