package coloring

import (
	"context"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/coloring/internal/tabu"
	"github.com/spindle-udg/spindle/runtime/coloring/walkers"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/sat"
)

// The local searches as engines. Tabu search is the quicker on an easy or a
// huge graph, and the walkers on a tight one.

const (
	defaultSweeps  = 100_000
	sweepsPerStart = 100 // for each load of starts, before half of the lanes start at random
	// A conflict of the solver takes about as long as this many edges in a sweep.
	sweptEdgesPerConflict = 10_000
	nodesPerSweep         = 50
	unlimitedConflicts    = 1 << 28
	mostEdgesForWalkers   = 50_000
)

func adjacency(g *graph.Graph) [][]int32 {
	lists := make([][]int32, g.Order())
	for v := range lists {
		lists[v] = g.Neighbors(v)
	}
	return lists
}

// pinned returns the color that each vertex must have, or -1, and false if one must have two.
// A clique alone would only get in the way, so it is met afterwards by renaming the colors.
func (s *solving) pinned() (colors Coloring, possible bool) {
	colors = slices.Repeat(Coloring{-1}, s.Graph.Order())
	if len(s.Fixed) == 0 {
		return colors, true
	}
	for _, a := range s.demands() {
		if colors[a.Vertex] >= 0 && colors[a.Vertex] != a.Color {
			return nil, false
		}
		colors[a.Vertex] = a.Color
	}
	return colors, true
}

func (s *solving) startTabu(ctx context.Context) {
	pinned, possible := s.pinned()
	if !possible {
		return
	}
	allowed := slices.Repeat([]uint64{1<<s.Colors - 1}, len(pinned))
	first := slices.Clone(allowed)
	for v, color := range pinned {
		if color >= 0 {
			allowed[v], first[v] = 1<<color, 1<<color
		} else if len(s.Start) > 0 && s.Start[0][v] >= 0 {
			first[v] = 1 << s.Start[0][v]
		}
	}
	neighbors := adjacency(s.Graph)
	if start := tabu.Greedy(ctx, neighbors, first); start != nil {
		s.tabu = tabu.New(neighbors, s.Colors, allowed, start, s.Seed)
	}
}

func (s *solving) askTabu(ctx context.Context, moves int64) Answer {
	if s.tabu == nil {
		s.startTabu(ctx)
	}
	const movesPerReport = 1 << 18
	for done := int64(0); s.tabu != nil; done += movesPerReport {
		if s.tabu.Run(ctx, min(movesPerReport, moves-done)) {
			coloring, _ := s.tabu.Best()
			return Answer{Status: sat.Satisfiable, Coloring: Coloring(coloring).startWith(s.Clique), Engine: Tabu}
		}
		if moves-done <= movesPerReport || ctx.Err() != nil {
			break
		}
		s.report(fmt.Sprintf("%d colors: tabu search", s.Colors), int(done/movesPerReport+1), int(moves/movesPerReport))
	}
	s.moves += moves
	return Answer{Engine: Tabu}
}

func (s *solving) suitsWalkers() bool {
	return s.direct() && s.Colors <= walkers.MaxColors && s.Graph.Order() <= walkers.MaxVertices
}

// worthwhileSweeps returns the walkers' turn beside that many conflicts of the solver. It is twice as
// long, except that a small graph needs few sweeps and a large one is better left to tabu search.
// All turns together stay a small part of what lookahead needs for its tree.
func (s *solving) worthwhileSweeps(conflicts int64, tree float64) int64 {
	n, edges := int64(s.Graph.Order()), int64(s.Graph.EdgeCount())
	if !s.suitsWalkers() || edges == 0 || edges > mostEdgesForWalkers {
		return 0
	}
	left := int64(min(tree/nodesPerSweep, 1e15)) - s.sweeps
	return max(0, min(2*conflicts*sweptEdgesPerConflict/edges, conflicts*n*n/20_000, left))
}

// askWalkers lets the walkers have that many more sweeps.
func (s *solving) askWalkers(ctx context.Context, sweeps int64) Answer {
	limit := s.sweeps + sweeps
	var proper walkers.Lanes
	run := func(most int64) {
		most = min(most, limit-s.sweeps)
		proper, s.sweeps = s.swarm.Run(ctx, most), s.sweeps+most
	}
	if s.swarm == nil {
		pinned, possible := s.pinned()
		if !possible || sweeps == 0 {
			return Answer{Engine: Walkers}
		}
		s.swarm = walkers.New(adjacency(s.Graph), s.Colors, s.Seed)
		s.swarm.Fix(pinned)
		for starts := range slices.Chunk(s.Start, walkers.Width) {
			packed := make([]walkers.Packed, len(starts))
			for i, start := range starts {
				packed[i] = s.swarm.Pack(start)
			}
			s.swarm.Load(packed)
			run(sweepsPerStart)
			if proper.Any() || s.sweeps == limit {
				break
			}
		}
		if len(s.Start) > 0 && !proper.Any() && s.sweeps < limit {
			s.swarm.Scatter(walkers.Range(walkers.Width/2, walkers.Width))
		}
	}
	const sweepsPerReport = 1 << 14
	for !proper.Any() && s.sweeps < limit && ctx.Err() == nil {
		if s.sweeps >= s.renewedAt+sweepsPerReport { // lanes that have sunk into an easy basin start afresh
			first := int(s.sweeps / sweepsPerReport % 2 * walkers.Width / 2)
			s.swarm.Scatter(walkers.Range(first, first+walkers.Width/2))
			s.renewedAt = s.sweeps
		}
		run(sweepsPerReport)
		if sweeps > 4*sweepsPerReport {
			s.report(fmt.Sprintf("%d colors: walkers", s.Colors), int(s.sweeps/sweepsPerReport),
				int(limit/sweepsPerReport))
		}
	}
	if !proper.Any() {
		return Answer{Engine: Walkers}
	}
	found := Coloring(s.swarm.Coloring(proper.First(), 0)).startWith(s.Clique)
	return Answer{Status: sat.Satisfiable, Coloring: found, Engine: Walkers}
}

// nearest returns the best attempt of the local searches, if any has run, and its conflicts.
func (s *solving) nearest() (best Coloring, conflicts int) {
	if s.tabu != nil {
		best, conflicts = s.tabu.Best()
	}
	if s.swarm != nil {
		counts := s.swarm.Conflicts()
		if fewest := slices.Min(counts[:]); best == nil || fewest < conflicts {
			best, conflicts = s.swarm.Coloring(slices.Index(counts[:], fewest), 0), fewest
		}
	}
	if best == nil {
		return nil, 0
	}
	return best.startWith(s.Clique), conflicts
}

// startWith renames the colors in place so that the vertices of a clique have 0, 1, ...
func (c Coloring) startWith(clique []int32) Coloring {
	for wanted, v := range clique {
		has := c[v]
		for u, color := range c {
			if color == has || color == int8(wanted) {
				c[u] = has + int8(wanted) - color
			}
		}
	}
	return c
}
