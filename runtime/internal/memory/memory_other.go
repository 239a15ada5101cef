//go:build !linux && !darwin

package memory

// Capacity returns the most bytes that the heap can hold.
func Capacity() int64 { return unknown }
