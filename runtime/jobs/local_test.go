package jobs

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"
	"time"
)

func only(worker Worker) Kinds {
	return Kinds{"test": func(context.Context, []byte) (Worker, error) { return worker, nil }}
}

func numbered(count int) Batch {
	batch := Batch{Kind: "test", Label: "test"}
	for i := range count {
		batch.Tasks = append(batch.Tasks, Task{Input: []byte(strconv.Itoa(i)), Seed: Seed(1, i)})
	}
	return batch
}

func echo(_ context.Context, task Task) ([]byte, error) {
	return fmt.Appendf(nil, "%s/%d", task.Input, task.Seed), nil
}

func collect(ctx context.Context, backend Backend, batch Batch) ([]string, error) {
	results := make([]string, len(batch.Tasks))
	err := backend.Run(ctx, batch, func(index int, result []byte) error {
		results[index] += string(result)
		return nil
	})
	return results, err
}

func wantEchoes(t *testing.T, backend Backend, count int) {
	t.Helper()
	var want []string
	for i := range count {
		want = append(want, fmt.Sprintf("%d/%d", i, Seed(1, i)))
	}
	if got, err := collect(t.Context(), backend, numbered(count)); err != nil || !slices.Equal(got, want) {
		t.Fatalf("got %q, %v; want %q", got, err, want)
	}
}

func TestLocalDeliversEachResultOnce(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		for _, count := range []int{0, 1, 100} {
			wantEchoes(t, NewLocal(only(echo), workers), count)
		}
	}
}

func TestLowestFailureWins(t *testing.T) {
	laterFailed := make(chan struct{})
	pool := NewLocal(only(func(ctx context.Context, task Task) ([]byte, error) {
		switch string(task.Input) {
		case "0":
			<-laterFailed
			return []byte("fine"), ctx.Err()
		case "1":
			<-laterFailed
			return []byte("so far"), errors.New("slow failure")
		case "2":
			<-ctx.Done()
			return nil, ctx.Err()
		}
		close(laterFailed)
		panic("quick failure")
	}), 4)
	results, err := collect(t.Context(), pool, numbered(4))
	var failure *TaskError
	if !errors.As(err, &failure) || failure.Index != 1 || string(failure.Partial) != "so far" || results[0] != "fine" {
		t.Fatalf("got %q, %v", results, err)
	}
}

func TestNestedBatchesShareTheLimit(t *testing.T) {
	for _, workers := range []int{1, 3} {
		var pool *Local
		var busy, leaves atomic.Int32
		pool = NewLocal(Kinds{"test": func(_ context.Context, depth []byte) (Worker, error) {
			return func(ctx context.Context, _ Task) ([]byte, error) {
				if len(depth) < 2 {
					inner := numbered(4)
					inner.Shared = make([]byte, len(depth)+1)
					_, err := collect(ctx, pool, inner)
					return nil, err
				}
				leaves.Add(1)
				defer busy.Add(-1)
				if int(busy.Add(1)) > workers {
					return nil, errors.New("too many at once")
				}
				time.Sleep(100 * time.Microsecond)
				return nil, nil
			}, nil
		}}, workers)
		if _, err := collect(t.Context(), pool, numbered(2)); err != nil || leaves.Load() != 32 ||
			len(pool.slots) != 0 {
			t.Fatalf("%d workers: %v, %d leaves, %d slots still taken", workers, err, leaves.Load(), len(pool.slots))
		}
	}
}

func TestCancelledTaskHasNoResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	pool := NewLocal(only(func(context.Context, Task) ([]byte, error) {
		cancel()
		return []byte("unknown"), nil
	}), 1)
	if results, err := collect(ctx, pool, numbered(1)); !errors.Is(err, context.Canceled) || results[0] != "" {
		t.Fatalf("got %q, %v", results, err)
	}
}

func BenchmarkLocalTask(b *testing.B) {
	batch := numbered(b.N)
	b.ResetTimer()
	if _, err := collect(b.Context(), NewLocal(only(echo), 2), batch); err != nil {
		b.Fatal(err)
	}
}
