package geom

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Sites lie on the rim of the ring, where one other rounding would change the answer.
func TestMatchAgreesWithPortableCode(t *testing.T) {
	if !hasVectors {
		t.Skip("this build has only the portable code")
	}
	random := rand.New(rand.NewPCG(1, 2))
	found := 0
	for sizeA := 1; sizeA <= maxLeaf; sizeA++ {
		for sizeB := 1; sizeB <= maxLeaf; sizeB++ {
			var a, b leaf
			for range sizeA {
				a.xs, a.ys = append(a.xs, random.NormFloat64()*unitLength), append(a.ys,
					random.NormFloat64()*unitLength)
			}
			a.xs[0], a.ys[0] = unitLength, 0 // a unit from the zeros that fill unused lanes
			for range sizeB {
				i, radius := random.IntN(sizeA), float64(unitLength+tolerance*(random.IntN(3)-1))
				sin, cos := math.Sincos(random.Float64() * 2 * math.Pi)
				b.xs, b.ys = append(b.xs, a.xs[i]+radius*cos), append(b.ys, a.ys[i]+radius*sin)
			}
			var got, want matches
			rows := want.matchPortably(&a, &b)
			if got.match(&a, &b) != rows || got != want {
				t.Fatalf("%d by %d sites: got %x, want %x", sizeA, sizeB, got, want)
			}
			if rows != 0 {
				found++
			}
		}
	}
	if found < maxLeaf*maxLeaf/2 {
		t.Errorf("only %d pairs of leaves had a match", found)
	}
}
