package geom

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spindle-udg/spindle/runtime/exact"
)

func squaredDistance(p, q exact.Number) exact.Number { return must(must(p.Sub(q)).AbsSquared()) }

func TestMeetingPointsAgainstAllPairs(t *testing.T) {
	hexagon := setOf("0", "1", "zeta(6)", "zeta(3)", "-1", "-zeta(6)", "-zeta(3)")
	for name, s := range map[string]*Set{
		"spindle": must(hexagon.Union(background, must(hexagon.Map(background, turn("(5 + sqrt(-11))/6"))))),
		"nested":  setOf("1", "i", "point(sqrt(sqrt(2) - 1), sqrt(2 - sqrt(2)))", "-1", "sqrt(2)"),
		"close":   setOf("0", "2", "2 + (sqrt(2) - 1)^24", "1 + i", "1 + i + (sqrt(2) - 1)^24", "1 - i"),
		"far":     setOf("10^30", "10^30 + 2", "10^30 + 1 + i", "10^30 + 1 - i", "0"),
	} {
		points, neighbors := pointsOf(s), map[string]int32{}
		for i, p := range points {
			for _, q := range points[:i] {
				for _, z := range must(Meet(p, q, one, one)) {
					if !squaredDistance(z, p).Equal(one) || !squaredDistance(z, q).Equal(one) {
						t.Fatalf("%s is not at distance 1 from %s and %s", z, p, q)
					}
					if slices.ContainsFunc(points, z.Equal) || neighbors[z.Key()] > 0 {
						continue
					}
					for _, other := range points {
						if squaredDistance(z, other).Equal(one) {
							neighbors[z.Key()]++
						}
					}
				}
			}
		}
		for degree := 2; degree <= 4; degree++ {
			maps.DeleteFunc(neighbors, func(_ string, count int32) bool { return int(count) < degree })
			found, counts, err := s.MeetingPoints(background, degree)
			got := map[string]int32{}
			for i, count := range counts {
				got[found.At(i).Key()] = count
			}
			if err != nil || !maps.Equal(got, neighbors) || degree == 2 && len(got) == 0 {
				t.Errorf("%s at degree %d: %d points, want %d (%v)", name, degree, len(got), len(neighbors), err)
			}
		}
	}
}

// The steps lie in one field, but each is written with roots of its own.
func TestSetsAcrossTowers(t *testing.T) {
	a := number("point(sqrt(sqrt(2) - 1), sqrt(2 - sqrt(2)))")
	steps := []exact.Number{one, a, number(must(a.Mul(a)).String()), number(must(a.Mul(number("zeta(6)"))).String())}
	random := rand.New(rand.NewPCG(5, 5))
	points := []exact.Number{{}}
	for len(points) < 30 {
		p := must(points[random.IntN(len(points))].Add(steps[random.IntN(len(steps))]))
		if p = number(p.String()); !slices.ContainsFunc(points, p.Equal) {
			points = append(points, p)
		}
	}
	var want [][2]int32
	for i, p := range points {
		for j, q := range points[:i] {
			if squaredDistance(p, q).Equal(one) {
				want = append(want, [2]int32{int32(j), int32(i)})
			}
		}
	}
	united := must(NewSet(points[:20]...).Union(background, NewSet(points[10:]...)))
	if united.packed == nil {
		t.Error("the union is not packed")
	}
	moved := must(must(united.Map(background, turn(a.String()))).Map(background, turn(a.Conj().Mathematica())))
	for name, s := range map[string]*Set{
		"united": united, "moved": moved, "loose": {loose: points},
		"decoded":       must(UnmarshalSet(must(united.MarshalBinary()))),
		"decoded loose": must(UnmarshalSet(must((&Set{loose: points}).MarshalBinary()))),
	} {
		got := sortedPairs(must(s.UnitPairs(background)))
		if !slices.Equal(got, sortedPairs(want)) || s.Len() != len(points) {
			t.Errorf("%s: %d points and %d edges, want %d edges", name, s.Len(), len(got), len(want))
		}
		for i, p := range points {
			if place, _ := s.Find(p); place != i {
				t.Fatalf("%s: point %d is found at %d", name, i, place)
			}
		}
	}
}

func ExampleMeet() {
	one := exact.Int(1)
	root, _ := exact.Parse("sqrt(2) - 1")
	points, _ := Meet(exact.Number{}, root, one, one)
	fmt.Println(points[0].Re(), points[0].Im())
	// Output: (-1 + sqrt(2))/2 sqrt(1 + 2*sqrt(2))/2
}
