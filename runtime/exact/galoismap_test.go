package exact

import "testing"

func TestGaloisMapsAreTheAutomorphisms(t *testing.T) {
	for _, text := range []string{"zeta(21) + 2*zeta(3)", "zeta(16) + sqrt(5)/3", "zeta(9) + sqrt(-11)", "zeta(5)"} {
		x, err := Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		image := func(g Galois, y Number) Number {
			result, err := g.Apply(y)
			if err != nil {
				t.Fatal(err)
			}
			return result
		}
		all, _ := x.Field().Automorphisms()
		images, y := map[string]bool{}, sum(x.Conj(), half)
		for i, g := range all {
			images[image(g, x).Key()] = true
			h := all[(3*i+1)%len(all)]
			both, _ := g.After(h)
			rest, mirror := g.SplitMirror(x.Field())
			split := image(rest, x)
			if mirror {
				split = split.Conj()
			}
			var decoded Galois
			data, _ := g.MarshalBinary()
			for law, holds := range map[string]bool{
				"products":    image(g, product(x, y)).Equal(product(image(g, x), image(g, y))),
				"composition": image(both, x).Equal(image(g, image(h, x))),
				"inverse":     image(g.Inverse(), image(g, x)).Equal(x),
				"mirror":      split.Equal(image(g, x)),
				"encoding":    decoded.UnmarshalBinary(data) == nil && decoded.String() == g.String(),
				"damage":      i == 0 || decoded.UnmarshalBinary(data[:len(data)-1]) != nil,
			} {
				if !holds {
					t.Errorf("%s on %s: %s", g, text, law)
				}
			}
		}
		if len(images) != x.Field().Degree() {
			t.Errorf("%s has %d images, want %d", text, len(images), x.Field().Degree())
		}
	}
}
