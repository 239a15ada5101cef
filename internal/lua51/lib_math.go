package lua51

import (
	"math"

	lua "github.com/yuin/gopher-lua"
)

func (r *Runtime) mathFunctions() functions {
	const radiansPerDegree = math.Pi / 180
	library := functions{
		"random": r.mathRandom, "randomseed": r.mathRandomSeed, "modf": splitNumber,
		"max":   extreme(func(a, b float64) bool { return a > b }),
		"min":   extreme(func(a, b float64) bool { return a < b }),
		"ldexp": func(L *lua.LState) int { return pushNumber(L, math.Ldexp(checkNumber(L, 1), checkInt(L, 2))) },
	}
	for name, compute := range map[string]func(float64) float64{
		"abs": math.Abs, "ceil": math.Ceil, "floor": math.Floor, "sqrt": math.Sqrt,
		"exp": math.Exp, "log": math.Log, "log10": log10,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
		"deg": func(x float64) float64 { return x / radiansPerDegree },
		"rad": func(x float64) float64 { return x * radiansPerDegree },
	} {
		library[name] = func(L *lua.LState) int { return pushNumber(L, compute(checkNumber(L, 1))) }
	}
	for name, compute := range map[string]func(a, b float64) float64{
		"atan2": math.Atan2, "fmod": math.Mod, "mod": math.Mod, "pow": math.Pow,
	} {
		library[name] = func(L *lua.LState) int { return pushNumber(L, compute(checkNumber(L, 1), checkNumber(L, 2))) }
	}
	return library
}

// log10 is exact at powers of ten, where Go's gives 2.9999999999999996 for 1000.
func log10(x float64) float64 {
	logarithm := math.Log10(x)
	if nearest := math.Round(logarithm); math.Abs(nearest) < 300 && math.Pow10(int(nearest)) == x {
		return nearest
	}
	return logarithm
}

func splitNumber(L *lua.LState) int {
	whole, fraction := math.Modf(checkNumber(L, 1))
	if math.IsInf(whole, 0) {
		fraction = math.Copysign(0, whole)
	}
	return pushAll(L, lua.LNumber(whole), lua.LNumber(fraction))
}

func extreme(beats func(a, b float64) bool) lua.LGFunction {
	return func(L *lua.LState) int {
		best := checkNumber(L, 1)
		for i := 2; i <= L.GetTop(); i++ {
			if number := checkNumber(L, i); beats(number, best) {
				best = number
			}
		}
		return pushNumber(L, best)
	}
}

func (r *Runtime) mathRandom(L *lua.LState) int {
	low, count := 1, L.GetTop()
	switch {
	case count == 0:
		return pushNumber(L, r.random.Float64())
	case count == 2:
		low = checkInt(L, 1)
	case count > 2:
		raise(L, "wrong number of arguments")
	}
	high := checkInt(L, count)
	if low > high {
		argumentError(L, count, "interval is empty")
	}
	return pushNumber(L, int64(low)+r.random.Int64N(int64(high-low+1)))
}

func (r *Runtime) mathRandomSeed(L *lua.LState) int {
	r.Reseed(uint64(checkInt(L, 1)))
	return 0
}
