package exact

import (
	"encoding/binary"
	"slices"
)

// The encoding of an abelian field starts with a count. These marks stand in its place.
const (
	towerMark    = -1 // the field of a block, and the square of each root over the roots before it
	spellingMark = -2 // the spellings of a number's real and imaginary parts
)

// maxRoots is what MaxDegree allows above the smallest base.
const maxRoots = 8

func (f Field) encodeTower(data []byte) []byte {
	data = f.abelian().encode(binary.AppendVarint(data, towerMark))
	data = binary.AppendVarint(data, int64(len(f.roots)))
	for j, r := range f.roots {
		field := Field{r.square.field.factors, f.roots[:j]}
		data = appendVector(field.abelian().encode(data), field.lift(r.square), r.square.denominator)
	}
	return data
}

// mark reads the given mark, if it comes next.
func (d *decoder) mark(mark int64) bool {
	value, length := binary.Varint(d.data)
	if length <= 0 || value != mark {
		return false
	}
	d.data = d.data[length:]
	return true
}

// field checks each root afresh, since equality rests on their independence.
func (d *decoder) field() Field {
	if !d.mark(towerMark) {
		return d.abelianField()
	}
	field := d.abelianField()
	for range d.varint(1, maxRoots) {
		square := d.number(Field{d.abelianField().factors, field.roots})
		if d.failed || !isNewRoot(square, field) {
			d.failed = true
			return Field{}
		}
		field.roots = append(slices.Clip(field.roots), newRoot(square))
	}
	if d.failed = d.failed || field.checkLimits() != nil; d.failed {
		return Field{}
	}
	return field
}

func isNewRoot(square Number, below Field) (isNew bool) {
	if !square.IsReal() || square.realSign() <= 0 {
		return false
	}
	err := attempt(func() {
		// More work is allowed, since the root was first tested in another tower, perhaps more cheaply.
		t := (&budget{spent: -3 * maxWork}).towerOf(below)
		_, isSquare := t.positiveRoot(t.embed(square))
		isNew = !isSquare
	})
	return isNew && err == nil
}

func (x Number) encodeSpelling() []byte {
	return x.Im().spelling().encode(x.Re().spelling().encode(binary.AppendVarint(nil, spellingMark)))
}

func (s spelling) encode(data []byte) []byte {
	numerators, denominator, _ := s.constant.field.Vector(s.constant)
	data = appendVector(s.constant.field.encode(data), numerators, denominator)
	data = binary.AppendVarint(data, int64(len(s.radicals)))
	for _, r := range s.radicals {
		sign := int64(0)
		if r.negative {
			sign = -1
		}
		data = r.square.encode(binary.AppendVarint(data, sign))
	}
	return data
}

func (d *decoder) spelledNumber() Number {
	x, err := compute(func(b *budget) Number { return b.add(d.spelling(b, 0), b.mul(d.spelling(b, 0), imaginary)) })
	d.failed = d.failed || err != nil
	return x
}

func (d *decoder) spelling(b *budget, depth int) Number {
	x := d.number(d.abelianField())
	for range d.varint(0, 1<<maxRoots) {
		negative := d.varint(-1, 0) < 0
		if d.failed || depth == maxRoots {
			refuseOn(errCorrupt)
		}
		value := b.sqrt(d.spelling(b, depth+1))
		if negative {
			value = value.Neg()
		}
		x = b.add(x, value)
	}
	return x
}
