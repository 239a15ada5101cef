package exact

import (
	"math/big"
	"slices"
)

// descend rewrites vector in the smallest field that holds it. The new vector
// is 2^halvings times too large.
func (f Field) descend(vector []big.Int) (smallest Field, _ []big.Int, halvings uint) {
	if f.IsNested() {
		vector, f.roots = dropUnusedRoots(vector, f.roots)
	}
	factors, stride := f.factors, 1
	for place := 0; place < len(factors); {
		part := factors[place]
		smaller := part
		switch {
		case onlyMultiples(vector, stride, part.degree(), part.degree()):
			vector = keepMultiples(vector, stride, part.degree(), part.degree())
			factors = slices.Concat(factors[:place], factors[place+1:])
			continue
		case int64(part.order) > part.prime && onlyMultiples(vector, stride, part.degree(), int(part.prime)):
			vector = keepMultiples(vector, stride, part.degree(), int(part.prime))
			smaller.order /= int(part.prime)
		case int64(part.order) == part.prime && part.inQuadraticSubfield(vector, stride):
			vector = part.toQuadraticSubfield(vector, stride)
			smaller.order = 0
			halvings++
		default:
			place++
			stride *= part.degree()
			continue
		}
		factors = slices.Clone(factors)
		factors[place] = smaller
	}
	return Field{factors, f.roots}, vector, halvings
}

// onlyMultiples reports whether every exponent in use on one axis is a multiple of step.
func onlyMultiples(vector []big.Int, stride, degree, step int) bool {
	for i := range vector {
		if vector[i].Sign() != 0 && i/stride%degree%step != 0 {
			return false
		}
	}
	return true
}

// keepMultiples moves the entries with such exponents to a shorter vector.
func keepMultiples(vector []big.Int, stride, degree, step int) []big.Int {
	kept := make([]big.Int, 0, len(vector)/step)
	for i := 0; i < len(vector); i += stride {
		if i/stride%degree%step == 0 {
			kept = append(kept, vector[i:i+stride]...)
		}
	}
	return kept
}

// In the basis of Q(zeta_p), Gauss's sum has the coefficient (k|p) - (-1|p) at
// zeta^k. So past the constant term, an element of the quadratic subfield is 0
// where (k|p) = (-1|p), and has one value everywhere else.
func (f factor) inQuadraticSubfield(vector []big.Int, stride int) bool {
	first := f.firstInGaussSum()
	for k := 1; k < f.degree(); k++ {
		absent := legendre(int64(-k), f.prime) == 1
		for block := 0; block < len(vector); block += stride * f.degree() {
			for i := block; i < block+stride; i++ {
				entry := &vector[i+k*stride]
				if absent && entry.Sign() != 0 || !absent && entry.Cmp(&vector[i+first*stride]) != 0 {
					return false
				}
			}
		}
	}
	return true
}

func (f factor) firstInGaussSum() int {
	k := 1
	for legendre(int64(-k), f.prime) == 1 {
		k++
	}
	return k
}

// toQuadraticSubfield returns twice the vector, in the basis of that subfield.
func (f factor) toQuadraticSubfield(vector []big.Int, stride int) []big.Int {
	first := f.firstInGaussSum()
	return mapAxis(vector, stride, f.degree(), 2, func(k int, emit emitter) {
		switch k {
		case 0:
			emit(0, 2)
		case first:
			emit(0, -1)
			emit(1, -legendre(-1, f.prime))
		}
	})
}
