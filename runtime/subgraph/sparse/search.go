package sparse

// If a graph has no coloring, every coloring of it less an edge gives that edge's ends one
// color. So the question about an edge is put to the graph with that edge contracted, which is
// quicker both to color and to refute. Each question breaks the symmetry of the colors anew,
// with a clique of that very graph: a clique fixed once would stand in for its own edges.
//
// Moving the bad edge of a witness is model rotation, after Marques-Silva and Lynce.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/coloring/walkers"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/sat"
)

const (
	mostStarts     = 64 // for one question
	sweepsPerLook  = 3  // in a rotation, between two looks at the lanes
	sweepsPerStart = 60 // in a rotation, before the lanes are loaded again
	none           = -1

	mostForLookahead = 8192 // vertices
)

// contracted returns the graph of the kept edges, in which the first end of e, unless that is none, has taken over
// the edges of the second.
func (o *Oracle) contracted(e int32) *graph.Graph {
	edges := make([][2]int32, 0, o.Size())
	for f, ends := range o.edges {
		if !o.kept[f] || int32(f) == e {
			continue
		}
		for i := range ends {
			if e != none && ends[i] == o.edges[e][1] {
				ends[i] = o.edges[e][0]
			}
		}
		edges = append(edges, ends)
	}
	g, _ := graph.FromEdges(o.pool.Order(), edges) // only e could have become a loop
	return g
}

func (o *Oracle) learnContracted(colors coloring.Coloring, e int32) {
	colors[o.edges[e][1]] = colors[o.edges[e][0]]
	o.Learn(colors)
}

// swarm returns nil if the walkers do not take so many colors.
func (o *Oracle) swarm(g *graph.Graph) *walkers.Swarm {
	if o.colors > walkers.MaxColors || g.Order() > walkers.MaxVertices {
		return nil
	}
	neighbors := make([][]int32, g.Order())
	for v := range neighbors {
		neighbors[v] = g.Neighbors(v)
	}
	return walkers.New(neighbors, o.colors, o.random.Uint64())
}

// load starts the lanes from colorings that nearly show some of the edges needed: their own spoilt witnesses, and
// those of the edges that they touch.
func (o *Oracle) load(swarm *walkers.Swarm, edges []int32, most int) {
	var near []*witness
	seen := map[int32]bool{}
	for _, e := range edges {
		near = append(near, o.held[e]...)
		for _, f := range slices.Concat(o.incident[o.edges[e][0]], o.incident[o.edges[e][1]]) {
			if !seen[f] {
				seen[f], near = true, append(near, o.held[f]...)
			}
		}
	}
	o.random.Shuffle(len(near), func(i, j int) { near[i], near[j] = near[j], near[i] })
	var starts []walkers.Packed
	for _, w := range near[:min(len(near), most)] {
		starts = append(starts, swarm.Pack(w.colors))
	}
	if len(starts) > 0 {
		swarm.Load(starts)
	}
}

// Rotate lets the bad edges of the witnesses wander, until so many sweeps in a row have met no open edge.
func (o *Oracle) Rotate(ctx context.Context, patience int) {
	g := o.contracted(none)
	swarm, open := o.swarm(g), o.Open()
	for sweep, last := 0, 0; swarm != nil && sweep-last < patience && len(open) > 0 && ctx.Err() == nil; sweep++ {
		if sweep%sweepsPerStart == 0 {
			o.load(swarm, open, walkers.Width/2)
		}
		if proper := swarm.Sweep(walkers.Cool); proper.Any() {
			o.Learn(swarm.Coloring(proper.First(), 0))
			return
		}
		if sweep%sweepsPerLook != 0 {
			continue
		}
		spoilt, left := walkers.Every().Without(swarm.NearlyProper(g.Edges())), open[:0]
		for _, e := range open {
			if lanes := swarm.Alike(o.edges[e][0], o.edges[e][1]).Without(spoilt); lanes.Any() {
				o.Learn(swarm.Coloring(lanes.First(), 0))
				last = sweep
			} else {
				left = append(left, e)
			}
		}
		open = left
	}
}

// Walk gives the walkers so many sweeps to find a witness of a kept edge, and reports whether it has one now.
func (o *Oracle) Walk(ctx context.Context, e int32, sweeps int64) bool {
	if o.Needed(e) {
		return true
	}
	swarm := o.swarm(o.contracted(e))
	if swarm == nil {
		return false
	}
	o.load(swarm, []int32{e}, mostStarts)
	swarm.Scatter(walkers.Range(0, walkers.Width/8)) // the witness may be like none of the others
	if proper := swarm.Run(ctx, sweeps); proper.Any() {
		o.learnContracted(swarm.Coloring(proper.First(), 0), e)
	}
	return o.Needed(e)
}

// Decide asks the engines for a witness of a kept edge. Unsatisfiable says that there is none: if the kept edges have
// no coloring, they have none without this one.
func (o *Oracle) Decide(ctx context.Context, e int32, options coloring.Options) (sat.Status, error) {
	if o.Needed(e) {
		return sat.Satisfiable, nil
	}
	options.Seed, options.Start = o.random.Uint64(), nil
	answer, err := coloring.NewProblem(o.contracted(e), o.colors).Solve(ctx, options)
	if answer.Status == sat.Satisfiable {
		o.learnContracted(answer.Coloring, e)
	}
	return answer.Status, err
}

// Witnesses returns, for each edge of a graph without a coloring, a coloring of the graph less that edge. If there is
// none for some edge, it returns only that edge's number, on the engines' word, and otherwise -1.
// The colorings in options.Start are tried first. Our own engines find the rest, whatever the options say.
func Witnesses(
	ctx context.Context, g *graph.Graph, colors int, options coloring.Options,
) (witnesses []coloring.Coloring, spare int, err error) {
	const patience, quickNodes = 60, 20_000
	if g.EdgeCount() == 0 {
		return nil, none, nil
	}
	o, err := New(g, colors, options.Seed)
	if err != nil {
		return nil, none, err
	}
	for _, start := range options.Start {
		if len(start) == g.Order() && int(slices.Max(start)) < colors {
			o.Learn(start)
		}
	}
	engines := coloring.Options{Map: options.Map}
	quick := coloring.Options{Engine: coloring.Lookahead, Budget: quickNodes}
	if colors > walkers.MaxColors || g.Order() > mostForLookahead {
		quick.Engine = coloring.CDCL
	}
	for e := range int32(len(o.edges)) {
		if !o.Needed(e) {
			if _, err := o.Decide(ctx, e, quick); err != nil {
				return nil, none, err
			}
			switch status, err := o.Decide(ctx, e, engines); {
			case err != nil:
				return nil, none, err
			case status == sat.Unsatisfiable:
				return nil, int(e), nil
			case status == sat.Unknown:
				return nil, none, fmt.Errorf("no engine could tell whether edge %d is needed", e+1)
			}
			o.Rotate(ctx, patience)
		}
		if len(o.proper) > 0 {
			return nil, none, errors.New("the whole graph has a coloring, so no edge is needed to prevent one")
		}
		witnesses = append(witnesses, o.witnessOf(e).colors)
		if options.Progress != nil {
			options.Progress("criticality: edges", len(witnesses), len(o.edges))
		}
	}
	return witnesses, none, ctx.Err()
}
