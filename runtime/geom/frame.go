package geom

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/spindle-udg/spindle/runtime/exact"
)

const (
	// coordinateLimit keeps the sum or difference of two coordinates within an int64.
	coordinateLimit = 1 << 62
	// maxPackedDegree is where dense vectors stop paying. The error bounds rely on it.
	maxPackedDegree = 256
	// maxPackedEntries stops one point of a large field from blowing up a large set's vectors.
	maxPackedEntries = 1 << 28
)

// frame says what an integer vector means: coordinates in a field, over a denominator.
type frame struct {
	field       exact.Field
	degree      int
	denominator int64
}

var rationalFrame = frame{degree: 1, denominator: 1}

func (f frame) equal(g frame) bool { return f.denominator == g.denominator && f.field.Equal(g.field) }

func (f frame) number(vector []int64) exact.Number { return f.field.Number(vector, f.denominator) }

// basis returns the number whose vector is 1 at j and 0 elsewhere.
func (f frame) basis(j int) exact.Number {
	vector := make([]int64, f.degree)
	vector[j] = 1
	return f.number(vector)
}

func (f frame) wholeBasis() []exact.Number {
	basis := make([]exact.Number, f.degree)
	for j := range basis {
		basis[j] = f.basis(j)
	}
	return basis
}

// widen returns a frame that holds the numbers of f, and those of field over denominator.
func (f frame) widen(field exact.Field, denominator int64) (frame, bool) {
	joined, err := f.field.Join(field)
	common, fits := multiply(f.denominator, denominator/gcd(f.denominator, denominator))
	return frame{joined, joined.Degree(), common}, err == nil && fits && joined.Degree() <= maxPackedDegree
}

// widenFor returns a frame that also holds the given numbers.
func (f frame) widenFor(numbers []exact.Number) (_ frame, ok bool) {
	for _, x := range numbers {
		if f, ok = f.widenOver(x.Field(), x); !ok {
			return f, false
		}
	}
	if !f.field.IsNested() {
		return f, true
	}
	for _, x := range numbers { // a number may have another denominator in another tower
		if f, ok = f.widenOver(f.field, x); !ok {
			return f, false
		}
	}
	return f, true
}

// widenOver returns a frame that also holds field, over the denominator that x has there.
func (f frame) widenOver(field exact.Field, x exact.Number) (frame, bool) {
	_, denominator, ok := field.Vector(x)
	if !ok || !denominator.IsInt64() {
		return f, false
	}
	return f.widen(field, denominator.Int64())
}

// multiply returns the product of two sizes, and whether it is below coordinateLimit.
func multiply(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return int64(low), high == 0 && low < coordinateLimit
}

// express writes x into vector, and reports whether the frame holds it.
func (f frame) express(x exact.Number, vector []int64) bool {
	numerators, denominator, ok := f.field.Vector(x)
	if !ok || !denominator.IsInt64() {
		return false
	}
	// Lifting can bring out a common factor: (-1 + sqrt(-7))/2 is a sum of roots of unity.
	shared := gcd(f.denominator, denominator.Int64())
	up, down := f.denominator/shared, denominator.Int64()/shared
	for j := range vector {
		numerator := &numerators[j]
		if down != 1 {
			var remainder big.Int
			if numerator, _ = new(big.Int).QuoRem(numerator, big.NewInt(down), &remainder); remainder.Sign() != 0 {
				return false
			}
		}
		if numerator.BitLen() > 62 {
			return false
		}
		c := numerator.Int64()
		if _, fits := multiply(max(c, -c), up); !fits {
			return false
		}
		vector[j] = c * up
	}
	return true
}

// pack returns the numbers as vectors, repeats included, if they fit.
func pack(numbers []exact.Number) (*packed, bool) {
	f, ok := rationalFrame.widenFor(numbers)
	if !ok {
		return nil, false
	}
	return f.pack(numbers)
}

func (f frame) pack(numbers []exact.Number) (*packed, bool) {
	if len(numbers) > maxPackedEntries/f.degree {
		return nil, false
	}
	p := newPacked(f)
	p.reserve(len(numbers))
	vector := make([]int64, f.degree)
	for _, x := range numbers {
		if !f.express(x, vector) {
			return nil, false
		}
		p.push(vector, hash(vector))
	}
	return p, true
}

// mapAffine returns the images of the points under an affine map. The vectors of
// images are those of the basis elements, and then that of the origin. It fails
// if a coordinate might overflow, or ctx ends.
func (p *packed) mapAffine(ctx context.Context, images *packed) (*packed, bool) {
	if p.len() > maxPackedEntries/images.degree {
		return nil, false
	}
	type entry struct {
		from, to int
		weight   int64
	}
	var matrix []entry
	origin, largest := images.vector(p.degree), p.largest()
	for to, shift := range origin {
		bound := max(shift, -shift)
		for from := range p.degree {
			weight := images.vector(from)[to]
			most, fits := multiply(max(weight, -weight), largest)
			if bound += most; !fits || bound >= coordinateLimit {
				return nil, false
			}
			if weight != 0 {
				matrix = append(matrix, entry{from, to, weight})
			}
		}
	}
	mapped := newPacked(images.frame)
	mapped.reserve(p.len())
	image := make([]int64, images.degree)
	for i := range p.len() {
		if i%256 == 0 && ctx.Err() != nil {
			return nil, false
		}
		vector := p.vector(i)
		copy(image, origin)
		for _, e := range matrix {
			image[e.to] += e.weight * vector[e.from]
		}
		mapped.push(image, hash(image))
	}
	return mapped, true
}

// in returns the same points in a wider frame.
func (p *packed) in(ctx context.Context, f frame) (*packed, bool) {
	if p.equal(f) {
		return p, true
	}
	images, ok := f.pack(append(p.wholeBasis(), exact.Number{}))
	if !ok {
		return nil, false
	}
	return p.mapAffine(ctx, images)
}

// alignAll returns the sets as vectors in one frame, if they fit. It also fails
// when ctx ends, which the loose path then reports.
func alignAll(ctx context.Context, sets []*Set) (_ []*packed, ok bool) {
	common := rationalFrame
	for _, s := range sets {
		if s.packed == nil {
			return nil, false
		}
		if common, ok = common.widen(s.packed.field, s.packed.denominator); !ok {
			return nil, false
		}
	}
	for _, s := range sets {
		if field := s.packed.field; field.IsNested() && !field.Equal(common.field) {
			if common, ok = common.widenFor(s.packed.wholeBasis()); !ok {
				return nil, false
			}
		}
	}
	aligned := make([]*packed, len(sets))
	for i, s := range sets {
		if aligned[i], ok = s.packed.in(ctx, common); !ok {
			return nil, false
		}
	}
	return aligned, true
}

func align(ctx context.Context, s, t *Set) (left, right *packed, ok bool) {
	both, ok := alignAll(ctx, []*Set{s, t})
	if !ok {
		return nil, nil, false
	}
	return both[0], both[1], true
}
