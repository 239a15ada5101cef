package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// leastGarbage is how much may be allocated between two collections, however small the heap.
// Go's own 4 MB would be used up by a Lua loop in a few milliseconds.
const leastGarbage = 8 << 20

func init() {
	if os.Getenv("GOGC") == "" {
		paceCollector(0)
	}
}

// paceCollector sets the collector's pace for a live heap of the given size, and again after each collection.
func paceCollector(live uint64) {
	const smallestHeap = 4 << 20 // Go scales this by the percentage too
	debug.SetGCPercent(int(max(100, 100*leastGarbage/max(live, smallestHeap))))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		paceCollector(sample[0].Value.Uint64())
	}, struct{}{})
}

// postponeCollection keeps the garbage collector idle while the heap is small, until the
// result is called. Its first cycles would be a tenth of a short solve or check.
// The ballast counts as live, but is never touched and so takes no memory.
func postponeCollection() (resume func()) {
	ballast := make([]byte, 32<<20)
	return func() { runtime.KeepAlive(ballast) }
}
