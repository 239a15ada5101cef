package exact

// A Galois map raises roots of unity to a power. The factors of a field are
// independent, so it is one exponent for each of some factors. The Galois group is
// abelian: every map commutes with complex conjugation, and so keeps distance 1.

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// Galois is an automorphism of a field of square roots of rationals and roots of
// unity. It fixes the roots that belong to other primes. The zero value is the identity.
type Galois struct {
	parts []galoisPart // by increasing prime, none of them the identity
}

// galoisPart acts on one factor. For a quadratic one the exponent is the least non-residue.
type galoisPart struct {
	on       factor
	exponent int64
}

// NewGalois returns the map that raises the nth roots of unity to the power k.
func NewGalois(k, n int64) (Galois, error) {
	if n < 1 || gcd(k, n) != 1 {
		return Galois{}, fmt.Errorf("the order %d must be positive, and coprime to the exponent %d", n, k)
	}
	if _, err := RootOfUnity(1, n); err != nil {
		return Galois{}, err
	}
	var g Galois
	for _, part := range cyclotomicField(n).factors {
		if part.order == 3 { // numbers keep this field as that of sqrt(-3)
			part.order = 0
		}
		g = g.with(part, k)
	}
	return g, nil
}

func (f factor) modulus() int64 { return max(int64(f.order), f.prime) }

// with extends g to the factor of a larger prime.
func (g Galois) with(on factor, exponent int64) Galois {
	exponent = residue(exponent, on.modulus())
	if exponent == 1 || on.quadratic() && legendre(exponent, on.prime) == 1 {
		return g
	}
	if on.quadratic() {
		exponent = on.generator().exponent
	}
	return Galois{append(slices.Clip(g.parts), galoisPart{on, exponent})}
}

// checkAbelian refuses a field that has more than its factors: nested square roots.
func (f Field) checkAbelian() error {
	if !f.Equal(Field{factors: f.factors}) {
		return errors.New("Galois maps and lattices take square roots of rationals and roots of unity, " +
			"but no nested square roots")
	}
	return nil
}

// Automorphisms lists the Galois maps of f, the identity first.
func (f Field) Automorphisms() ([]Galois, error) {
	if err := f.checkAbelian(); err != nil {
		return nil, err
	}
	all := []Galois{{}}
	for _, part := range f.factors {
		before := all
		for exponent := int64(2); len(all) < len(before)*part.degree(); exponent++ {
			if exponent%part.prime == 0 || part.quadratic() && legendre(exponent, part.prime) == 1 {
				continue
			}
			for _, g := range before {
				all = append(all, g.with(part, exponent))
			}
		}
	}
	return all, nil
}

// IsIdentity reports whether g fixes every number.
func (g Galois) IsIdentity() bool { return len(g.parts) == 0 }

// Apply returns the image of x. It is an error if g leaves that open, as the map
// from i to -i does for the eighth roots of unity.
func (g Galois) Apply(x Number) (Number, error) {
	if g.IsIdentity() {
		return x, nil
	}
	if err := x.field.checkAbelian(); err != nil {
		return Number{}, err
	}
	for _, part := range g.parts {
		place, _ := x.factorOf(part.on.prime)
		if place >= 0 && x.field.factors[place].order > part.on.order {
			return Number{}, fmt.Errorf("the Galois map %s does not say where zeta(%d) goes",
				g, x.field.factors[place].order)
		}
		x = automorphism{part.on.prime, part.exponent}.apply(x)
	}
	return x, nil
}

// After returns the map that applies both, in either order.
func (g Galois) After(h Galois) (Galois, error) {
	var both Galois
	left, right := g.parts, h.parts
	for len(left)+len(right) > 0 {
		if len(left) == 0 || len(right) > 0 && right[0].on.prime < left[0].on.prime {
			left, right = right, left
		}
		next := left[0]
		left = left[1:]
		if len(right) > 0 && right[0].on.prime == next.on.prime {
			if right[0].on != next.on {
				return Galois{}, fmt.Errorf("the Galois maps %s and %s belong to different fields", g, h)
			}
			next.exponent, right = mulMod(next.exponent, right[0].exponent, next.on.modulus()), right[1:]
		}
		both = both.with(next.on, next.exponent)
	}
	return both, nil
}

// Inverse returns the map that undoes g.
func (g Galois) Inverse() Galois {
	var inverse Galois
	for _, part := range g.parts {
		inverse = inverse.with(part.on, powMod(part.exponent, int64(part.on.degree()-1), part.on.modulus()))
	}
	return inverse
}

// SplitMirror writes g, as it acts on f, as another map and perhaps complex conjugation.
// It takes out conjugation when g negates the field's first imaginary square root,
// so the product of two results is the result for the product. It is for package geom.
func (g Galois) SplitMirror(f Field) (rest Galois, mirror bool) {
	place := slices.IndexFunc(f.factors, func(part factor) bool { return part.prime%4 != 1 })
	if place < 0 {
		return g, false
	}
	negates := func(part galoisPart) bool {
		if part.on.prime == 2 {
			return part.exponent%4 == 3
		}
		return part.on == f.factors[place] && legendre(part.exponent, part.on.prime) == -1
	}
	if !slices.ContainsFunc(g.parts, negates) {
		return g, false
	}
	var conjugation Galois
	for _, part := range f.factors {
		conjugation = conjugation.with(part, -1)
	}
	rest, err := g.After(conjugation)
	if err != nil { // g is no map of f
		return g, false
	}
	return rest, true
}

// String says what moves: "sqrt(-3) -> -sqrt(-3), zeta(7) -> zeta(7)^4". Different maps have different strings.
func (g Galois) String() string {
	moves := make([]string, len(g.parts))
	for i, part := range g.parts {
		if moves[i] = fmt.Sprintf("zeta(%d) -> zeta(%[1]d)^%d", part.on.order, part.exponent); part.on.quadratic() {
			moves[i] = fmt.Sprintf("sqrt(%d) -> -sqrt(%[1]d)", part.on.radicand())
		}
	}
	return strings.Join(moves, ", ")
}

// MarshalBinary encodes g. It never fails.
func (g Galois) MarshalBinary() ([]byte, error) {
	data := []byte{}
	for _, part := range g.parts {
		for _, n := range []int64{part.on.prime, int64(part.on.order), part.exponent} {
			data = binary.AppendVarint(data, n)
		}
	}
	return data, nil
}

// UnmarshalBinary sets g to the map that data encodes.
func (g *Galois) UnmarshalBinary(data []byte) error {
	var read Galois
	d := decoder{data: data}
	for previous := int64(1); len(d.data) > 0; {
		on := factor{prime: d.varint(previous+1, 1<<62), order: int(d.varint(0, 2*MaxDegree))}
		exponent := d.varint(2, on.modulus()-1)
		if d.failed || !on.valid() || exponent%on.prime == 0 {
			return errors.New("the encoding of a Galois map is damaged")
		}
		read, previous = read.with(on, exponent), on.prime
	}
	*g = read
	return nil
}

// MeanConjugate returns the mean of the images of x under all Galois maps: its trace over the degree.
func (x Number) MeanConjugate() (*big.Rat, error) {
	if err := x.field.checkAbelian(); err != nil || x.IsZero() {
		return new(big.Rat), err
	}
	traces := x.numerators
	for _, part := range x.field.factors {
		step := int64(part.order) / part.prime
		traces = mapAxis(traces, 1, part.degree(), 1, func(k int, emit emitter) {
			if k == 0 {
				emit(0, int64(part.degree()))
			} else if !part.quadratic() && int64(k)%step == 0 { // a root of prime order
				emit(0, -step)
			}
		})
	}
	degree := big.NewInt(int64(x.field.Degree()))
	return new(big.Rat).SetFrac(&traces[0], degree.Mul(degree, x.denominator)), nil
}

// Integers returns a basis of the algebraic integers of f. The factors have coprime
// discriminants, so the products of their integral bases are one.
func (f Field) Integers() ([]Number, error) {
	if err := f.checkAbelian(); err != nil {
		return nil, err
	}
	basis := []Number{one}
	for _, part := range f.factors {
		generator := rootOfUnity(1, max(int64(part.order), 1))
		if part.quadratic() {
			generator = Field{factors: []factor{part}}.Number([]int64{1, 1}, 2)
		}
		for i := range len(basis) * (part.degree() - 1) {
			basis = append(basis, product(basis[i], generator))
		}
	}
	return basis, nil
}

// BigNumber is [Field.Number] for coordinates of any size. It is for package lattice.
func (f Field) BigNumber(numerators []big.Int, denominator *big.Int) Number {
	own := make([]big.Int, len(numerators))
	for i := range own {
		own[i].Set(&numerators[i])
	}
	return canonical(f, own, denominator)
}
