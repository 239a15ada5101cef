package geom

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spindle-udg/spindle/runtime/exact"
)

// Meet returns the points at one radius from p and at another from q: none, one, or
// two. Of two, the first lies to the left of the line from p to q.
func Meet(p, q, fromP, fromQ exact.Number) ([]exact.Number, error) {
	for _, radius := range []exact.Number{fromP, fromQ} {
		if sign, err := radius.Sign(); err != nil || sign <= 0 {
			return nil, errors.New("a radius must be real and positive")
		}
	}
	if p.Equal(q) {
		if fromP.Equal(fromQ) {
			return nil, errors.New("the two circles are the same, so they meet everywhere")
		}
		return nil, nil
	}
	var c calculation
	step := c.add(q, p.Neg())
	points := c.meetingFactors(c.keep(step.AbsSquared()), c.mul(fromP, fromP), c.mul(fromQ, fromQ))
	for i, factor := range points {
		points[i] = c.add(p, c.mul(step, factor))
	}
	if c.err != nil {
		return nil, c.err
	}
	return points, nil
}

// meetingFactors returns the numbers z for which p + z(q - p) is a third corner of a triangle,
// given the squares of its sides: the base from p to q, then the sides at p and at q.
func (c *calculation) meetingFactors(base, atP, atQ exact.Number) []exact.Number {
	twice, along := c.add(base, base), c.add(c.add(base, atP), atQ.Neg())
	discriminant := c.add(c.mul(along, along), c.mul(twice, c.add(atP, atP)).Neg())
	sign, err := discriminant.Sign()
	if c.err = cmp.Or(c.err, err); c.err != nil || sign > 0 {
		return nil
	}
	left := c.keep(c.add(along, c.keep(discriminant.Sqrt())).Div(twice))
	if sign == 0 {
		return []exact.Number{left}
	}
	return []exact.Number{left, left.Conj()}
}

// SpindleTurn returns the rotation about u, counterclockwise, that moves v by exactly the step.
func SpindleTurn(u, v, step exact.Number) (Isometry, error) {
	var c calculation
	square := c.keep(c.keep(c.add(v, u.Neg()).AbsSquared()).Div(c.mul(step, step)))
	order, err := square.Compare(exact.Fraction(1, 4))
	if err = cmp.Or(c.err, err); err != nil {
		return Isometry{}, err
	}
	if order < 0 {
		return Isometry{},
			fmt.Errorf("the points are less than %.60s apart: no turn about one moves the other by %.60s",
				c.mul(step, exact.Fraction(1, 2)), step)
	}
	angle, err := Theta(square)
	if err != nil {
		return Isometry{}, err
	}
	return Rotation(angle, u)
}

// maxMeetingCircles bounds MeetingPoints, which looks at every pair of circles.
const maxMeetingCircles = 20_000

// MeetingPoints returns the absent points at distance 1 from at least degree points of s,
// which must be 2 or more, and for each the number of those. Radii, if given, replace the distance 1.
// They must be positive and differ.
//
// On each circle about each point, floats give a short arc for each crossing with a later
// point's circle. Only where enough arcs overlap are the crossings computed exactly, and counted.
func (s *Set) MeetingPoints(ctx context.Context, degree int, radii ...exact.Number) (*Set, []int32, error) {
	if len(radii) == 0 {
		radii = []exact.Number{one}
	}
	if degree < 2 {
		return nil, nil, errors.New("it takes at least 2 circles to meet in a point")
	}
	circles := s.Len() * len(radii)
	if circles > maxMeetingCircles {
		return nil, nil, fmt.Errorf("%d circles are too many to meet: the limit is %d", circles, maxMeetingCircles)
	}
	m := meetings{Set: s, factors: map[triangle][]exact.Number{}}
	for _, radius := range radii {
		length, _ := radius.Float()
		m.squares, m.radii = append(m.squares, m.mul(radius, radius)), append(m.radii, length)
	}
	var found looseBuilder
	var counts []int32
	for circle := range circles {
		center, own := circle/len(radii), circle%len(radii)
		var onCircle looseBuilder
		var others []int32
		for _, a := range crowded(m.arcs(center, own), degree-1) {
			point, ok := m.crossing(center, own, a)
			if err := cmp.Or(m.err, ctx.Err()); err != nil {
				return nil, nil, err
			}
			if ok {
				place := onCircle.insert(point)
				others = append(others, make([]int32, len(onCircle.points)-len(others))...)
				others[place]++
			}
		}
		for i, point := range onCircle.points {
			if int(others[i])+1 < degree {
				continue
			}
			if _, present := s.Find(point); present {
				continue
			}
			// The first circle through a point sees all the others.
			if place := found.insert(point); int(place) == len(counts) {
				counts = append(counts, others[i]+1)
			}
		}
		if err := cmp.Or(found.checkSize(), ctx.Err()); err != nil {
			return nil, nil, err
		}
	}
	return found.set(), counts, nil
}

// arc holds the angle at which the circle about another point may cross a circle.
type arc struct {
	from, to    float64 // from lies in [0, 2 pi]
	other, side int     // side 0 is to the left of the line to the other point, and 1 to the right
	radius      int     // which of the other point's circles
}

// arcs returns the arcs on one circle, for all later points. If the step between two points is
// off by e, its direction is off by less than 4e over its length. If the cosine of the angle
// between it and a crossing is off by d, that angle is off by less than 3 sqrt(d).
func (m *meetings) arcs(center, own int) (arcs []arc) {
	x, y := m.Position(center)
	r := m.radii[own]
	slack := (math.Abs(x) + math.Abs(y) + 4*slices.Max(m.radii)) * 0x1p-46
	for other := center + 1; other < m.Len(); other++ {
		otherX, otherY := m.Position(other)
		length := math.Hypot(otherX-x, otherY-y)
		for radius, q := range m.radii {
			if length > r+q+slack || length < math.Abs(r-q)-slack {
				continue
			}
			cosine, doubt := length/(2*r), slack/r
			if radius != own {
				cosine += (r - q) * (r + q) / (2 * r * length)
				doubt *= 1 + (r+q)*(r+q)/(length*length)
			}
			width := 4*slack/length + 3*math.Sqrt(doubt)
			direction, opening := math.Atan2(otherY-y, otherX-x), math.Acos(max(-1, min(cosine, 1)))
			for side, angle := range [2]float64{direction + opening, direction - opening} {
				a := arc{0, 2 * math.Pi, other, side, radius}
				if width < 1 && !math.IsNaN(angle) {
					a.from = math.Mod(angle-width+4*math.Pi, 2*math.Pi)
					a.to = a.from + 2*width
				}
				arcs = append(arcs, a)
			}
		}
	}
	return arcs
}

// crowded returns the arcs that lie in a chain of at least count overlapping ones, by point and side.
func crowded(arcs []arc, count int) (kept []arc) {
	slices.SortFunc(arcs, func(a, b arc) int { return cmp.Compare(a.from, b.from) })
	var chains [][]arc
	reach := math.Inf(-1)
	for _, a := range arcs {
		if a.from > reach {
			chains = append(chains, nil)
		}
		chains[len(chains)-1], reach = append(chains[len(chains)-1], a), max(reach, a.to)
	}
	for len(chains) > 1 && chains[0][0].from <= reach-2*math.Pi { // the last chain goes round
		chains[len(chains)-1] = append(chains[len(chains)-1], chains[0]...)
		chains = chains[1:]
	}
	for _, chain := range chains {
		if len(chain) >= count {
			kept = append(kept, chain...)
		}
	}
	slices.SortFunc(kept, func(a, b arc) int { return cmp.Or(a.other-b.other, a.radius-b.radius, a.side-b.side) })
	return kept
}

// meetings computes crossings. Few distances occur in a set, so it keeps the square root that each calls for.
type meetings struct {
	*Set
	calculation
	radii   []float64
	squares []exact.Number // of the radii
	factors map[triangle][]exact.Number
}

// triangle is the encoding of a squared distance, and which radii the circles at its ends have.
type triangle struct {
	base       string
	own, other int
}

func (m *meetings) crossing(center, own int, a arc) (_ exact.Number, ok bool) {
	p := m.At(center)
	step := m.add(m.At(a.other), p.Neg())
	square := m.keep(step.AbsSquared())
	key := triangle{encoding(square), own, a.radius}
	factors, known := m.factors[key]
	if !known {
		if factors = m.meetingFactors(square, m.squares[own], m.squares[a.radius]); len(m.factors) < 1<<16 {
			m.factors[key] = factors
		}
	}
	if a.side >= len(factors) {
		return exact.Number{}, false
	}
	return m.add(p, m.mul(step, factors[a.side])), true
}
