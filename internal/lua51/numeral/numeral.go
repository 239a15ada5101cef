// Package numeral converts between numbers and text by the rules of Lua 5.1,
// which are those of C and not of Go.
package numeral

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Spaces are the characters that may surround a numeral.
const Spaces = " \t\n\v\f\r"

// Parse reads a decimal or hexadecimal numeral, as C's strtod does.
func Parse(text string) (float64, bool) {
	text = strings.Trim(text, Spaces)
	if strings.Contains(text, "_") {
		return 0, false
	}
	if strings.ContainsAny(text, "xX") && !strings.ContainsAny(text, "pP") {
		text += "p0" // Go insists on an exponent in hexadecimal
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// Format writes a number as C's "%.14g" does.
func Format(value float64) string {
	switch {
	case value != 0 && math.Abs(value) < 1e14 && value == math.Trunc(value):
		return strconv.FormatInt(int64(value), 10)
	case math.IsInf(value, 0) || math.IsNaN(value):
		name := "inf"
		if math.IsNaN(value) {
			name = "nan"
		}
		if math.Signbit(value) {
			return "-" + name
		}
		return name
	}
	return strconv.FormatFloat(value, 'g', 14, 64)
}
