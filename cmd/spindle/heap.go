package main

import "runtime"

// postponeCollection keeps the garbage collector idle while the heap is small, until the
// result is called. Its first cycles would be a tenth of a short solve or check.
// The ballast counts as live, but is never touched and so takes no memory.
func postponeCollection() (resume func()) {
	ballast := make([]byte, 32<<20)
	return func() { runtime.KeepAlive(ballast) }
}
