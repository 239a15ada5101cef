package coloring

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/spindle-udg/spindle/runtime/coloring/repair"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/sat"
)

const (
	// maxWitnessed bounds the graphs whose witnesses are kept: they take its square in bytes.
	maxWitnessed = 20_000
	maxBatch     = 128
	walkPatience = 120_000 // moves
)

// Witnesses colors g less v, for every vertex v. The entry of v in its coloring
// is -1. If that cannot be done, it returns no colorings but a vertex without
// which g still has none; with o.Check, that has been proved.
//
// Most colorings come from walking the uncolored vertex of another through the
// graph. Our own engines find the rest, whatever o says.
func Witnesses(
	ctx context.Context, g *graph.Graph, colors int, o Options,
) (witnesses []Coloring, spare int, err error) {
	witnesses = make([]Coloring, g.Order())
	j := newJob(&Problem{Graph: g, Colors: colors}, findWitness)
	for v := range int32(g.Order()) {
		j.Wanted = append(j.Wanted, v)
	}
	// A vertex of low degree is the likeliest to be spare, and the best start for a walk.
	slices.SortStableFunc(j.Wanted, func(u, v int32) int { return g.Degree(int(u)) - g.Degree(int(v)) })
	for batch := 1; len(j.Wanted) > 0; batch = min(batch+batch/2+1, maxBatch) {
		tasks := make([]task, min(batch, len(j.Wanted)))
		for i := range tasks {
			v := j.Wanted[i*len(j.Wanted)/len(tasks)]
			tasks[i] = task{Vertex: v, Seed: o.Seed + uint64(v)}
		}
		results := make([]result, len(tasks))
		refuted, err := o.runTasks(ctx, j, tasks, func(index int, r result) bool {
			results[index] = r
			return r.Refuted
		})
		if err != nil {
			return nil, 0, err
		}
		if refuted != nil {
			v := tasks[slices.IndexFunc(results, func(r result) bool { return r.Refuted })].Vertex
			return nil, int(v), confirmSpare(ctx, g, colors, v, o)
		}
		for i, r := range results {
			for _, data := range r.Colorings {
				witness := fromBytes(data)
				v := slices.Index(witness, repair.Hole)
				if len(witness) == len(witnesses) && v >= 0 && witnesses[v] == nil {
					witnesses[v] = witness
				}
			}
			if witnesses[tasks[i].Vertex] == nil {
				return nil, 0, errors.New("a task came back without its coloring")
			}
		}
		j.Wanted = slices.DeleteFunc(j.Wanted, func(v int32) bool { return witnesses[v] != nil })
		o.report("criticality: vertices", g.Order()-len(j.Wanted), g.Order())
	}
	return witnesses, -1, nil
}

func problemWithout(g *graph.Graph, colors int, v int32) *Problem {
	others := make([]int32, 0, g.Order())
	for u := range int32(g.Order()) {
		if u != v {
			others = append(others, u)
		}
	}
	return NewProblem(g.Induced(others), colors)
}

func confirmSpare(ctx context.Context, g *graph.Graph, colors int, v int32, o Options) error {
	if o.Check == nil {
		return nil
	}
	o.WholeProof = false
	answer, err := problemWithout(g, colors, v).Solve(ctx, o)
	if err == nil && answer.Status != sat.Unsatisfiable {
		err = fmt.Errorf("could not prove that vertex %d can go", v+1)
	}
	return err
}

// witnessesFrom colors g less v, and walks from there to other wanted vertices.
func witnessesFrom(ctx context.Context, g *graph.Graph, j job, t task) (result, error) {
	answer, err := problemWithout(g, j.Colors, t.Vertex).Solve(ctx, Options{Seed: t.Seed})
	if err != nil || answer.Status != sat.Satisfiable {
		return result{Refuted: answer.Status == sat.Unsatisfiable}, err
	}
	if g.Order() > maxWitnessed {
		return result{}, fmt.Errorf("criticality is shown for at most %d vertices", maxWitnessed)
	}
	isWanted := make([]bool, g.Order())
	for _, u := range j.Wanted {
		isWanted[u] = true
	}
	var r result
	start := slices.Insert(answer.Coloring, int(t.Vertex), repair.Hole)
	allowed, random := slices.Repeat([]uint64{1<<j.Colors - 1}, g.Order()), rand.New(rand.NewPCG(t.Seed, 1))
	search := repair.New(adjacency(g), j.Colors, allowed, nil, random, new(int64))
	search.Roam(ctx, start, isWanted, walkPatience, func(witness []int8) {
		r.Colorings = append(r.Colorings, toBytes(witness))
	})
	return r, ctx.Err()
}
