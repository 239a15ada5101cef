package subgraph

import "math/bits"

// vertexSet has a bit for each vertex.
type vertexSet []uint64

func newVertexSet(order int) vertexSet { return make(vertexSet, (order+63)/64) }

func (s vertexSet) add(vertices ...int32) vertexSet {
	for _, v := range vertices {
		s[v/64] |= 1 << (v % 64)
	}
	return s
}

func (s vertexSet) has(v int32) bool { return s[v/64]>>(v%64)&1 != 0 }

func (s vertexSet) shared(t vertexSet) (count int) {
	for i, word := range s {
		count += bits.OnesCount64(word & t[i])
	}
	return count
}

func (s vertexSet) holds(t vertexSet) bool {
	for i, word := range s {
		if t[i]&^word != 0 {
			return false
		}
	}
	return true
}

func (s vertexSet) list() []int32 {
	list := make([]int32, 0, s.shared(s))
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			list = append(list, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return list
}
