package plot

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	gonum "gonum.org/v1/plot"
)

// Gonum's own ticks come from logarithms, whose last bit differs between
// processors, and label a log axis only at powers of ten, of which a range
// such as 480 to 900 has none. These need only comparisons.

// spread is what an axis must know of its values.
type spread struct {
	low, high float64
	whole     bool
}

func newSpread() spread { return spread{math.Inf(1), math.Inf(-1), true} }

func (s *spread) add(value float64) {
	s.low, s.high, s.whole = min(s.low, value), max(s.high, value), s.whole && value == math.Trunc(value)
}

// apart reports whether an axis from low to high can be divided.
func apart(low, high float64) bool {
	return high-low > max(1e-10*math.Abs(low), 1e-10*math.Abs(high), 1e-200)
}

// decimal returns the float nearest to digits times a power of ten.
func decimal(digits int64, exponent int) float64 {
	value, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", digits, exponent), 64)
	return value
}

func scientific(value float64) (mantissa string, exponent int) {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(value, 'e', -1, 64), "e")
	exponent, _ = strconv.Atoi(power)
	return mantissa, exponent
}

// magnitude returns the exponent of the first digit of a value.
func magnitude(value float64) int {
	_, exponent := scientific(value)
	return exponent
}

// scale returns the ends of the axis, which are round unless given, and its ticks.
func (a Axis) scale(values spread) (low, high float64, ticks []gonum.Tick) {
	low, high = values.low, values.high
	if a.Min != nil {
		low, high = *a.Min, max(high, *a.Min)
	}
	if a.Max != nil {
		low, high = min(low, *a.Max), *a.Max
	}
	if !apart(low, high) {
		room := max(math.Abs(low)/8, 1e-101)
		if !a.Log && (values.whole || low == 0) {
			room = max(1, math.Floor(room))
		}
		if a.Min == nil {
			low -= room
		}
		if a.Max == nil {
			high += room
		}
	}
	if a.Log && high >= 8*low {
		ticks = logTicks(low, high)
	} else {
		ticks = linearTicks(low, high, values.whole)
	}
	if a.Min == nil && (!a.Log || ticks[0].Value > 0) {
		low = min(low, ticks[0].Value)
	}
	if a.Max == nil {
		high = max(high, ticks[len(ticks)-1].Value)
	}
	inside := ticks[:0]
	for _, tick := range ticks {
		if tick.Value >= low && tick.Value <= high {
			inside = append(inside, tick)
		}
	}
	return low, high, inside
}

// linearTicks covers low to high in steps of 1, 2 or 5 times a power of ten.
func linearTicks(low, high float64, whole bool) (ticks []gonum.Tick) {
	extent := max(math.Abs(low), math.Abs(high))
	mostSteps := 10.0
	if extent >= 1e5 || extent > 1000*(high-low) || extent < 0.01 { // long labels
		mostSteps = 5
	}
	exponent := magnitude((high - low) / mostSteps)
	if whole && high-low >= 1 {
		exponent = max(0, exponent)
	}
	var digit int64
	for _, digit = range []int64{1, 2, 5, 10} {
		if decimal(digit, exponent)*mostSteps >= high-low {
			break
		}
	}
	step := decimal(digit, exponent)
	for i := int64(math.Floor(low/step + 1e-9)); i <= int64(math.Ceil(high/step-1e-9)); i++ {
		value := decimal(i*digit, exponent)
		ticks = append(ticks, gonum.Tick{Value: value, Label: tickLabel(value, extent >= 1e9 || extent < 1e-4)})
	}
	return ticks
}

// logTicks covers low to high, with fewer labels the more decades there are.
func logTicks(low, high float64) (ticks []gonum.Tick) {
	first, last := magnitude(low), magnitude(high)+1
	stride := (last-first)/10 + 1
	for exponent := first; exponent <= last; exponent++ {
		for digit := int64(1); digit <= 9 && (digit == 1 || stride == 1); digit++ {
			tick := gonum.Tick{Value: decimal(digit, exponent)}
			if digit == 1 && exponent%stride == 0 || high <= 1000*low && (digit == 2 || digit == 5) {
				tick.Label = tickLabel(tick.Value, high > 1e7 || low < 1e-4)
			}
			if tick.Value <= low {
				ticks = ticks[:0]
			}
			if ticks = append(ticks, tick); tick.Value >= high {
				return ticks
			}
		}
	}
	return ticks
}

func tickLabel(value float64, withExponent bool) string {
	if !withExponent || value == 0 {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	mantissa, exponent := scientific(value)
	return fmt.Sprintf("%se%d", mantissa, exponent)
}
