package geom

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/spindle-udg/spindle/runtime/exact"
)

// Symmetries returns the isometries that map s onto itself: the identity, the
// other rotations, and then the reflections. A set of fewer than two points has
// infinitely many, and only the identity is returned.
func (s *Set) Symmetries(ctx context.Context) ([]Isometry, error) {
	center, err := s.Centroid(ctx)
	if err != nil {
		return nil, err
	}
	// A symmetry fixes the centroid, and must move any one point within its circle.
	// A few more points only weed out candidates cheaply.
	found, err := s.symmetriesAbout(ctx, center, 1, 3)
	symmetries := make([]Isometry, len(found))
	for i := range found {
		symmetries[i] = found[i].Isometry
	}
	return symmetries, err
}

// NearSymmetry is an isometry, and how many points of a set it maps into the set.
type NearSymmetry struct {
	Isometry
	Kept int
}

// NearSymmetries returns the isometries that fix center and map at least the given
// share of the points into s, the best first and the identity before all.
// Counts are exact. Candidates come from a fixed sample of the points, which
// misses a given one with odds below one in a million.
func (s *Set) NearSymmetries(ctx context.Context, center exact.Number, share float64) ([]NearSymmetry, error) {
	if valid := share >= 0.1 && share <= 1; !valid {
		return nil, errors.New("the share of a near-symmetry must be from 0.1 to 1")
	}
	return s.symmetriesAbout(ctx, center, share, int(36/share))
}

func (s *Set) symmetriesAbout(
	ctx context.Context, center exact.Number, share float64, samples int,
) ([]NearSymmetry, error) {
	centered, err := s.Map(ctx, Translation(center.Neg()))
	if err != nil {
		return nil, err
	}
	candidates, err := centered.candidates(ctx, share, samples)
	if err != nil {
		return nil, err
	}
	found := []NearSymmetry{{Kept: s.Len()}}
	for _, linear := range candidates {
		images, err := centered.Images(ctx, linear)
		if err != nil {
			return nil, err
		}
		kept := len(slices.DeleteFunc(images, func(image int32) bool { return image < 0 }))
		if float64(kept)/float64(s.Len()) < share {
			continue
		}
		m, err := fixing(center, linear.factor, linear.mirror)
		if err != nil {
			return nil, err
		}
		found = append(found, NearSymmetry{m, kept})
	}
	slices.SortStableFunc(found[1:], func(a, b NearSymmetry) int {
		return cmp.Or(cmp.Compare(b.Kept, a.Kept), cmp.Compare(a.rank(), b.rank()))
	})
	return found, nil
}

// rank grows with the angle of m's factor, and puts reflections last.
func (m Isometry) rank() float64 {
	x, y := m.factor.Float()
	rank := 1 - x
	if y < 0 {
		rank = 3 + x
	}
	if m.mirror {
		rank += 5
	}
	return rank
}

// candidates lets sample points vote for each linear isometry, other than the
// identity, that maps them into s. It returns those with enough votes.
func (s *Set) candidates(ctx context.Context, share float64, samples int) ([]Isometry, error) {
	var all []Isometry
	votes := map[isometryKey]int{}
	voters := 0
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(s.Len()) {
		p := s.At(i)
		if p.IsZero() {
			continue
		}
		motions, err := s.motionsOf(ctx, p)
		if err != nil {
			return nil, err
		}
		for _, m := range motions {
			key := m.key()
			if votes[key]++; votes[key] == 1 {
				all = append(all, m)
			}
		}
		if voters++; voters == samples {
			break
		}
	}
	needed := int(share * float64(voters) / 4)
	if share == 1 {
		needed = voters
	}
	return slices.DeleteFunc(all, func(m Isometry) bool { return votes[m.key()] < needed || m.Equal(Isometry{}) }), nil
}

// motionsOf returns the linear isometries that map p, which is not 0, into s.
func (s *Set) motionsOf(ctx context.Context, p exact.Number) ([]Isometry, error) {
	var c calculation
	square, inverse := c.keep(p.AbsSquared()), c.keep(one.Div(p))
	if c.err != nil {
		return nil, c.err
	}
	circle, err := s.selectBySquare(ctx, square, func(sign int) bool { return sign == 0 })
	if err != nil {
		return nil, err
	}
	var motions []Isometry
	mirrored := inverse.Conj()
	err = s.Subset(circle).each(ctx, func(_ int, q exact.Number) error {
		motions = append(motions, Isometry{factor: c.mul(q, inverse)},
			Isometry{factor: c.mul(q, mirrored), mirror: true})
		return c.err
	})
	return motions, err
}
