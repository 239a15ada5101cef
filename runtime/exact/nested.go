package exact

import (
	"math/big"
	"slices"
	"sync"
)

// A number that roots of unity express is called abelian here. Above those, a
// field may have a tower of nested roots: positive square roots, each of a number
// made from the ones before it. None is a square below it, even with the help of
// every abelian number that this package can hold. So the products of the roots
// are linearly independent, and a number is one block of abelian coordinates for
// each product. It keeps only the roots that it needs.
//
// This file moves blocks about. Arithmetic that must know what a root's square is
// happens in tower.go. One number can lie in many towers, and spelling.go finds
// a form that depends on none.

// root is the positive square root of a number.
type root struct {
	square    Number
	key       string   // the encoding of square, by which a root is recognized
	base      Field    // holds the abelian coefficients of square, and those of its roots
	magnitude uint     // the root lies between 2^-magnitude and 2^magnitude
	scaled    sync.Map // approximations, by precision
}

func newRoot(square Number) *root {
	mantissa, shift := square.significant()
	exponent := mantissa.BitLen() - int(shift)
	return &root{
		square: square, key: string(square.encode()), base: square.field.base(),
		magnitude: uint(max(exponent, -exponent)/2 + 2),
	}
}

func (r *root) is(other *root) bool { return r == other || r.key == other.key }

func (r *root) placeIn(roots []*root) int { return slices.IndexFunc(roots, r.is) }

// IsNested reports whether f has a square root that no roots of unity express, such as sqrt(1 + sqrt(2)).
func (f Field) IsNested() bool { return len(f.roots) > 0 }

// abelian returns the field of one block.
func (f Field) abelian() Field { return Field{factors: f.factors} }

// base returns the abelian field in which f's blocks and the squares of its roots have their coefficients.
func (f Field) base() Field {
	base := f.abelian()
	for _, r := range f.roots {
		base = base.join(r.base)
	}
	return base
}

func (f Field) hasSameRoots(g Field) bool { return slices.EqualFunc(f.roots, g.roots, (*root).is) }

func (f Field) hasRootsOf(g Field) bool {
	for _, r := range g.roots {
		if r.placeIn(f.roots) < 0 {
			return false
		}
	}
	return true
}

// sharesTower reports whether one field has all roots of the other, so that they join without arithmetic.
func (f Field) sharesTower(g Field) bool {
	return !f.IsNested() || !g.IsNested() || f.hasRootsOf(g) || g.hasRootsOf(f)
}

// blockPlace returns where a block over some roots stands over more of them.
func blockPlace(block int, some, more []*root) (place int) {
	for j, r := range some {
		place |= block >> j & 1 << r.placeIn(more)
	}
	return place
}

// spreadBlocks rewrites a vector over some roots as one over more of them.
func spreadBlocks(vector []big.Int, some, more []*root) []big.Int {
	if slices.EqualFunc(some, more, (*root).is) {
		return vector
	}
	size := len(vector) >> len(some)
	spread := make([]big.Int, size<<len(more))
	for block := range 1 << len(some) {
		copy(spread[blockPlace(block, some, more)*size:], vector[block*size:(block+1)*size])
	}
	return spread
}

// dropUnusedRoots keeps the roots that a vector uses, and those that their squares need.
func dropUnusedRoots(vector []big.Int, roots []*root) ([]big.Int, []*root) {
	size, used := len(vector)>>len(roots), 0
	for i := range vector {
		if vector[i].Sign() != 0 {
			used |= i / size
		}
	}
	var kept []*root
	for j, r := range slices.Backward(roots) {
		if used>>j&1 == 1 {
			needs := r.square.field.roots
			used |= blockPlace(1<<len(needs)-1, needs, roots)
			kept = append(kept, r)
		}
	}
	if len(kept) == len(roots) {
		return vector, roots
	}
	slices.Reverse(kept)
	shorter := make([]big.Int, 0, size<<len(kept))
	for block := range 1 << len(kept) {
		shorter = append(shorter, vector[blockPlace(block, kept, roots)*size:][:size]...)
	}
	return shorter, kept
}

// multiplyBlocks returns the product of a vector of f and an abelian number.
func (f Field) multiplyBlocks(vector []big.Int, y Number) []big.Int {
	field := f.abelian()
	right, result := field.lift(y), make([]big.Int, 0, len(vector))
	for block := range slices.Chunk(vector, len(right)) {
		result = append(result, field.multiply(block, right)...)
	}
	return result
}

// coefficients returns the abelian number that multiplies each product of x's roots.
// Bit j of a place says whether root j is in the product.
func (x Number) coefficients() []Number {
	if !x.field.IsNested() {
		return []Number{x}
	}
	field := x.field.abelian()
	coefficients := make([]Number, 0, 1<<len(x.field.roots))
	for block := range slices.Chunk(x.numerators, field.Degree()) {
		numerators := make([]big.Int, len(block))
		for i := range block {
			numerators[i].Set(&block[i])
		}
		coefficients = append(coefficients, canonical(field, numerators, x.denominator))
	}
	return coefficients
}

// scaledRoot returns an integer within 3 of r times 2^precision. The square is taken
// within 2^-(precision+magnitude), which moves the root by at most 2^-precision.
func (r *root) scaledRoot(precision uint) *big.Int {
	if known, ok := r.scaled.Load(precision); ok {
		return known.(*big.Int)
	}
	finer := precision + r.magnitude + 1
	value, _ := r.square.Scaled(new(big.Int).Lsh(bigOne, finer))
	if value.Sign() < 0 {
		value.SetInt64(0)
	}
	value.Sqrt(value.Rsh(value.Lsh(value, 2*precision), finer))
	r.scaled.Store(precision, value)
	return value
}

// scaledNested is Scaled for a number with nested roots. It approximates the blocks, and folds
// in one root after another. A fold multiplies an error of at least 2 by less than 2^(magnitude+2),
// provided that the root has 2 bits more than the block, so the guard bits absorb all folds.
func (x Number) scaledNested(scale *big.Int) (re, im *big.Int) {
	guard := uint(2)
	for _, r := range x.field.roots {
		guard += r.magnitude + 2
	}
	field, finer, longest := x.field.abelian(), new(big.Int).Lsh(scale, guard), 0
	var blocks [][2]*big.Int
	for block := range slices.Chunk(x.numerators, field.Degree()) {
		re, im = Number{field, block, x.denominator}.Scaled(finer)
		blocks, longest = append(blocks, [2]*big.Int{re, im}), max(longest, re.BitLen(), im.BitLen())
	}
	precision := (uint(longest) + guard + 2 + 63) &^ 63
	for _, r := range slices.Backward(x.field.roots) {
		value, middle := r.scaledRoot(precision), len(blocks)/2
		for i, high := range blocks[middle:] {
			for part, n := range high {
				blocks[i][part].Add(blocks[i][part], n.Rsh(n.Mul(n, value), precision))
			}
		}
		blocks = blocks[:middle]
	}
	re, im = blocks[0][0], blocks[0][1]
	return re.Rsh(re, guard), im.Rsh(im, guard)
}
