package geom

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/runtime/exact"
)

var background = context.Background()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func number(text string) exact.Number { return must(exact.Parse(text)) }

func setOf(texts ...string) *Set {
	points := make([]exact.Number, len(texts))
	for i, text := range texts {
		points[i] = number(text)
	}
	return NewSet(points...)
}

func pointsOf(s *Set) []exact.Number {
	points := make([]exact.Number, s.Len())
	for i := range points {
		points[i] = s.At(i)
	}
	return points
}

func turn(text string) Isometry { return must(Rotation(number(text), exact.Number{})) }

func twoHexagons() *Set {
	return must(setOf("0", "1/3", "i(sqrt(3) + sqrt(11))/6").Closure(background, turn("zeta(6)")))
}

func g2167() *Set {
	sum := must(twoHexagons().Power(background, 8))
	return sum.Subset(must(sum.Within(background, exact.Int(2), exact.Number{})))
}

// Random walks take these unit steps, and some that just miss being units.
var walks = [][]string{
	{"1", "zeta(6)", "(5 + sqrt(-11))/6", "(7 + sqrt(-15))/8"},
	{"1", "zeta(7)", "zeta(21)", "zeta(7)^3"},
	{"1", "i", "(3 + 4i)/5", "1 + 1/10^12"},
	{"1", "zeta(8)", "1 + (sqrt(2) - 1)^40"},
	{"zeta(6)", "((5 + sqrt(-11))/6)^45", "1 - 1/10^30"},
}

// The starts are far away, on the torus's seam, at the edge of int64, or sums of huge terms that cancel.
var starts = []string{
	"0", "10^9 + 10^9 i", "-10^40/7", "(1 + i)*2^63/2654435761", "(1 + i)*3474701544",
	"2^62 - 3", "-2^61 + 2", "2^58 i",
	"(sqrt(3) - 2)^30", "(sqrt(3) - 2)^200", "10^400",
}

func randomSet(random *rand.Rand, start string, steps []string, size int) *Set {
	points := []exact.Number{number(start)}
	for range size {
		step := number(steps[random.IntN(len(steps))])
		if random.IntN(2) == 0 {
			step = step.Neg()
		}
		points = append(points, must(points[random.IntN(len(points))].Add(step)))
	}
	return NewSet(points...)
}

func sortedPairs(pairs [][2]int32) [][2]int32 {
	for i, pair := range pairs {
		pairs[i] = [2]int32{min(pair[0], pair[1]), max(pair[0], pair[1])}
	}
	slices.SortFunc(pairs, func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
	return pairs
}

func TestUnitPairsAgainstAllPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	kinds := map[bool]int{}
	for _, steps := range walks {
		for _, start := range starts {
			s := randomSet(random, start, steps, 70)
			kinds[s.packed == nil]++
			points := pointsOf(s)
			var want [][2]int32
			for i, p := range points {
				for j := i + 1; j < len(points); j++ {
					if must(hasUnitLength(must(p.Sub(points[j])))) {
						want = append(want, [2]int32{int32(i), int32(j)})
					}
				}
			}
			if got := sortedPairs(must(s.UnitPairs(background))); !slices.Equal(got, want) || len(want) < 10 {
				t.Errorf("from %s by %v: %d pairs, want %d", start, steps, len(got), len(want))
			}
		}
	}
	if kinds[false] < 10 || kinds[true] < 10 {
		t.Errorf("both representations must be tried: %v", kinds)
	}
}

func TestEdgesSurviveAnyMotion(t *testing.T) {
	s := g2167()
	want := sortedPairs(must(s.UnitPairs(background)))
	if s.Len() != 2167 || len(want) != 16512 {
		t.Fatalf("%d points and %d pairs", s.Len(), len(want))
	}
	for _, start := range []string{starts[1], starts[2], starts[3], starts[8]} {
		moved := must(s.Map(background, must(NewIsometry(number("(3 + 4i)/5"), number(start), true))))
		if got := sortedPairs(must(moved.UnitPairs(background))); !slices.Equal(got, want) {
			t.Errorf("at %s there are %d pairs", start, len(got))
		}
	}
}

// Every operation is held against the same done point by point.
func TestOperationsAgainstNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 110 {
		steps, start := walks[round%len(walks)], starts[round%len(starts)]
		s, other := randomSet(random, start, steps, 9), randomSet(random,
			starts[random.IntN(8)], walks[random.IntN(2)*round%len(walks)], 5)
		check := func(operation string, got *Set, want []exact.Number) {
			var distinct looseBuilder
			for _, p := range want {
				if i, ok := got.Find(p); !ok || i != int(distinct.insert(p)) || !got.At(i).Equal(p) {
					t.Fatalf("%s from %s by %v: %s is at %d", operation, start, steps, p, i)
				}
			}
			if got.Len() != len(distinct.points) {
				t.Fatalf("%s from %s by %v: %d points, want %d", operation, start,
					steps, got.Len(), len(distinct.points))
			}
		}
		m := must(NewIsometry(number(steps[1]), other.At(1), round%2 == 0))
		radius := exact.Int(int64(round % 3))
		var sums, images, near []exact.Number
		for _, p := range pointsOf(s) {
			for _, q := range pointsOf(other) {
				sums = append(sums, must(p.Add(q)))
			}
			images = append(images, must(m.Apply(p)))
			if must(must(must(p.Sub(s.At(0))).AbsSquared()).Compare(must(radius.Mul(radius)))) <= 0 {
				near = append(near, p)
			}
		}
		sum, mapped := must(s.Sum(background, other)), must(s.Map(background, m))
		check("sum", sum, sums)
		check("power", must(other.Power(background, 3)),
			pointsOf(must(must(other.Sum(background, other)).Sum(background, other))))
		check("map", mapped, images)
		check("map back", must(mapped.Map(background, must(m.Inverse()))), pointsOf(s))
		check("within", s.Subset(must(s.Within(background, radius, s.At(0)))), near)
		union := must(s.Union(background, other, s))
		check("union", union, slices.Concat(pointsOf(s), pointsOf(other)))
		check("locate", union.Subset(must(union.Locate(background, other))), pointsOf(other))
		check("encoding", must(UnmarshalSet(must(sum.MarshalBinary()))), sums)
		if _, found := s.Find(must(s.At(0).Add(number("1/1009")))); found {
			t.Fatal("an absent point was found")
		}
	}
}

func TestSumsPassInt64(t *testing.T) {
	s := setOf("0", "2^62 - 1", "1 - 2^62")
	if power := must(s.Power(background, 4)); power.Len() != 9 ||
		must(power.Locate(background, setOf("4 - 2^64")))[0] < 0 {
		t.Errorf("the sum is %v", pointsOf(power))
	}
}

func TestCutWithCancellation(t *testing.T) {
	s := setOf("1 + (sqrt(2) - 1)^44", "1 - (sqrt(2) - 1)^44", "1", "zeta(8)")
	if got := must(s.Within(background, one, exact.Number{})); s.packed == nil || !slices.Equal(got, []int32{1, 2, 3}) {
		t.Errorf("within 1 are %v", got)
	}
	if got := must(s.Circle(background, one, exact.Number{})); !slices.Equal(got, []int32{2, 3}) {
		t.Errorf("at 1 are %v", got)
	}
}

func TestEqualSetsEncodeAlike(t *testing.T) {
	s := twoHexagons()
	wide := must(s.Union(background, setOf("zeta(7)/5")))
	if back := wide.Subset(must(wide.Locate(background, s))); !bytes.Equal(must(back.MarshalBinary()),
		must(s.MarshalBinary())) || back.FieldName() != s.FieldName() {
		t.Errorf("a set taken from %s differs from the original", wide.FieldName())
	}
}

func TestHugeSumsAreRefused(t *testing.T) {
	s := g2167()
	turned := must(s.Map(background, turn("(7 + sqrt(-15))/8")))
	_, sumErr := must(s.Sum(background, must(twoHexagons().Power(background, 5)))).Sum(background, turned)
	_, powerErr := twoHexagons().Power(background, 1000)
	_, lineErr := setOf("0", "1").Power(background, 1<<30)
	for i, err := range []error{sumErr, powerErr, lineErr} {
		if want := []string{"about", "roughly", "at least"}[i]; err == nil ||
			!strings.Contains(err.Error(), "too large for memory: "+want) {
			t.Errorf("case %d: %v", i, err)
		}
	}
	// Here the pairs are many but the points few, which the estimate must see.
	p := s.packed
	ways := func(i, j int) (int, error) { return p.ways(p, i, j), nil }
	if _, err := admitSum(p.len(), p.len(), 5000, ways); err != nil {
		t.Error(err)
	}
}

func TestGroups(t *testing.T) {
	center := number("2 + i")
	mirror := must(Reflection(center, number("3 + 2i")))
	if group := must(Group(background, must(Rotation(number("zeta(7)"), center)), mirror)); len(group) != 14 {
		t.Errorf("the heptagon has %d symmetries", len(group))
	}
	glide := must(NewIsometry(one, one, true))
	for _, generators := range [][]Isometry{
		{turn("(3 + 4i)/5")}, {Translation(one)}, {glide}, {turn("zeta(60)"), mirror},
		{mirror, must(Reflection(center, number("sqrt(2)")))},
	} {
		if _, err := Group(background, generators...); err == nil || !strings.Contains(err.Error(), "infinite") {
			t.Errorf("%v: %v", generators, err)
		}
	}
	// 1 and -1 share an orbit although the point between them is absent.
	if got := fmt.Sprint(must(setOf("1", "0", "-1", "2").Orbits(background, turn("i")))); got != "[[0 2] [1] [3]]" {
		t.Errorf("the orbits are %s", got)
	}
}

func TestSymmetries(t *testing.T) {
	away := must(NewIsometry(number("(3 + 4i)/5"), number("7/2 - i"), false))
	for want, s := range map[int]*Set{
		1: setOf("0", "1", "3 + i"), 2: setOf("0", "1", "3"), 4: setOf("0", "1"), 12: g2167(),
		7: must(setOf("1", "2 zeta(21)").Closure(background, turn("zeta(7)"))),
	} {
		s = must(s.Map(background, away))
		symmetries := must(s.Symmetries(background))
		if len(symmetries) != want || !symmetries[0].Equal(Isometry{}) {
			t.Errorf("%d symmetries, want %d", len(symmetries), want)
		}
		for _, m := range symmetries {
			if slices.Contains(must(s.Images(background, m)), -1) {
				t.Errorf("the %s is no symmetry", m)
			}
		}
	}
}

func TestNearSymmetriesAgainstAllCandidates(t *testing.T) {
	s := must(twoHexagons().Power(background, 3))
	var kept []int32
	for i := range int32(s.Len()) {
		if i%5 != 0 {
			kept = append(kept, i)
		}
	}
	s = s.Subset(kept)
	want := must(s.symmetriesAbout(background, exact.Number{}, 0.5, s.Len()))
	got := must(s.NearSymmetries(background, exact.Number{}, 0.5))
	if len(got) < 12 || fmt.Sprint(got) != fmt.Sprint(want) || got[1].Kept < got[len(got)-1].Kept {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	cancel()
	for _, s := range []*Set{twoHexagons(), setOf("0", "1", "10^30")} {
		_, pairsErr := s.UnitPairs(ctx)
		_, sumErr := s.Sum(ctx, s)
		_, unionErr := s.Union(ctx, setOf("sqrt(7)"))
		_, mapErr := s.Map(ctx, turn("i"))
		_, locateErr := s.Locate(ctx, s)
		_, withinErr := s.Within(ctx, one, exact.Number{})
		for i, err := range []error{pairsErr, sumErr, unionErr, mapErr, locateErr, withinErr} {
			if !errors.Is(err, context.Canceled) {
				t.Errorf("operation %d gave %v", i, err)
			}
		}
	}
}

func FuzzUnmarshalSet(f *testing.F) {
	f.Add(must(twoHexagons().MarshalBinary()))
	f.Add(must(setOf("zeta(9)", "10^30").MarshalBinary()))
	f.Fuzz(func(t *testing.T, data []byte) {
		if s, err := UnmarshalSet(data); err == nil && s.Len() > 0 {
			if i, _ := s.Find(s.At(s.Len() - 1)); i != s.Len()-1 {
				t.Errorf("the last of %d points is at %d", s.Len(), i)
			}
		}
	})
}
