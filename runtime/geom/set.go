package geom

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"github.com/spindle-udg/spindle/runtime/exact"
)

// Set is an immutable set of points, numbered from 0 in order of first
// appearance. It is safe for concurrent use.
//
// A set is packed into machine integers where it can be. Any operation that
// might overflow them takes the loose path instead, on arbitrary numbers.
type Set struct {
	packed *packed // nil if the set is loose
	loose  []exact.Number

	buildIndex sync.Once
	looseIndex map[string]int32

	allocatePositions sync.Once
	positions         []atomic.Uint64 // the complemented bits of x and y, or 0 until asked for
}

// NewSet returns the set of the given points.
func NewSet(points ...exact.Number) *Set {
	if p, ok := pack(points); ok {
		distinct := newPacked(p.frame)
		for i := range p.len() {
			distinct.insert(p.vector(i), p.hashes[i])
		}
		return &Set{packed: distinct}
	}
	var loose looseBuilder
	for _, point := range points {
		loose.insert(point)
	}
	return &Set{loose: loose.points}
}

// Len returns the number of points.
func (s *Set) Len() int {
	if s.packed != nil {
		return s.packed.len()
	}
	return len(s.loose)
}

// At returns point i.
func (s *Set) At(i int) exact.Number {
	if s.packed != nil {
		return s.packed.number(s.packed.vector(i))
	}
	return s.loose[i]
}

// Position returns the coordinates of point i as floats, for drawing.
func (s *Set) Position(i int) (x, y float64) {
	s.allocatePositions.Do(func() { s.positions = make([]atomic.Uint64, 2*s.Len()) })
	if yBits := s.positions[2*i+1].Load(); yBits != 0 {
		return math.Float64frombits(^s.positions[2*i].Load()), math.Float64frombits(^yBits)
	}
	x, y = s.At(i).Float()
	s.positions[2*i].Store(^math.Float64bits(x))
	s.positions[2*i+1].Store(^math.Float64bits(y))
	return x, y
}

// Find returns the number of point p.
func (s *Set) Find(p exact.Number) (i int, ok bool) {
	if s.packed != nil {
		vector := make([]int64, s.packed.degree)
		if !s.packed.express(p, vector) {
			return -1, false
		}
		i = int(s.packed.find(vector, hash(vector)))
		return i, i >= 0
	}
	s.buildIndex.Do(func() {
		s.looseIndex = make(map[string]int32, len(s.loose))
		for i, point := range s.loose {
			s.looseIndex[point.Key()] = int32(i)
		}
	})
	if place, ok := s.looseIndex[p.Key()]; ok {
		return int(place), true
	}
	return -1, false
}

// Subset returns the points with the given numbers, in the order given.
func (s *Set) Subset(indices []int32) *Set {
	if s.packed == nil {
		points := make([]exact.Number, len(indices))
		for k, i := range indices {
			points[k] = s.loose[i]
		}
		return NewSet(points...)
	}
	subset := newPacked(s.packed.frame)
	subset.reserve(len(indices))
	taken := make([]bool, s.Len())
	for _, i := range indices {
		if !taken[i] {
			taken[i] = true
			subset.push(s.packed.vector(int(i)), s.packed.hashes[i])
		}
	}
	return &Set{packed: subset}
}

// Locate returns, for each point of other, its number in s or else -1.
func (s *Set) Locate(ctx context.Context, other *Set) ([]int32, error) {
	places := make([]int32, other.Len())
	if mine, theirs, ok := align(ctx, s, other); ok {
		for i := range places {
			if err := poll(ctx, i); err != nil {
				return nil, err
			}
			places[i] = mine.find(theirs.vector(i), theirs.hashes[i])
		}
		return places, nil
	}
	err := other.each(ctx, func(i int, p exact.Number) error {
		place, _ := s.Find(p)
		places[i] = int32(place)
		return nil
	})
	return places, err
}

// Union returns the points of s, followed by the new points of each of the others.
func (s *Set) Union(ctx context.Context, others ...*Set) (*Set, error) {
	all := append([]*Set{s}, others...)
	if parts, ok := alignAll(ctx, all); ok {
		union := newPacked(parts[0].frame)
		for _, part := range parts {
			for i := range part.len() {
				if err := poll(ctx, i); err != nil {
					return nil, err
				}
				union.insert(part.vector(i), part.hashes[i])
			}
		}
		return &Set{packed: union}, nil
	}
	var union looseBuilder
	for _, part := range all {
		if err := part.each(ctx, func(_ int, p exact.Number) error { union.insert(p); return nil }); err != nil {
			return nil, err
		}
	}
	return union.set(), nil
}

// FieldName names a field that holds the points, as [exact.FieldName] does.
func (s *Set) FieldName() string {
	if s.packed == nil {
		return exact.FieldName(s.loose...)
	}
	return exact.FieldName(s.packed.spanning()...)
}

// each visits the points as numbers, until visit fails or ctx ends.
func (s *Set) each(ctx context.Context, visit func(i int, p exact.Number) error) error {
	for i := range s.Len() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := visit(i, s.At(i)); err != nil {
			return err
		}
	}
	return nil
}

// poll looks at ctx once in many cheap steps.
func poll(ctx context.Context, step int) error {
	if step&1023 != 0 {
		return nil
	}
	return ctx.Err()
}

// looseBuilder collects distinct numbers.
type looseBuilder struct {
	points []exact.Number
	index  map[string]int32
}

func (b *looseBuilder) insert(p exact.Number) int32 {
	key := p.Key()
	place, known := b.index[key]
	if !known {
		if b.index == nil {
			b.index = map[string]int32{}
		}
		place = int32(len(b.points))
		b.index[key] = place
		b.points = append(b.points, p)
	}
	return place
}

// checkSize refuses more points than a sum may have.
func (b *looseBuilder) checkSize() error {
	if len(b.points) == 0 {
		return nil
	}
	return checkSize(float64(len(b.points)), loosePointBytes(b.points[len(b.points)-1]), "at least")
}

func (b *looseBuilder) set() *Set {
	if p, ok := pack(b.points); ok {
		return &Set{packed: p}
	}
	return &Set{loose: b.points}
}
