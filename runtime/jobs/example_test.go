package jobs_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/spindle-udg/spindle/runtime/jobs"
)

func Example() {
	kinds := jobs.Kinds{"count": func(_ context.Context, text []byte) (jobs.Worker, error) {
		return func(_ context.Context, task jobs.Task) ([]byte, error) {
			return fmt.Append(nil, bytes.Count(text, task.Input)), nil
		}, nil
	}}
	batch := jobs.Batch{Kind: "count", Shared: []byte("unit distance"),
		Tasks: []jobs.Task{{Input: []byte("t")}, {Input: []byte("u")}}}
	counts := make([]string, len(batch.Tasks))
	err := jobs.NewLocal(kinds, 0).Run(context.Background(), batch, func(index int, result []byte) error {
		counts[index] = string(result) // Results come in any order.
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(counts)
	// Output: [2 1]
}
