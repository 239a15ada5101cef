package coloring

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spindle-udg/spindle/runtime/graph"
)

// TaskKind is the kind of the tasks that a Mapper gets.
const TaskKind = "coloring"

type work string

const (
	solveCube   work = "solve"
	proveCube   work = "prove" // and check the proof, which is then dropped
	findWitness work = "witness"
)

const jobVersion = 1

// job is what the tasks of a batch share.
type job struct {
	Version, Order, Colors int
	Work                   work
	Edges                  [][2]int32
	Clique                 []int32
	Fixed                  []Assignment
	Wanted                 []int32 // the vertices without a witness
}

type task struct {
	Cube   []int32 `json:",omitempty"`
	Vertex int32   `json:",omitempty"`
	Seed   uint64  `json:",omitempty"`
}

type result struct {
	Refuted   bool     `json:",omitempty"`
	Colorings [][]byte `json:",omitempty"`
}

func newJob(p *Problem, w work) job {
	return job{Version: jobVersion, Order: p.Graph.Order(), Colors: p.Colors, Work: w, Edges: p.Graph.Edges(),
		Clique: p.Clique, Fixed: p.Fixed}
}

// RunTask runs a task of TaskKind. Package certify has it with a Checker.
func RunTask(ctx context.Context, shared, input []byte, check Checker) ([]byte, error) {
	var j job
	var t task
	if json.Unmarshal(shared, &j) != nil || json.Unmarshal(input, &t) != nil || j.Version != jobVersion {
		return nil, errors.New("the coloring task is damaged, or comes from another version")
	}
	g, err := graph.FromEdges(j.Order, j.Edges)
	var r result
	switch {
	case err != nil:
	case j.Work == findWitness:
		r, err = witnessesFrom(ctx, g, j, t)
	case j.Work == proveCube && check == nil:
		err = errors.New("the coloring task needs a proof checker")
	default:
		p := &Problem{Graph: g, Colors: j.Colors, Clique: j.Clique, Fixed: j.Fixed}
		r, err = p.searchCube(ctx, j.Work, t.Cube, check)
	}
	if err != nil {
		return nil, err
	}
	return r.encode(), nil
}

// toJSON is for the plain structs above, which always encode.
func toJSON(value any) []byte {
	data, _ := json.Marshal(value)
	return data
}

func (r result) encode() []byte { return append(toJSON(r), '\n') }

var errDecided = errors.New("the remaining tasks are not needed")

// runTasks gives each result to take, which says whether it settles the whole
// question. Of those that do, the one of the lowest index is returned, so that
// timing has no say. If none does, every task has been taken.
func (o *Options) runTasks(
	ctx context.Context, j job, tasks []task, take func(index int, r result) (decisive bool),
) (*result, error) {
	inputs := make([][]byte, len(tasks))
	for i, t := range tasks {
		inputs[i] = toJSON(t)
	}
	run := o.Map
	if run == nil {
		run = o.runInOrder
	}
	var winner *result
	finished, firstOpen, last := make([]bool, len(tasks)), 0, len(tasks)-1
	err := run(ctx, TaskKind, toJSON(j), inputs, func(index int, data []byte) error {
		var r result
		if err := json.Unmarshal(data, &r); err != nil {
			return fmt.Errorf("the result of coloring task %d is damaged: %w", index+1, err)
		}
		if take(index, r) && index <= last {
			winner, last = &r, index
		}
		for finished[index] = true; firstOpen <= last && finished[firstOpen]; {
			firstOpen++
		}
		if winner != nil && firstOpen > last {
			return errDecided
		}
		return nil
	})
	switch {
	case err != nil && !errors.Is(err, errDecided):
		return nil, err
	case firstOpen <= last:
		return nil, fmt.Errorf("coloring task %d was never finished", firstOpen+1)
	}
	return winner, nil
}

func (o *Options) runInOrder(
	ctx context.Context, _ string, shared []byte, inputs [][]byte, done func(int, []byte) error,
) error {
	for i, input := range inputs {
		data, err := RunTask(ctx, shared, input, o.Check)
		if err == nil {
			err = done(i, data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func toBytes(c Coloring) []byte      { return convert[byte](c) }
func fromBytes(data []byte) Coloring { return convert[int8](data) }

func convert[To, From byte | int8](list []From) []To {
	converted := make([]To, len(list))
	for i, x := range list {
		converted[i] = To(x)
	}
	return converted
}
