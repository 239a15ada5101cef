package certify

import (
	"testing"

	"github.com/spindle-udg/spindle/internal/published"
)

// BenchmarkCertify runs on one core.
func BenchmarkCertify(b *testing.B) {
	g := readGraph(b, published.Path(b, "parts/509.vtx"))
	for name, options := range map[string]Options{"proof": {}, "no proof": {NoProof: true}, "critical": {NoProof: true, Critical: true}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if c, err := Certify(b.Context(), g, options); err != nil || c.ChromaticNumber != 5 {
					b.Fatal(c, err)
				}
			}
		})
	}
}
