package geom

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/spindle-udg/spindle/runtime/exact"
)

// packed is a list of points as flat integer vectors, with a hash table over them.
type packed struct {
	frame
	coordinates []int64  // degree for each point, each less than coordinateLimit in size
	hashes      []uint64 // one for each point

	buildTable sync.Once
	table      []int32 // open addressing: a point's number plus one, or 0
	shift      uint
}

func newPacked(f frame) *packed { return &packed{frame: f} }

func (p *packed) len() int { return len(p.hashes) }

func (p *packed) vector(i int) []int64 { return p.coordinates[i*p.degree : (i+1)*p.degree] }

func (p *packed) reserve(points int) {
	if p.len() == 0 && cap(p.hashes) < points { // unlike Grow, make does not touch the memory
		p.coordinates, p.hashes = make([]int64, 0, points*p.degree), make([]uint64, 0, points)
		return
	}
	p.coordinates = slices.Grow(p.coordinates, points*p.degree)
	p.hashes = slices.Grow(p.hashes, points)
}

// push appends a point and leaves the table alone: it is built when first needed.
func (p *packed) push(vector []int64, h uint64) {
	p.coordinates = append(p.coordinates, vector...)
	p.hashes = append(p.hashes, h)
}

// hash is linear, so the hash of a sum is the sum of the hashes.
func hash(vector []int64) uint64 {
	h, weight := uint64(0), uint64(0x9e3779b97f4a7c15)
	for _, c := range vector {
		h += uint64(c) * weight
		weight = (weight^weight>>29)*0xbf58476d1ce4e5b9 | 1
	}
	return h
}

func (p *packed) home(h uint64) int { return int((h ^ h>>32) * 0x94d049bb133111eb >> p.shift) }

func (p *packed) rehash() {
	size := bits.Len(uint(2*cap(p.hashes) + 8))
	p.table, p.shift = make([]int32, 1<<size), uint(64-size)
	for i, h := range p.hashes {
		slot := p.home(h)
		for p.table[slot] != 0 {
			slot = (slot + 1) & (len(p.table) - 1)
		}
		p.table[slot] = int32(i + 1)
	}
}

// probe returns the slot that holds vector, or the empty one where it belongs.
func (p *packed) probe(vector []int64, h uint64) int {
	for slot := p.home(h); ; slot = (slot + 1) & (len(p.table) - 1) {
		i := int(p.table[slot]) - 1
		if i < 0 || p.hashes[i] == h && slices.Equal(p.vector(i), vector) {
			return slot
		}
	}
}

// find returns the number of a point, or -1.
func (p *packed) find(vector []int64, h uint64) int32 {
	p.buildTable.Do(func() {
		if p.table == nil {
			p.rehash()
		}
	})
	return p.table[p.probe(vector, h)] - 1
}

// insert returns the number of a point, adding it if it is new.
func (p *packed) insert(vector []int64, h uint64) int32 {
	if 2*p.len() >= len(p.table) || p.len() == cap(p.hashes) {
		p.reserve(p.len()/2 + 8) // append alone would copy far more often
		p.rehash()
	}
	slot := p.probe(vector, h)
	if p.table[slot] == 0 {
		p.push(vector, h)
		p.table[slot] = int32(p.len())
	}
	return p.table[slot] - 1
}

// largest returns the size of the largest coordinate.
func (p *packed) largest() int64 {
	var largest int64
	for _, c := range p.coordinates {
		largest = max(largest, c, -c)
	}
	return largest
}

// spanning returns the basis elements that some point uses.
func (p *packed) spanning() []exact.Number {
	used := make([]bool, p.degree)
	for i, c := range p.coordinates {
		if c != 0 {
			used[i%p.degree] = true
		}
	}
	var elements []exact.Number
	for j := range used {
		if used[j] {
			elements = append(elements, p.basis(j))
		}
	}
	return elements
}

// reduce cancels what the denominator shares with all coordinates, so that
// turning a set back and forth does not make its integers grow.
func (p *packed) reduce() {
	divisor := p.denominator
	for i := 0; i < len(p.coordinates) && divisor != 1; i++ {
		divisor = gcd(divisor, p.coordinates[i])
	}
	if divisor == 1 {
		return
	}
	p.denominator /= divisor
	for i := range p.coordinates {
		p.coordinates[i] /= divisor
	}
	for i := range p.hashes {
		p.hashes[i] = hash(p.vector(i))
	}
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
