package exact

import (
	"encoding/binary"
	"errors"
	"math/big"
	"slices"
)

var errCorrupt = errors.New("the encoding of a number is damaged")

// Key returns a short string that is the same for two numbers just when they are
// equal, for use in maps. It is the encoding of MarshalBinary, unless x has nested
// roots. UnmarshalBinary reads it then too, within the limits of [Number.Canonical].
func (x Number) Key() string {
	if x.field.IsNested() {
		return string(x.encodeSpelling())
	}
	return string(x.encode())
}

// MarshalBinary encodes x for another process of the same version, with nested
// roots as they were computed. It never fails.
func (x Number) MarshalBinary() ([]byte, error) { return x.encode(), nil }

func (x Number) encode() []byte {
	if x.IsZero() {
		return []byte{}
	}
	return appendVector(x.field.encode(make([]byte, 0, 32)), x.numerators, x.denominator)
}

func appendVector(data []byte, numerators []big.Int, denominator *big.Int) []byte {
	data = appendInteger(data, denominator)
	for i := range numerators {
		data = appendInteger(data, &numerators[i])
	}
	return data
}

// UnmarshalBinary sets x to the number that data encodes.
func (x *Number) UnmarshalBinary(data []byte) error {
	var decoded Number
	d := decoder{data: data}
	if d.mark(spellingMark) {
		decoded = d.spelledNumber()
	} else if len(data) > 0 {
		decoded = d.number(d.field())
	}
	if d.failed || len(d.data) > 0 {
		return errCorrupt
	}
	*x = decoded
	return nil
}

// MarshalBinary encodes f for another process of the same version. It never fails.
func (f Field) MarshalBinary() ([]byte, error) { return f.encode(nil), nil }

// UnmarshalBinary sets f to the field that data encodes.
func (f *Field) UnmarshalBinary(data []byte) error {
	d := decoder{data: data}
	field := d.field()
	if d.failed || len(d.data) > 0 {
		return errCorrupt
	}
	*f = field
	return nil
}

func (f Field) encode(data []byte) []byte {
	if f.IsNested() {
		return f.encodeTower(data)
	}
	data = binary.AppendVarint(data, int64(len(f.factors)))
	for _, part := range f.factors {
		data = binary.AppendVarint(binary.AppendVarint(data, part.prime), int64(part.order))
	}
	return data
}

// appendInteger writes the number of bytes, with the integer's sign, and then the bytes.
func appendInteger(data []byte, n *big.Int) []byte {
	length := (n.BitLen() + 7) / 8
	data = append(binary.AppendVarint(data, int64(length*n.Sign())), make([]byte, length)...)
	n.FillBytes(data[len(data)-length:])
	return data
}

type decoder struct {
	data   []byte
	failed bool
}

func (d *decoder) varint(low, high int64) int64 {
	value, length := binary.Varint(d.data)
	if d.failed = d.failed || length <= 0 || value < low || value > high; d.failed {
		return 0
	}
	d.data = d.data[length:]
	return value
}

func (d *decoder) integer(n *big.Int) {
	signed := d.varint(-MaxBits/4, MaxBits/4)
	length := max(signed, -signed)
	if d.failed = d.failed || length > int64(len(d.data)); d.failed {
		return
	}
	if n.SetBytes(d.data[:length]); signed < 0 {
		n.Neg(n)
	}
	d.data = d.data[length:]
}

func (d *decoder) number(field Field) Number {
	if d.failed = d.failed || field.checkLimits() != nil; d.failed {
		return Number{}
	}
	var denominator big.Int
	d.integer(&denominator)
	numerators := make([]big.Int, field.Degree())
	for i := range numerators {
		d.integer(&numerators[i])
	}
	if d.failed = d.failed || denominator.Sign() <= 0; d.failed {
		return Number{}
	}
	return canonical(field, numerators, &denominator)
}

func (d *decoder) abelianField() Field {
	var field Field
	previous := int64(1)
	for range d.varint(0, 16) {
		part := factor{d.varint(previous+1, 1<<62), int(d.varint(0, 2*MaxDegree))}
		if d.failed = d.failed || !part.valid(); d.failed {
			return Field{}
		}
		field.factors, previous = append(field.factors, part), part.prime
	}
	if d.failed = d.failed || field.checkLimits() != nil; d.failed {
		return Field{}
	}
	return field
}

func (f factor) valid() bool {
	if f.quadratic() {
		return f.prime > 2 && len(primeFactors(f.prime)) == 1
	}
	return f.order > 2 && slices.Equal(cyclotomicField(int64(f.order)).factors, []factor{f})
}
