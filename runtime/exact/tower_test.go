package exact

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func expectSame(t *testing.T, what string, x, y Number) {
	t.Helper()
	if !x.Equal(y) || x.Key() != y.Key() || x.Canonical() != y.Canonical() {
		t.Fatalf("%s: %s is not %s (Equal says %t)", what, x, y, x.Equal(y))
	}
}

func TestNestedRootsPrintAlike(t *testing.T) {
	for want, spellings := range map[string][]string{
		"sqrt(1 + sqrt(2))":           {"sqrt(3 + sqrt(18))/sqrt(3)", "Root[#^2 - 1 - Sqrt[2] &, 2]"},
		"sqrt(7 + 5*sqrt(2))/3":       {"(1 + sqrt(2))*sqrt(1 + sqrt(2))/3"},
		"sqrt(sqrt(2))":               {"2^(1/4)", "sqrt(2)/2^(1/4)", "sqrt(4 + 3 sqrt(2))/(1 + sqrt(2))"},
		"sqrt(sqrt(sqrt(sqrt(2))))":   {"2^(1/16)", "2^(5/16)/2^(1/4)", "2^(-15/16)*2"},
		"1 + sqrt(sqrt(5))":           {"sqrt(1 + sqrt(5) + 2*5^(1/4))"},
		"sqrt(-1 + sqrt(2))*i":        {"sqrt(1 - sqrt(2))"},
		"sqrt(3 + cos(pi/7))":         {"sqrt(6 + 2cos(pi/7))/sqrt(2)"},
		"sqrt(2)":                     {"(2^(1/8))^4"},
		"sqrt(7)":                     {"sqrt(3 + sqrt(2))*sqrt(3 - sqrt(2))"},
		"2*cos(pi/16)":                {"sqrt(2 + sqrt(2 + sqrt(2)))"},
		"sin(2*pi/5)":                 {"sqrt((5 + sqrt(5))*(1 + sqrt(2))/8)/sqrt(1 + sqrt(2))"},
		"sqrt(3 + sqrt(1 + sqrt(2)))": {"(sqrt(6 + 2sqrt(8 - sqrt(2))) + sqrt(6 - 2sqrt(8 - sqrt(2))))/2"},
	} {
		for _, text := range append(spellings, want) {
			if x := parse(t, text); x.String() != want {
				t.Errorf("%s prints as %s, want %s", text, x, want)
			}
			expectSame(t, text, parse(t, text), parse(t, want))
		}
	}
}

func TestOneNumberInDifferentTowers(t *testing.T) {
	a, b, c := "sqrt(3 + cos(2pi/7))", "sqrt(3 + cos(4pi/7))", "sqrt(3 + cos(6pi/7))"
	for left, right := range map[string]string{
		// Gauss's period of the 13-gon is a root of a number that has only sqrt(13).
		"sqrt((13 + 3sqrt(13))/2)": "abs(2sin(4pi/13) + 2sin(12pi/13) + 2sin(36pi/13))",
		// The norm is 7, so the root splits, but only once sqrt(7) is known.
		"sqrt(4 + sqrt(2) + sqrt(11 + 8sqrt(2)))": "sqrt((4 + sqrt(2) + sqrt(7))/2) + sqrt((4 + sqrt(2) - sqrt(7))/2)",
		a + "+" + b + "+" + c:                     fmt.Sprintf("sqrt((%s + %s + %s)^2)", c, a, b),
		"sqrt(1 + 2i)":                            "point(sqrt((1 + sqrt(5))/2), sqrt((sqrt(5) - 1)/2))",
		"sqrt(-1 - 2i)":                           "point(sqrt((sqrt(5) - 1)/2), -sqrt((1 + sqrt(5))/2))",
	} {
		expectSame(t, left, parse(t, left), parse(t, right))
	}
}

const floatBits = 600

// tracked is a real number, with the same formula evaluated in high-precision floats.
type tracked struct {
	Number
	float *big.Float
}

func newFloat() *big.Float { return new(big.Float).SetPrec(floatBits) }

func integer(n int64) tracked { return tracked{Int(n), newFloat().SetInt64(n)} }

func (x tracked) plus(y tracked) tracked {
	return tracked{must(x.Add(y.Number)), newFloat().Add(x.float, y.float)}
}

func (x tracked) times(y tracked) tracked {
	return tracked{must(x.Mul(y.Number)), newFloat().Mul(x.float, y.float)}
}

func (x tracked) over(y tracked) tracked {
	return tracked{must(x.Div(y.Number)), newFloat().Quo(x.float, y.float)}
}

// root returns the root of the absolute value.
func (x tracked) root() tracked {
	if x.float.Sign() < 0 {
		x = x.times(integer(-1))
	}
	return tracked{must(x.Sqrt()), newFloat().Sqrt(x.float)}
}

func (x tracked) check(t *testing.T) {
	t.Helper()
	for _, bits := range []int{0, 40, 400} {
		got, im := x.Scaled(new(big.Int).Lsh(bigOne, uint(bits)))
		want := newFloat().SetMantExp(x.float, bits)
		if off, _ := want.Sub(want, newFloat().SetInt(got)).Float64(); math.Abs(off) >= 2 || im.BitLen() > 1 {
			t.Fatalf("%s at %d bits is off by %g and %d", x.brief(), bits, off, im)
		}
	}
}

// randomTower returns nested roots, each made from some of those before it.
func randomTower(random *rand.Rand, count int) []tracked {
	roots := []tracked{integer([]int64{2, 3, 5, 13, 33}[random.IntN(5)]).root()}
	for len(roots) <= count {
		square := integer(1 + random.Int64N(7)).plus(roots[len(roots)-1-random.IntN(min(len(roots), 2))])
		roots = append(roots, square.plus(roots[0].times(integer(random.Int64N(3)))).root())
	}
	return roots
}

// randomElement returns a number other than 0, or at least one that the seeds never make 0.
func randomElement(random *rand.Rand, roots []tracked) tracked {
	x := integer(1).over(integer(2 + random.Int64N(2)))
	for range 1 + random.IntN(3) {
		term := integer([]int64{-3, -2, -1, 1, 2, 3}[random.IntN(6)])
		for range 1 + random.IntN(2) {
			term = term.times(roots[random.IntN(len(roots))])
		}
		x = x.plus(term)
	}
	return x
}

func TestFieldLawsInTowers(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for round := range 60 {
		roots := randomTower(random, 1+round%4)
		if round%4 < 2 {
			roots = append(roots, randomTower(random, 1)...)
		}
		x, y, z := randomElement(random, roots), randomElement(random, roots), randomElement(random, roots)
		xy := x.times(y)
		expectSame(t, "associating", xy.times(z).Number, x.times(z.times(y)).Number)
		expectSame(t, "distributing", x.times(y.plus(z)).Number, x.times(z).plus(xy).Number)
		expectSame(t, "dividing", xy.over(y).Number, x.Number)
		point := must(Complex(x.Number, y.Number))
		for _, z := range []Number{xy.Number, point, must(point.Div(z.Number))} {
			expectSame(t, "printing", parse(t, z.String()), z)
		}
		expectSame(t, "printing for Mathematica", parse(t, point.Mathematica()), point)
		for _, data := range [][]byte{point.encode(), []byte(point.Key())} {
			var decoded Number
			if err := decoded.UnmarshalBinary(data); err != nil || !decoded.Equal(point) {
				t.Fatalf("%s is decoded as %s (%v)", point, decoded, err)
			}
		}
		xy.plus(z).check(t)
		x.over(z).check(t)
		order, err := x.Compare(y.Number)
		if err != nil || order != x.float.Cmp(y.float) || x.Equal(y.Number) != (order == 0) {
			t.Fatalf("%s and %s compare as %d (%v)", x, y, order, err)
		}
	}
}

// The root of x*y^2 looks new, until it meets the root of x and the roots in y.
func TestRootsThatAreSquaresAfterAJoin(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for round := range 60 {
		roots := randomTower(random, round%4)
		x, y := randomElement(random, roots), randomElement(random, roots)
		multiplier := integer([]int64{1, 2, 7}[random.IntN(3)])
		whole := x.times(y).times(y).times(multiplier).root()
		inParts := x.root().times(y.times(y).root()).times(multiplier.root())
		whole.check(t)
		expectSame(t, "a root of a product", whole.Number, inParts.Number)
		if difference := must(whole.Sub(inParts.Number)); !difference.IsZero() {
			t.Fatalf("%s is not 0", difference.brief())
		}
		// sqrt(a + b) + sqrt(a - b) is the root of 2a + 2 sqrt(a^2 - b^2), in quite another tower.
		if round%4 < 3 {
			a := x.times(x).plus(integer(1))
			above, below := a.plus(x), a.plus(x.times(integer(-1)))
			joined := a.plus(above.times(below).root()).times(integer(2)).root()
			expectSame(t, "a sum of roots", above.root().plus(below.root()).Number, joined.Number)
		}
	}
}

// The canonical form of such numbers needs dozens of roots, and too much work to read.
func TestLongNumbersReadBack(t *testing.T) {
	root, x := parse(t, "sqrt(3) + sqrt(11)"), one
	for level := range int64(4) {
		root = must(must(root.Add(Int(2*level + 3))).Sqrt())
		x = must(must(x.Mul(must(root.Add(Int(level + 1))))).Add(one))
		for _, y := range []Number{x, must(x.Pow(Int(3))), must(Complex(must(one.Div(x)), root))} {
			expectSame(t, "printing", parse(t, y.String()), y)
		}
	}
}

func TestNearlyEqualNestedRoots(t *testing.T) {
	x := parse(t, "sqrt(1 + sqrt(2))")
	for _, text := range []string{"sqrt(1 + sqrt(2) + 1/10^60)", "1/sqrt(sqrt(2) - 1) + (sqrt(1 + sqrt(2)) - 1)^300"} {
		y := parse(t, text)
		if order, err := x.Compare(y); x.Equal(y) || x.Key() == y.Key() || order != -1 || err != nil {
			t.Errorf("%s compares as %d (%v)", text, order, err)
		}
	}
}

func TestLimitsOfTowers(t *testing.T) {
	chain := func(depth, n int) string {
		return strings.Repeat(fmt.Sprintf("sqrt(%d + ", n), depth) + "sqrt(2)" + strings.Repeat(")", depth)
	}
	for _, text := range []string{chain(8, 1), chain(4, 1) + " + " + chain(4, 3), chain(4, 1) + " * " + chain(4, 3)} {
		x := parse(t, text)
		if !parse(t, x.String()).Equal(x) {
			t.Errorf("%s does not read back", text)
		}
	}
	for _, text := range []string{
		chain(9, 1), chain(5, 1) + " + " + chain(5, 3), chain(4, 1) + " * 2^5000", chain(150, 3),
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%.60s: got %v", text, err)
		}
	}
}

func TestDecodingRefusesFalseTowers(t *testing.T) {
	first := parse(t, "sqrt(1 + sqrt(2))").field.roots[0]
	for _, square := range []string{"4", "3 + sqrt(8)", "7 + 5sqrt(2)", "1 - sqrt(3)", "3 + i", "1 + sqrt(2)"} {
		data := Field{roots: []*root{first, {square: parse(t, square)}}}.encode(nil)
		if err := new(Field).UnmarshalBinary(data); err == nil {
			t.Errorf("the root of %s passed for new", square)
		}
	}
	x := parse(t, "point(sqrt(3 + sqrt(1 + sqrt(2))), 1/3)")
	for _, data := range [][]byte{x.encode(), []byte(x.Key())} {
		for length := 1; length < len(data); length++ {
			if err := new(Number).UnmarshalBinary(data[:length]); err == nil {
				t.Errorf("%d of %d bytes passed for a number", length, len(data))
			}
		}
	}
}

func TestParserRemembersRoots(t *testing.T) {
	var p Parser
	for _, text := range []string{"Sqrt[1 + Sqrt[2]]", "2*Sqrt[1 + Sqrt[2]] + Sqrt[2]", "Sqrt[(1 + Sqrt[2])*3]^2"} {
		expectSame(t, text, must(p.Parse(text)), parse(t, text))
	}
	for _, text := range []string{"Sqrt[2", "Sqrt(2]", "Sqrt[2)"} {
		if _, err := p.Parse(text); err == nil {
			t.Errorf("%s was read", text)
		}
	}
}

func Example() {
	x, _ := Parse("sqrt(1 + sqrt(2))")
	y, _ := Parse("Sqrt[Sqrt[2] - 1]")
	product, _ := x.Mul(y)
	sum, _ := x.Add(y)
	fmt.Println(product, sum)
	// Output: 1 sqrt(2 + 2*sqrt(2))
}
