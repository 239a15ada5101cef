package bindings

import (
	"slices"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
)

const trimF4Plus = `
local method, seed = ...
local G, eta = shapes.G2167(), point(sqrt(33), sqrt(3)) / 6
local twelve = graph.of{2 * eta, 2 / eta}:closure(geom.turn(1/6))
local F = coloring.encode(G, 4, {blocked = coloring.patterns(coloring.encode(G, 4), twelve)})
return trim.size((trim[method](F, {rounds = 20, seed = seed})))`

// BenchmarkTrim runs 20 rounds on the paper's F4+, with the seeds 1, 2, 3, ...
// The paper's experiment is -benchtime 5x.
func BenchmarkTrim(b *testing.B) {
	for _, method := range []string{"plain", "interact"} {
		b.Run(method, func(b *testing.B) {
			session, err := kit.NewSession(kit.Config{})
			if err != nil {
				b.Fatal(err)
			}
			defer session.Close()
			var sizes []lua.LNumber
			for b.Loop() {
				results, err := session.Run(b.Context(), "trim", trimF4Plus,
					lua.LString(method), lua.LNumber(len(sizes)+1))
				if err != nil {
					b.Fatal(err)
				}
				sizes = append(sizes, lua.LVAsNumber(results[0]))
			}
			b.Log("vertices by seed:", sizes)
			slices.Sort(sizes)
			b.ReportMetric(float64(sizes[len(sizes)/2]), "median-vertices")
		})
	}
}
