package jobs

import (
	"context"
	"fmt"
	"math/rand/v2"
)

// A Task is one unit of work.
type Task struct {
	Input []byte
	Seed  uint64
}

// A Batch is a list of tasks of one kind.
type Batch struct {
	Kind   string
	Shared []byte // what all tasks need, stored and sent once
	Tasks  []Task
	// Label names the work in messages. Batches with one label are expected to
	// hold tasks of similar length. It has no effect on the results.
	Label string
}

// A Worker computes the result of a task from the task alone. It is called from
// several goroutines at once. What it returns beside an error is kept in
// [TaskError.Partial].
type Worker func(ctx context.Context, task Task) ([]byte, error)

// A Kind decodes the shared data of a batch into the worker for its tasks.
type Kind func(ctx context.Context, shared []byte) (Worker, error)

// Kinds holds the kinds of task that a process can run, by name.
type Kinds map[string]Kind

// A Backend runs batches.
type Backend interface {
	// Run calls done once for each task that succeeds, in any order, on the
	// caller's goroutine. An error from done ends the batch and is returned.
	//
	// If tasks fail, Run returns the [TaskError] of the lowest index, once every
	// task before it is done, so that the error does not depend on timing.
	Run(ctx context.Context, batch Batch, done func(index int, result []byte) error) error
}

// A TaskError is the failure of one task.
type TaskError struct {
	Index   int
	Message string
	Partial []byte
}

func (e *TaskError) Error() string {
	return fmt.Sprintf("task %d: %s", e.Index+1, e.Message)
}

// Seed derives the seed of a task from that of its batch. It has at most 14
// digits, so Lua holds and prints it exactly.
func Seed(batch uint64, index int) uint64 {
	return rand.NewPCG(batch, uint64(index)).Uint64() >> 18
}

func (k Kinds) prepare(ctx context.Context, batch Batch) (worker Worker, err error) {
	kind, known := k[batch.Kind]
	if !known {
		return nil, fmt.Errorf("unknown kind of task %q", batch.Kind)
	}
	defer recoverInto(&err)
	return kind(ctx, batch.Shared)
}

func (w Worker) call(ctx context.Context, task Task) (result []byte, err error) {
	defer recoverInto(&err)
	return w(ctx, task)
}

func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v", cause)
	}
}
