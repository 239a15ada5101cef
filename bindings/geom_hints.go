package bindings

// What to tell a user who writes angles and points as other programs take them.

import (
	"errors"
	"fmt"
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/exact"
)

// maxHints keeps a loop over many values from flooding the screen.
const maxHints = 10

type givenHints struct{ messages map[string]bool }

// warnOnce gives a warning unless the session has had it, or has had many of this kind.
func warnOnce(c *kit.Call, format string, args ...any) {
	given := kit.State[givenHints](c.Session)
	if given.messages == nil {
		given.messages = map[string]bool{}
	}
	if len(given.messages) == maxHints {
		return
	}
	if message := fmt.Sprintf(format, args...); !given.messages[message] {
		given.messages[message] = true
		c.Warn(message)
	}
}

func withAngleHint(err error) error {
	return fmt.Errorf("%w; geom.turn and geom.theta make angles", err)
}

// plainAngleError refuses a Lua number as a rotation, unless it has length 1.
func plainAngleError(value lua.LValue) error {
	number, plain := value.(lua.LNumber)
	angle := float64(number)
	if !plain || math.Abs(angle) == 1 {
		return nil
	}
	err := withAngleHint(fmt.Errorf("a rotation is a complex number of length 1, and %.14g is not", angle))
	if turn, ok := partOf(angle, 2*math.Pi); ok {
		return fmt.Errorf("%w: for that many radians, write geom.turn(%s)", err, turn)
	}
	if turn, ok := partOf(angle, 360); ok && math.Abs(angle) > 1 {
		return fmt.Errorf("%w: for that many degrees, write geom.turn(%s)", err, turn)
	}
	return err
}

// partOf returns the simple fraction of a full turn that an angle is, apart from rounding.
func partOf(angle, full float64) (exact.Number, bool) {
	for parts := 1.0; parts <= 720 && math.Abs(angle) < 100*full; parts++ {
		if count := angle / full * parts; math.Abs(count-math.Round(count)) < 1e-9 {
			return exact.Fraction(int64(math.Round(count)), int64(parts)), true
		}
	}
	return exact.Number{}, false
}

// turnFraction reads the argument of geom.turn, and watches for radians and degrees.
func turnFraction(c *kit.Call, a kit.Arg) exact.Number {
	if a.IsNumber() {
		if turn, ok := partOf(a.Float(), 2*math.Pi); ok && !turn.IsZero() {
			a.Fail("expected a fraction of a full turn: for %.14g radians, write geom.turn(%s)", a.Float(), turn)
		}
	}
	fraction := kit.As[exact.Number](a)
	rational, ok := fraction.Rat()
	if !ok {
		a.Fail("expected a rational number, got %.60s", numberText(fraction))
	}
	// A few turns come up in loops such as turn(j * k / 7).
	turns, _ := fraction.Float()
	if turn, ok := partOf(turns, 360); ok && (math.Abs(turns) > 20 || rational.IsInt() && math.Abs(turns) >= 10) {
		warnOnce(c, "geom.turn(%s) is that many full turns; for degrees, write geom.turn(%s)", fraction, turn)
	}
	return fraction
}

// pairError explains a table of two coordinates where a point is expected. For anything else it is nil.
func pairError(value lua.LValue) error {
	table, ok := value.(*lua.LTable)
	if !ok {
		return nil
	}
	isCoordinate := func(item lua.LValue) bool {
		_, isExact := kit.Unwrap[exact.Number](item)
		return isExact || item.Type() == lua.LTNumber
	}
	listed := table.Len() == 2 && isCoordinate(table.RawGetInt(1)) && isCoordinate(table.RawGetInt(2))
	if listed || isCoordinate(table.RawGetString("x")) && isCoordinate(table.RawGetString("y")) {
		return errors.New("expected a Number, got a table: write a point as point(x, y)")
	}
	return nil
}
