package lattice_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/lattice"
)

var (
	ctx    = context.Background()
	origin exact.Number
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func number(text string) exact.Number { return must(exact.Parse(text)) }

func field(name string) *geom.Set { return must(lattice.ParseField(name)) }

func sameSet(a, b *geom.Set) bool {
	return a.Len() == b.Len() && !slices.Contains(must(a.Locate(ctx, b)), -1)
}

func Example() {
	steps, _ := lattice.UnitVectors(ctx, field("Q(zeta(21))"), number("1 - zeta(7)"))
	l, _ := lattice.Span(ctx, steps)
	ball, _ := l.Ball(ctx, big.NewRat(4, 1), exact.Number{}, exact.Number{})
	fmt.Println(steps.Len(), "unit vectors span a", l)
	fmt.Println(ball.Len(), "points have a size of at most 4")
	// Output:
	// 126 unit vectors span a lattice of rank 12 in Q(zeta(21))
	// 127 points have a size of at most 4
}

// box lists start plus the combinations of the basis with coefficients up to reach.
func box(start exact.Number, basis []exact.Number, reach int64) *geom.Set {
	points := geom.NewSet(start)
	for _, b := range basis {
		var multiples []exact.Number
		for c := -reach; c <= reach; c++ {
			multiples = append(multiples, must(b.Mul(exact.Int(c))))
		}
		points = must(points.Sum(ctx, geom.NewSet(multiples...)))
	}
	return points
}

func TestSizeIsTheSumOverEmbeddings(t *testing.T) {
	for _, text := range []string{"zeta(9) + 2/3", "zeta(16) - sqrt(5)*zeta(8)", "zeta(21)^2 + zeta(7)/2 - 1"} {
		x := number(text)
		var total exact.Number
		for _, g := range must(x.Field().Automorphisms()) {
			total = must(total.Add(must(must(g.Apply(x)).AbsSquared())))
		}
		size := exact.FromRat(must(must(lattice.Span(ctx, geom.NewSet(x))).Size(x)))
		if !must(size.Add(size)).Equal(total) {
			t.Errorf("%s has size %s, but its images add up to %s", text, size, total)
		}
	}
}

func TestBallAgainstBox(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"1, zeta(5), zeta(5)^2", "1, zeta(6), (5 + sqrt(-11))/6", "1, sqrt(-2)", "zeta(7)"} {
		given := field(name)
		var basis, skewed []exact.Number
		var last exact.Number
		for i := range given.Len() {
			last = must(given.At(i).Add(must(last.Mul(exact.Int(random.Int64N(1e9))))))
			basis, skewed = append(basis, given.At(i)), append(skewed, last)
		}
		l := must(lattice.Span(ctx, geom.NewSet(append(skewed, must(last.Add(last)))...)))
		for trial := range 4 {
			coset := must(basis[0].Mul(exact.Fraction(random.Int64N(5), 4)))
			center := must(number("zeta(8)").Mul(exact.Fraction(int64(trial), 3)))
			candidates := box(coset, basis, 4)
			size := func(i int) *big.Rat { return must(l.Size(must(candidates.At(i).Sub(center)))) }
			bound := size(placeOf(candidates.Find(must(coset.Sub(basis[0]))))) // so that a point lies on the boundary
			var inside []int32
			for i := range candidates.Len() {
				if size(i).Cmp(bound) <= 0 {
					inside = append(inside, int32(i))
				}
			}
			if ball := must(l.Ball(ctx, bound, center, coset)); !sameSet(ball, candidates.Subset(inside)) {
				t.Errorf("%s about %s: the ball has %d points, the box %d", name, center, ball.Len(), len(inside))
			}
		}
	}
}

func placeOf(place int, found bool) int {
	if !found {
		panic("the point is missing")
	}
	return place
}

func TestUnitVectorsAgainstAllShortIntegers(t *testing.T) {
	for name, denominators := range map[string][]string{
		"Q":                      {"1", "65", "50", "3", "2 + I"},
		"Q(sqrt(-15))":           {"4", "8", "30"},
		"Q(sqrt(-23))":           {"2", "12"}, // with ideals that no number generates
		"Q(sqrt(3), sqrt(11))":   {"2"},
		"Q(sqrt(-3), sqrt(-11))": {"3", "6"},
		"Q(zeta(7))":             {"2"},
		"Q(zeta(8))":             {"3", "6", "1 + sqrt(-2)"},
		"Q(sqrt(-2))":            {"9"},
	} {
		integers := must(lattice.Integers(ctx, field(name)))
		for _, text := range denominators {
			d := number(text)
			short := must(integers.Ball(ctx, must(integers.Size(d)), origin, origin))
			scaled := must(short.Scale(ctx, must(exact.Int(1).Div(d)), origin))
			want := scaled.Subset(must(scaled.Circle(ctx, exact.Int(1), origin)))
			if got := must(lattice.UnitVectors(ctx, field(name), d)); !sameSet(got, want) {
				t.Errorf("%s over %s: %d unit vectors, want %d", name, text, got.Len(), want.Len())
			}
		}
	}
}

func TestUnitVectorCounts(t *testing.T) {
	// 65^2 is a sum of two squares in 36 ways. In Q(zeta(21)), 7 is the sixth power of a prime and its conjugate.
	for _, c := range []struct {
		field       string
		denominator int64
		count       int
	}{{"Q", 65, 36}, {"Q(zeta(21))", 1, 42}, {"Q(zeta(21))", 7, 13 * 42}} {
		if got := must(lattice.UnitVectors(ctx, field(c.field), exact.Int(c.denominator))).Len(); got != c.count {
			t.Errorf("%v: got %d", c, got)
		}
	}
	for _, text := range []string{"0", "1/2", "sqrt(2)", "2^61 - 1"} {
		if _, err := lattice.UnitVectors(ctx, field("Q"), number(text)); err == nil {
			t.Errorf("the denominator %s was taken", text)
		}
	}
}

func TestFamiliesAreWhole(t *testing.T) {
	name := field("Q(sqrt(-3), sqrt(-11))")
	families := must(lattice.Families(ctx, name, 200))
	if len(families) < 4 {
		t.Fatalf("only %d families", len(families))
	}
	for _, family := range families {
		if !sameSet(family.Vectors, must(lattice.UnitVectors(ctx, name, family.Denominator))) {
			t.Errorf("the family of %s differs", family.Denominator)
		}
	}
}

// Every assignment of colors to a basis is tried, and colorings that differ by renaming count once.
func TestLinearColoringsAgainstAllMaps(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	basis := []exact.Number{number("1"), number("zeta(5)"), number("zeta(5)^2"), number("zeta(5)^3")}
	points := box(origin, basis, 1)
	coordinates := make([][4]int, points.Len())
	for code := range points.Len() {
		var digits [4]int
		var p exact.Number
		for i, rest := 0, code; i < 4; i, rest = i+1, rest/3 {
			digits[i] = rest%3 - 1
			p = must(p.Add(must(basis[i].Mul(exact.Int(int64(digits[i]))))))
		}
		coordinates[placeOf(points.Find(p))] = digits
	}
	for trial := range 24 {
		prime, colors := []int{2, 3, 2, 5}[trial%4], []int{2, 3, 4, 5}[trial%4]
		steps := must(points.Locate(ctx, geom.NewSet(basis...)))
		for range trial / 4 {
			steps = append(steps, random.Int32N(int32(points.Len())))
		}
		want := map[string]bool{}
		for code := range colors * colors * colors * colors {
			coloring := make([]int32, points.Len())
			for v, digits := range coordinates {
				low, high := 0, 0
				for i, rest := 0, code; i < 4; i, rest = i+1, rest/colors {
					low, high = low+(digits[i]+prime)*(rest%colors%prime), high+(digits[i]+prime)*(rest%colors/prime)
				}
				coloring[v] = int32(low%prime + high%prime*prime)
			}
			if !slices.ContainsFunc(steps, func(v int32) bool { return coloring[v] == 0 }) {
				want[partition(coloring)] = true
			}
		}
		got := must(lattice.LinearColorings(ctx, points, points.Subset(steps), colors, 0))
		total := len(want)
		for _, coloring := range got {
			delete(want, partition(coloring))
		}
		if len(got) != total || len(want) > 0 {
			t.Errorf("trial %d: %d colorings, want %d, of which %d are missing", trial, len(got), total, len(want))
		}
	}
}

func partition(coloring []int32) string {
	first := make([]int, len(coloring))
	for v, color := range coloring {
		first[v] = slices.Index(coloring, color)
	}
	return fmt.Sprint(first)
}

func TestQuotientsKeepEdges(t *testing.T) {
	steps := must(lattice.UnitVectors(ctx, field("Q(sqrt(-3), sqrt(-11))"), exact.Int(3)))
	points := must(steps.Sum(ctx, steps))
	g := must(graph.FromPoints(ctx, points))
	// 2 has two real primes with 4 residues. 7 has one pair with 49 each. Denominators of 3 send 1 to 0.
	for prime, orders := range map[int][]int{2: {4, 4}, 3: nil, 7: {2401}, 11: {121}} {
		var got []int
		for _, q := range must(lattice.Quotients(ctx, points, must(g.UnitVectors(ctx)), prime, 10000)) {
			got = append(got, q.Graph.Order())
			for _, edge := range g.Edges() {
				if !slices.Contains(q.Graph.Neighbors(int(q.Image[edge[0]])), q.Image[edge[1]]) {
					t.Fatalf("modulo %d, the edge %v maps to no edge", prime, edge)
				}
			}
		}
		if !slices.Equal(got, orders) {
			t.Errorf("modulo %d: quotients of %v vertices, want %v", prime, got, orders)
		}
	}
}

func TestCancel(t *testing.T) {
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	_, err := lattice.UnitVectors(cancelled, field("Q(zeta(21))"), exact.Int(49))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
