package certify

import (
	"context"
	"errors"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/published"
	"github.com/spindle-udg/spindle/runtime/coloring"
)

// BenchmarkCertify runs on one core.
func BenchmarkCertify(b *testing.B) {
	g := readGraph(b, published.Path(b, "parts/509.vtx"))
	for name, options := range map[string]Options{"proof": {}, "no proof": {NoProof: true},
		"critical": {NoProof: true, Critical: true}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if c, err := Certify(b.Context(), g, options); err != nil || c.ChromaticNumber != 5 {
					b.Fatal(c, err)
				}
			}
		})
	}
}

// BenchmarkRecordGraph runs one cube in a hundred of the 440-vertex graph on one
// core. The whole takes the time before the cubes, and about a hundred times the sample's.
func BenchmarkRecordGraph(b *testing.B) {
	g := readGraph(b, published.Path(b, "deneve/G440.k21"))
	sampled := errors.New("the sample is done")
	for name, noProof := range map[string]bool{"proof": false, "no proof": true} {
		b.Run(name, func(b *testing.B) {
			sample := func(
				ctx context.Context, _ string, shared []byte, inputs [][]byte, _ func(int, []byte) error,
			) error {
				before := b.Elapsed()
				for _, input := range inputs[:len(inputs)/100] {
					_, err := RunTask(ctx, shared, input)
					must(b, err)
				}
				b.ReportMetric(float64(len(inputs)), "cubes")
				b.ReportMetric(before.Seconds(), "s-before")
				b.ReportMetric((b.Elapsed() - before).Seconds(), "s-sample")
				return sampled
			}
			for b.Loop() {
				if _, err := Certify(b.Context(), g, Options{NoProof: noProof,
					Search: coloring.Options{Seed: 1, Map: sample}}); !errors.Is(err, sampled) {
					b.Fatal(err)
				}
			}
		})
	}
}
