package jobs

import (
	"context"
	"runtime"
	"sync"
)

// Local runs tasks on goroutines of this process. A task may itself call Run,
// with the context it was given: the limit on workers covers all levels.
type Local struct {
	kinds Kinds
	slots chan struct{}
}

// NewLocal returns a back end that runs at most workers tasks at once, or one
// per processor if workers is 0.
func NewLocal(kinds Kinds, workers int) *Local {
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	return &Local{kinds: kinds, slots: make(chan struct{}, workers)}
}

// slotOf marks the context of a task that occupies a slot of a pool.
type slotOf struct{ pool *Local }

type outcome struct {
	index  int
	result []byte
}

// A crew is the goroutines that work on one batch.
type crew struct {
	pool     *Local
	worker   Worker
	tasks    []Task
	outcomes chan outcome
	drained  chan struct{} // closed once no task is left to start
	// A task that runs a batch lends its slot to the crew, and the last member
	// to leave hands one back. So nesting never waits for a slot.
	borrowed bool

	mutex   sync.Mutex
	next    int
	members int
	closed  bool
	running map[int]context.CancelFunc
	failure *TaskError
}

// Run implements [Backend].
func (l *Local) Run(ctx context.Context, batch Batch, done func(int, []byte) error) error {
	if len(batch.Tasks) == 0 {
		return nil
	}
	worker, err := l.kinds.prepare(ctx, batch)
	if err != nil {
		return err
	}
	size := min(cap(l.slots), len(batch.Tasks))
	c := &crew{
		pool: l, worker: worker, tasks: batch.Tasks,
		outcomes: make(chan outcome, size),
		drained:  make(chan struct{}),
		borrowed: ctx.Value(slotOf{l}) != nil,
		running:  map[int]context.CancelFunc{},
	}
	inner, cancel := context.WithCancel(context.WithValue(ctx, slotOf{l}, true))
	defer cancel()
	c.start(inner, size)

	// If done panics, as a Lua error does, the crew must still be able to leave.
	defer func() {
		cancel()
		for range c.outcomes {
		}
	}()
	finished := 0
	for o := range c.outcomes {
		if err := done(o.index, o.result); err != nil {
			return err
		}
		finished++
	}
	switch {
	case finished == len(batch.Tasks):
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return c.failure
}

func (c *crew) start(ctx context.Context, size int) {
	var group sync.WaitGroup
	if c.borrowed {
		c.members, size = 1, size-1
		group.Go(func() { c.work(ctx) })
	}
	for range size {
		group.Go(func() {
			if c.join(ctx) {
				c.work(ctx)
			}
		})
	}
	go func() {
		group.Wait()
		close(c.outcomes)
	}()
}

// join waits for a slot and reports whether there is still use for it.
func (c *crew) join(ctx context.Context) bool {
	select {
	case c.pool.slots <- struct{}{}:
	case <-c.drained:
		return false
	case <-ctx.Done():
		return false
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.closed {
		<-c.pool.slots
		return false
	}
	c.members++
	return true
}

func (c *crew) work(ctx context.Context) {
	for {
		taskCtx, index, found := c.take(ctx)
		if !found {
			return
		}
		result, err := c.worker.call(taskCtx, c.tasks[index])
		// A cancelled computation may answer "unknown" without an error. That is
		// not the task's result.
		cancelled := taskCtx.Err() != nil
		var failure *TaskError
		if err != nil && !cancelled {
			failure = &TaskError{Index: index, Message: err.Error(), Partial: result}
		}
		c.retire(index, failure)
		if err == nil && !cancelled {
			c.outcomes <- outcome{index, result}
		}
	}
}

// take returns the next task, or leaves the crew if there is none.
func (c *crew) take(ctx context.Context) (taskCtx context.Context, index int, found bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.next < len(c.tasks) && c.failure == nil && ctx.Err() == nil {
		index = c.next
		c.next++
		taskCtx, c.running[index] = context.WithCancel(ctx)
		return taskCtx, index, true
	}
	if !c.closed {
		c.closed = true
		close(c.drained)
	}
	if c.members--; c.members > 0 || !c.borrowed {
		<-c.pool.slots
	}
	return nil, 0, false
}

// retire ends a task. A failure makes the tasks after it needless.
func (c *crew) retire(index int, failure *TaskError) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.running[index]()
	delete(c.running, index)
	if failure == nil || c.failure != nil && c.failure.Index < index {
		return
	}
	c.failure = failure
	for later, cancel := range c.running {
		if later > index {
			cancel()
		}
	}
}
