package bindings

import (
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
)

func benchmarkTasks(b *testing.B, workers int, code string) {
	s, err := kit.NewSession(kit.Config{Workers: workers})
	if err != nil {
		b.Fatal(err)
	}
	defer s.Close()
	b.ReportAllocs()
	if _, err := s.Run(b.Context(), "bench", code, lua.LNumber(b.N)); err != nil {
		b.Fatal(err)
	}
}

// BenchmarkTaskOverhead measures what a task costs beyond its own work.
func BenchmarkTaskOverhead(b *testing.B) {
	b.Run("empty", func(b *testing.B) { benchmarkTasks(b, 1, `run.map(function() end, ...)`) })
	b.Run("547 vertices in and out", func(b *testing.B) {
		benchmarkTasks(b, 1, `
			local G, inputs = shapes.hexagon(1):minkowski_power(13), {}
			for i = 1, ... do inputs[i] = G end
			run.map(function(H) return H end, inputs)`)
	})
}

// BenchmarkTaskSpeedUp runs the same solver calls on one core and on two: the
// speed-up is the ratio of the two times. Use -benchtime 40x on a quiet machine.
func BenchmarkTaskSpeedUp(b *testing.B) {
	const pigeonholes = `
		local holes, clauses = 8, {}
		for pigeon = 0, holes do
		  local somewhere = {}
		  for hole = 1, holes do
		    somewhere[hole] = pigeon * holes + hole
		    for other = 0, pigeon - 1 do clauses[#clauses + 1] = {-somewhere[hole], -(other * holes + hole)} end
		  end
		  clauses[#clauses + 1] = somewhere
		end
		local F = sat.formula(clauses)
		run.map(function() assert(sat.solve(F, {seed = 1}).status == "unsat") end, ...)`
	b.Run("jobs=1", func(b *testing.B) { benchmarkTasks(b, 1, pigeonholes) })
	b.Run("jobs=2", func(b *testing.B) { benchmarkTasks(b, 2, pigeonholes) })
}
