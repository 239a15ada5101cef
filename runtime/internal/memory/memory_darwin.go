package memory

import "golang.org/x/sys/unix"

// Capacity returns the most bytes that the heap can hold: the machine's memory.
func Capacity() int64 {
	size, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return unknown
	}
	return int64(size)
}
