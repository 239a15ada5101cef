//go:build unix

package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"testing"

	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
	"github.com/spindle-udg/spindle/runtime/graph"
)

// must is for constructions that no input can upset.
func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

// sumWithin closes the steps under the turn by 60 degrees, adds copies of them, and cuts out a disc.
func sumWithin(copies int, radius int64, steps ...string) *geom.Set {
	ctx, points := context.Background(), []exact.Number{{}}
	for _, step := range steps {
		points = append(points, must(exact.Parse(step)))
	}
	turn := must(geom.Rotation(must(exact.RootOfUnity(1, 6)), exact.Number{}))
	sum := must(must(geom.NewSet(points...).Closure(ctx, turn)).Power(ctx, copies))
	return sum.Subset(must(sum.Within(ctx, exact.Int(radius), exact.Number{})))
}

// build times graphs with their edges, in this process. Each pair of sizes is followed by its growth.
func (*bench) build() error {
	hexagons := func(copies int, radius int64) func() *geom.Set {
		return func() *geom.Set { return sumWithin(copies, radius, "1/3", "i(sqrt(3) + sqrt(11))/6") }
	}
	disc := sumWithin(9, 2, "1", "(sqrt(33) + sqrt(-3))/6", "(5 + sqrt(-11))/6", "(7 + sqrt(-15))/8")
	firstOfDisc := func(count int) func() *geom.Set {
		first := make([]int32, count)
		for i := range first {
			first[i] = int32(i)
		}
		return func() *geom.Set { return disc.Subset(first) }
	}
	out := newColumns()
	fmt.Fprintln(out, "build\tvertices\tedges\ttime\tallocated")
	timeGraph(out, "G2167", hexagons(8, 2))
	printGrowth(out, timeGraph(out, "9 copies of C13", hexagons(9, 8)), timeGraph(out, "16 copies", hexagons(16, 16)))
	printGrowth(out, timeGraph(out, "edges in part of a dense disc", firstOfDisc(10_000)),
		timeGraph(out, "in all of it", firstOfDisc(disc.Len())))
	fmt.Fprintln(out)
	return out.Flush()
}

// timeGraph prints and returns vertices, edges, milliseconds and megabytes.
func timeGraph(out io.Writer, name string, points func() *geom.Set) [4]float64 {
	var g *graph.Graph
	result := testing.Benchmark(func(b *testing.B) {
		for b.Loop() {
			g = must(graph.FromPoints(context.Background(), points()))
		}
	})
	row := [4]float64{
		float64(g.Order()), float64(g.EdgeCount()), float64(result.NsPerOp()) / 1e6,
		float64(result.AllocedBytesPerOp()) / 1e6,
	}
	fmt.Fprintf(out, "%s\t%.0f\t%.0f\t%.1f ms\t%.1f MB\n", name, row[0], row[1], row[2], row[3])
	return row
}

func printGrowth(out io.Writer, small, large [4]float64) {
	fmt.Fprint(out, "  growth")
	for i := range small {
		fmt.Fprintf(out, "\tx %.1f", large[i]/small[i])
	}
	fmt.Fprintln(out)
}
