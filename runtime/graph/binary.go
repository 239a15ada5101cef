package graph

import (
	"encoding/binary"
	"errors"
	"hash/crc32"

	"github.com/spindle-udg/spindle/runtime/geom"
)

// An encoded graph is a version, one of these kinds, the content, and a CRC-32.
const (
	binaryVersion = 1

	abstractKind = 'a' // the order, and then each edge as two differences
	pointsKind   = 'p' // the point set; edges are found again, so they cannot be wrong
)

var errDamaged = errors.New("the stored graph is damaged, or from a newer Spindle")

// MarshalBinary encodes g compactly, for another process or a run folder.
func (g *Graph) MarshalBinary() ([]byte, error) {
	data := []byte{binaryVersion, abstractKind}
	if g.points != nil {
		points, err := g.points.MarshalBinary()
		if err != nil {
			return nil, err
		}
		data = append([]byte{binaryVersion, pointsKind}, points...)
	} else {
		data = binary.AppendUvarint(data, uint64(g.order))
		previous := int32(0)
		for _, e := range g.Edges() {
			data = binary.AppendUvarint(binary.AppendUvarint(data, uint64(e[0]-previous)), uint64(e[1]-e[0]))
			previous = e[0]
		}
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// Unmarshal returns the graph that MarshalBinary encoded. With points, it is [Deferred].
func Unmarshal(data []byte) (*Graph, error) {
	end := len(data) - crc32.Size
	if end < 2 || data[0] != binaryVersion || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil, errDamaged
	}
	content := data[2:end]
	if data[1] == pointsKind {
		points, err := geom.UnmarshalSet(content)
		if err != nil {
			return nil, err
		}
		return Deferred(points), nil
	}
	var numbers []int32
	for len(content) > 0 {
		n, length := binary.Uvarint(content)
		if length <= 0 || n > MaxOrder {
			return nil, errDamaged
		}
		numbers, content = append(numbers, int32(n)), content[length:]
	}
	if data[1] != abstractKind || len(numbers)%2 != 1 {
		return nil, errDamaged
	}
	edges, u := make([][2]int32, len(numbers)/2), int32(0)
	for i := range edges {
		u += numbers[2*i+1]
		edges[i] = [2]int32{u, u + numbers[2*i+2]}
	}
	return FromEdges(int(numbers[0]), edges)
}
