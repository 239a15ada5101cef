package geom

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/spindle-udg/spindle/runtime/exact"
)

var errCorrupt = errors.New("the encoding of a point set is damaged")

// MarshalBinary encodes s for another process of the same version. The same points
// in the same order give the same bytes, however they were made, except that nested
// roots are kept as they were computed. It never fails.
func (s *Set) MarshalBinary() ([]byte, error) {
	appendBlock := func(data, block []byte) []byte {
		return append(binary.AppendVarint(data, int64(len(block))), block...)
	}
	p := s.packed
	if p == nil { // a denominator of 0 marks a loose set
		data := binary.AppendVarint(nil, 0)
		for _, point := range s.loose {
			data = appendBlock(data, []byte(encoding(point)))
		}
		return data, nil
	}
	p = p.smallest()
	field, err := p.field.MarshalBinary()
	data := appendBlock(binary.AppendVarint(make([]byte, 0, 32+len(p.coordinates)), p.denominator), field)
	for _, c := range p.coordinates {
		data = binary.AppendVarint(data, c)
	}
	return data, err
}

// encoding is a cheaper Key, under which equal numbers with nested roots may differ.
func encoding(x exact.Number) string {
	data, _ := x.MarshalBinary() // it never fails
	return string(data)
}

// smallest returns the points in the smallest frame that holds them.
func (p *packed) smallest() *packed {
	var field exact.Field
	var numbers []exact.Number
	for i := 0; i < p.len() && !field.Equal(p.field); i++ {
		numbers = append(numbers, p.number(p.vector(i)))
		field, _ = field.Join(numbers[i].Field())           // within p's field, so within the limits
		if field.IsNested() && field.Degree() == p.degree { // only the order of the roots may differ
			field = p.field
		}
	}
	small := &packed{frame: p.frame, coordinates: slices.Clone(p.coordinates), hashes: slices.Clone(p.hashes)}
	if !field.Equal(p.field) {
		if repacked, ok := pack(numbers); ok {
			small = repacked
		}
	}
	small.reduce()
	return small
}

// UnmarshalSet returns the set that MarshalBinary encoded.
func UnmarshalSet(data []byte) (*Set, error) {
	damaged := false
	integer := func() int64 {
		value, length := binary.Varint(data)
		if length <= 0 || value <= -coordinateLimit || value >= coordinateLimit {
			damaged, value, length = true, 0, len(data)
		}
		data = data[length:]
		return value
	}
	block := func() (content []byte) {
		length := integer()
		if length < 0 || length > int64(len(data)) {
			damaged, length = true, int64(len(data))
		}
		content, data = data[:length], data[length:]
		return content
	}
	f := frame{denominator: integer()}
	if f.denominator == 0 {
		var points []exact.Number
		for len(data) > 0 && !damaged {
			points = append(points, exact.Number{})
			damaged = points[len(points)-1].UnmarshalBinary(block()) != nil || damaged
		}
		if damaged {
			return nil, errCorrupt
		}
		return NewSet(points...), nil
	}
	if err := f.field.UnmarshalBinary(block()); err != nil || f.denominator < 0 || f.field.Degree() > maxPackedDegree {
		return nil, errCorrupt
	}
	f.degree = f.field.Degree()
	p, vector := newPacked(f), make([]int64, f.degree)
	for count := 0; len(data) > 0 && !damaged; count++ {
		for j := range vector {
			vector[j] = integer()
		}
		damaged = int(p.insert(vector, hash(vector))) != count || damaged
	}
	if damaged {
		return nil, errCorrupt
	}
	return &Set{packed: p}, nil
}
