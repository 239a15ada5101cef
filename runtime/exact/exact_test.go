package exact

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"
)

func parse(t testing.TB, text string) Number {
	t.Helper()
	x, err := Parse(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return x
}

func must(x Number, err error) Number {
	if err != nil {
		panic(err)
	}
	return x
}

func TestCanonicalForms(t *testing.T) {
	for want, spellings := range map[string][]string{
		"0": {
			"0", "sqrt(8) - 2 sqrt(2)", "1 + zeta(3) + zeta(3)^2", "0*pi", "0.0", "0^5", "sin(0)",
		},
		"1": {
			"zeta(21)^21", "cos(pi/7)^2 + sin(pi/7)^2", "0^0", "1.000", "(-1)^(10^40)", "Abs[3/5 + 4 I/5]",
		},
		"-1/2": {
			"cos(2 pi/7) + cos(4 pi/7) + cos(6 pi/7)", "−0.5", "-2^-1", "Rational[-1, 2]", "-5e-1",
		},
		"(3 + sqrt(33))/6":              {"1/2 + Sqrt[11/12]", "(sqrt(3) + sqrt(11))/(2√3)"},
		"sqrt(2)":                       {"zeta(8) + 1/zeta(8)", "2**(1/2)", "2 Cos[45 Degree]", "Sec[Pi/4]"},
		"-sqrt(6)":                      {"sqrt(-2)*sqrt(-3)"},
		"sqrt(7)*i":                     {"1 + 2(zeta(7) + zeta(7)^2 + zeta(7)^4)", "sqrt(-7)"},
		"(-1 + sqrt(5))/4":              {"cos(2*pi/5)"},
		"(sqrt(2) + sqrt(6))/2":         {"sqrt(2 + sqrt(3))"},
		"(sqrt(15) + sqrt(55))/2":       {"Sqrt[(5*(7 + Sqrt[33]))/2]"},
		"1/2 + sqrt(3)/2*i":             {"zeta(6)", "(-1)^(1/3)", "E^(I Pi/3)", "zeta(18)^3", "point(0.5, sqrt(3)/2)"},
		"1 - i":                         {"sqrt(-2i)"},
		"(1 + sqrt(2))*i":               {"sqrt(-3 - sqrt(8))"},
		"cos(2*pi/7)":                   {"Re[Exp[2 Pi I/7]]"},
		"sin(2*pi/5)":                   {"Sqrt[5/8 + Sqrt[5]/8]"},
		"2*cos(pi/8)":                   {"sqrt(2 + sqrt(2))"},
		"sqrt(4611685975477714963)":     {"sqrt(2147483647)*sqrt(2147483629)"},
		"100000000000000000000*sqrt(3)": {"sqrt(3*10^40)"},
	} {
		for _, text := range append(spellings, want) {
			x := parse(t, text)
			if x.String() != want || x.Key() != parse(t, want).Key() {
				t.Errorf("%s prints as %s, want %s", text, x, want)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, cause := range map[string]string{
		"":                                   "ends too early",
		"1 2":                                `unexpected "2"`,
		"(1":                                 "missing",
		"Sqrt[2)":                            "unexpected",
		"1/0":                                "division by zero",
		"0^-1":                               "division by zero",
		"1..2":                               "not a number",
		"x":                                  "unknown name",
		"pi":                                 "only in an angle",
		"cos(1)":                             "multiple of pi",
		"0.8660254":                          "looks rounded",
		"0.866":                              "looks rounded",
		"8.66e-1":                            "looks rounded",
		"2^(1/3)":                            "only square roots",
		"2^sqrt(2)":                          "must be rational",
		"9^9^9^9":                            "limit",
		"1e999999999999":                     "limit",
		"zeta(10^30)":                        "limit",
		"(-1)^(1/1101)":                      "limit",
		"zeta(1031)":                         "limit",
		"sqrt(2^200 + 1)":                    "too large to factor",
		"sqrt(2^61 - 1)*sqrt(2^31 - 1)":      "limit",
		"sqrt(2*3*5*7*11*13*17*19*23*29*31)": "degree",
		"1/(2 + zeta(509) + 7 zeta(509)^9)":  "limit",
		strings.Repeat("(", 1e5):             "nested",
		strings.Repeat("-", 1e5):             "nested",
		strings.Repeat("√", 1e5):             "nested",
		strings.Repeat("7", 1e6):             "limit",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.40s: got %v, want %q", text, err, cause)
		}
	}
}

// families are generators that are mixed at random.
var families = [][]string{
	{"sqrt(3)", "sqrt(11)", "sqrt(5)", "i"},
	{"sqrt(2)", "sqrt(-7)", "sqrt(1000003)"},
	{"zeta(21)", "sqrt(7)", "sqrt(3)"},
	{"zeta(9)", "sqrt(-3)", "sqrt(2)"},
	{"zeta(16)", "sqrt(6)"},
	{"zeta(5)", "sqrt(5)", "sqrt(-11)"},
	{"zeta(13)", "sqrt(13)"},
	{"zeta(25)"},
	{"zeta(17)"},
	{"cos(2pi/7)", "cos(2pi/9)"},
}

// randomNumber returns a number, and the same formula evaluated in floats.
func randomNumber(t testing.TB, random *rand.Rand, family []string) (Number, complex128) {
	var x Number
	var float complex128
	for range 1 + random.IntN(4) {
		p, q := random.Int64N(19)-9, 1+random.Int64N(4)
		term, floatTerm := Fraction(p, q), complex(float64(p)/float64(q), 0)
		for range random.IntN(4) {
			generator := parse(t, family[random.IntN(len(family))])
			term, floatTerm = must(term.Mul(generator)), floatTerm*complex(generator.Float())
		}
		x, float = must(x.Add(term)), float+floatTerm
	}
	return x, float
}

func TestFieldLaws(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 400 {
		family := families[round%len(families)]
		x, float := randomNumber(t, random, family)
		y, _ := randomNumber(t, random, family)
		z, _ := randomNumber(t, random, family)
		same := func(law string, left, right Number) {
			if !left.Equal(right) || left.Key() != right.Key() || left.String() != right.String() {
				t.Fatalf("%s fails for %s, %s, %s: %s is not %s", law, x, y, z, left, right)
			}
		}
		xy := must(x.Mul(y))
		same("commuting", xy, must(y.Mul(x)))
		same("associating", must(xy.Mul(z)), must(x.Mul(must(y.Mul(z)))))
		same("distributing", must(x.Mul(must(y.Add(z)))), must(xy.Add(must(x.Mul(z)))))
		same("subtracting", must(must(x.Add(y)).Sub(y)), x)
		same("conjugating", xy.Conj(), must(x.Conj().Mul(y.Conj())))
		same("splitting", must(Complex(x.Re(), x.Im())), x)
		same("printing", parse(t, xy.String()), xy)
		same("printing for Mathematica", parse(t, x.Mathematica()), x)
		if !y.IsZero() {
			same("dividing", must(xy.Div(y)), x)
		}
		var decoded Number
		if err := decoded.UnmarshalBinary([]byte(x.Key())); err != nil {
			t.Fatal(err)
		}
		same("encoding", decoded, x)
		if got := complex(x.Float()); cmplx.Abs(got-float) > 1e-9*(1+cmplx.Abs(float)) {
			t.Fatalf("%s is about %v, not %v", x, float, got)
		}
	}
}

func TestRootsOfRationalMultiplesOfSquares(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 200 {
		y, _ := randomNumber(t, random, families[round%len(families)])
		multiplier := Fraction([]int64{1, -1, 2, 3, -5, 7, 19, 66}[random.IntN(8)], 1+random.Int64N(3))
		x := must(must(y.Mul(y)).Mul(multiplier))
		root, err := x.Sqrt()
		if err != nil {
			t.Fatalf("%s times the square of %s: %v", multiplier, y, err)
		}
		if want := cmplx.Sqrt(complex(x.Float())); !must(root.Mul(root)).Equal(x) ||
			cmplx.Abs(complex(root.Float())-want) > 1e-9*cmplx.Abs(want) {
			t.Fatalf("the root of %s is not %s", x, root)
		}
	}
}

func TestRootsOfUnityAgainstFloats(t *testing.T) {
	for n := int64(1); n <= 64; n++ {
		for k := -n/2 + 1; k <= n/2; k += 1 + n/8 {
			x := must(RootOfUnity(k, n))
			if want := cmplx.Rect(1, 2*math.Pi*float64(k)/float64(n)); cmplx.Abs(complex(x.Float())-want) > 1e-14 {
				t.Errorf("%d/%d of a turn is %s", k, n, x)
			}
			if p, q, ok := x.Turn(); !ok || p*n != k*q {
				t.Errorf("%d/%d of a turn is taken for %d/%d", k, n, p, q)
			}
		}
	}
	if _, _, ok := parse(t, "(3 + 4i)/5").Turn(); ok {
		t.Error("(3 + 4i)/5 is taken for a root of unity")
	}
}

func TestScaledAgainstBigFloats(t *testing.T) {
	const precision = 3000
	root := func(n int64) *big.Float {
		return new(big.Float).Sqrt(new(big.Float).SetPrec(precision).SetInt64(n))
	}
	// sin(2 pi/5) goes through the roots of unity, and has a formula in radicals.
	sine := root(5)
	sine.Sqrt(sine.Quo(sine.Add(sine, big.NewFloat(5)), big.NewFloat(8)))
	unit := root(2)
	unit.Sub(unit, big.NewFloat(1))
	for range 8 {
		unit.Mul(unit, unit)
	}
	for text, want := range map[string]*big.Float{
		"sqrt(165)": root(165), "sin(2pi/5)": sine, "(sqrt(2) - 1)^256": unit,
	} {
		for _, bits := range []int{0, 10, 70, 500, 2500} {
			got, im := parse(t, text).Scaled(new(big.Int).Lsh(bigOne, uint(bits)))
			scaled := new(big.Float).SetMantExp(want, bits)
			if off, _ := scaled.Sub(scaled, new(big.Float).SetInt(got)).Float64(); math.Abs(off) >= 2 ||
				im.BitLen() > 1 {
				t.Errorf("%s at %d bits is off by %g and %d", text, bits, off, im)
			}
		}
	}
}

func TestSignsNearZero(t *testing.T) {
	for text, want := range map[string]int{
		"(1 - sqrt(2))^2001": -1, "(1 - sqrt(2))^2000": 1, "(2cos(4pi/7))^901": -1, "(2cos(pi/8))^2 - 2 - sqrt(2)": 0,
		"sqrt(10^12 + 1) - 10^6 - 1/(2*10^6)": -1, "1/10^400": 1,
	} {
		if got, err := parse(t, text).Sign(); got != want || err != nil {
			t.Errorf("%s has the sign %d (%v), want %d", text, got, err, want)
		}
	}
	if _, err := imaginary.Compare(imaginary); err == nil {
		t.Error("i was given an order")
	}
}

func TestFromFloat(t *testing.T) {
	for q := int64(1); q < 10000; q += 1 + q/20 {
		for p := int64(-3000); p < 3000; p += 97 {
			if x, ok := FromFloat(float64(p) / float64(q)); !ok || !x.Equal(Fraction(p, q)) {
				t.Fatalf("%d/%d became %s, %v", p, q, x, ok)
			}
		}
	}
	for _, value := range []float64{
		math.Sqrt(3), math.Pi, 0.8660254, 1 + 1e-15, 1e300, 1e-300, math.Inf(1), math.NaN(),
	} {
		if x, ok := FromFloat(value); ok {
			t.Errorf("%v became %s", value, x)
		}
	}
}

func TestFieldName(t *testing.T) {
	for text, want := range map[string]string{
		"1/2 + i": "Q", "sqrt(33) + sqrt(-3)": "Q(sqrt(3), sqrt(11))",
		"sqrt(6) + sqrt(10) + sqrt(15)": "Q(sqrt(6), sqrt(10))",
		"zeta(42)":                      "Q(zeta(21))", "zeta(7) + sqrt(5)": "Q(zeta(7), sqrt(5))",
		"zeta(8)": "Q(sqrt(2))",
	} {
		if got := FieldName(parse(t, text)); got != want {
			t.Errorf("%s lies in %s, want %s", text, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"Sqrt[(5*(7 + Sqrt[33]))/2]", "E^(2 I Pi/7) - 1.5e2", "tan(pi/9)**-2", "point(1/2, √3)", "(-1)^(3/8)",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, err := Parse(text)
		if _, bits := x.size(); err == nil && bits < MaxBits/8 && !parse(t, x.String()).Equal(x) {
			t.Errorf("%s does not read back", x)
		}
	})
}

func BenchmarkParse(b *testing.B) {
	for b.Loop() {
		parse(b, "(7*(-3 + Sqrt[33]) - 3*Sqrt[5]*(5 + Sqrt[33]))/96")
	}
}

func BenchmarkMultiply(b *testing.B) {
	x := parse(b, "(1 + sqrt(-3))*(2 + sqrt(-11))*(3 + sqrt(5))/7")
	for b.Loop() {
		must(x.Mul(x))
	}
}
