package walkers

import (
	"iter"
	"math/bits"
)

// Width is the number of lanes.
const Width = 512

const words = Width / 64

// Lanes is a set of lanes, one in each bit.
type Lanes [words]uint64

// Any reports whether the set has a lane.
func (l Lanes) Any() bool { return l != Lanes{} }

// Has reports whether the set has the lane.
func (l *Lanes) Has(lane int) bool { return l[lane/64]>>(lane%64)&1 != 0 }

// Add puts a lane into the set.
func (l *Lanes) Add(lane int) { l[lane/64] |= 1 << (lane % 64) }

// Without returns the lanes of l that m lacks.
func (l Lanes) Without(m Lanes) Lanes {
	for i := range l {
		l[i] &^= m[i]
	}
	return l
}

// Each yields the lanes in ascending order.
func (l Lanes) Each() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range l {
			for ; word != 0; word &= word - 1 {
				if !yield(i*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// First returns the lowest lane, or -1.
func (l Lanes) First() int {
	for lane := range l.Each() {
		return lane
	}
	return -1
}

// Every returns the set of all lanes.
func Every() (l Lanes) {
	for i := range l {
		l[i] = ^uint64(0)
	}
	return l
}

// Range returns the lanes from low up to, but without, high.
func Range(low, high int) (l Lanes) {
	for lane := low; lane < high; lane++ {
		l.Add(lane)
	}
	return l
}

// transpose mirrors a square of bits in its diagonal, by swapping ever smaller blocks.
func transpose(square *[64]uint64) {
	for size, mask := 32, uint64(1<<32-1); size > 0; size, mask = size/2, mask^mask<<(size/2) {
		for row := 0; row < 64; row = (row + size + 1) &^ size {
			swapped := (square[row]>>size ^ square[(row+size)&63]) & mask
			square[row] ^= swapped << size
			square[(row+size)&63] ^= swapped
		}
	}
}
