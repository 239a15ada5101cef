package lua51

import (
	"fmt"
	"math"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51/vm"
)

func osTime(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return pushNumber(L, time.Now().Unix())
	}
	const required = -1
	date := check[*lua.LTable](L, 1)
	field := func(name string, fallback int) int {
		if value, ok := asNumber(vm.Index(L, date, lua.LString(name))); ok {
			return int(value)
		}
		if fallback == required {
			raise(L, "field '%s' missing in date table", name)
		}
		return fallback
	}
	second, minute, hour := field("sec", 0), field("min", 0), field("hour", 12)
	day, month, year := field("day", required), field("month", required), field("year", required)
	return pushNumber(L, time.Date(year, time.Month(month), day, hour, minute, second, 0, time.Local).Unix())
}

func osDiffTime(L *lua.LState) int {
	return pushNumber(L, math.Trunc(checkNumber(L, 1))-math.Trunc(optional(L, 2, checkNumber, 0)))
}

// dateLayouts translates the conversions of C's strftime.
var dateLayouts = map[byte]string{
	'a': "Mon", 'A': "Monday", 'b': "Jan", 'B': "January", 'c': time.ANSIC, 'd': "02", 'D': "01/02/06", 'e': "_2",
	'F': time.DateOnly, 'H': "15", 'I': "03", 'j': "002", 'm': "01", 'M': "04", 'p': "PM", 'R': "15:04", 'S': "05",
	'T': time.TimeOnly, 'x': "01/02/06", 'X': time.TimeOnly, 'y': "06", 'Y': "2006", 'z': "-0700", 'Z': "MST",
	'h': "Jan", 'P': "pm", 'r': "03:04:05 PM", 'n': "\n", 't': "\t", '%': "%",
}

func osDate(L *lua.LState) int {
	moment := time.Unix(int64(optional(L, 2, checkInt, int(time.Now().Unix()))), 0)
	format, universal := strings.CutPrefix(optional(L, 1, checkString, "%c"), "!")
	if universal {
		moment = moment.UTC()
	}
	if format == "*t" {
		return pushAll(L, dateTable(L, moment))
	}
	var text []byte
	for i := 0; i < len(format); i++ {
		if format[i] != '%' || i+1 == len(format) {
			text = append(text, format[i])
			continue
		}
		i++
		if layout, known := dateLayouts[format[i]]; known {
			text = moment.AppendFormat(text, layout)
		} else if number := dateNumber(moment, format[i]); number != "" {
			text = append(text, number...)
		} else {
			argumentError(L, 1, "invalid conversion '"+format[i-1:i+1]+"'")
		}
	}
	return pushString(L, string(text))
}

func dateTable(L *lua.LState, moment time.Time) *lua.LTable {
	table := L.NewTable()
	values := []int{
		moment.Year(), int(moment.Month()), moment.Day(), moment.Hour(), moment.Minute(), moment.Second(),
		int(moment.Weekday()) + 1, moment.YearDay(),
	}
	for i, name := range []string{"year", "month", "day", "hour", "min", "sec", "wday", "yday"} {
		table.RawSetString(name, lua.LNumber(values[i]))
	}
	table.RawSetString("isdst", lua.LBool(moment.IsDST()))
	return table
}

// dateNumber makes the conversions for which Go has no layout. It returns "" for an unknown one.
func dateNumber(moment time.Time, conversion byte) string {
	weekday, sinceMonday := int(moment.Weekday()), (int(moment.Weekday())+6)%7
	isoYear, isoWeek := moment.ISOWeek()
	twoDigits := map[byte]int{
		'C': moment.Year() / 100, 'g': isoYear % 100, 'V': isoWeek,
		'U': (moment.YearDay() + 6 - weekday) / 7, 'W': (moment.YearDay() + 6 - sinceMonday) / 7,
	}
	if number, ok := twoDigits[conversion]; ok {
		return fmt.Sprintf("%02d", number)
	}
	unpadded := map[byte]int{'w': weekday, 'u': sinceMonday + 1, 'G': isoYear, 's': int(moment.Unix())}
	if number, ok := unpadded[conversion]; ok {
		return fmt.Sprint(number)
	}
	return ""
}
