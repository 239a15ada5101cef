package memory

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"runtime"
	"strings"

	"golang.org/x/sys/unix"
)

// Capacity returns the most bytes that the heap can hold: the least of the
// machine's memory, the limits of its control groups, and ulimit's -v and -d.
func Capacity() int64 {
	root := os.DirFS("/")
	capacity := groupLimit(root)
	var machine unix.Sysinfo_t
	if unix.Sysinfo(&machine) == nil {
		capacity = min(capacity, (int64(machine.Totalram)+int64(machine.Totalswap))*int64(machine.Unit))
	}
	// The limits count address space, of which Go reserves much beside the heap.
	// The holes that growing lists leave behind count too, so only half of the rest is safe.
	var mapped, data, other int64
	pages, _ := fs.ReadFile(root, "proc/self/statm")
	_, _ = fmt.Sscan(string(pages), &mapped, &other, &other, &other, &other, &data)
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	for resource, used := range map[int]int64{unix.RLIMIT_AS: mapped, unix.RLIMIT_DATA: data} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur < unknown/2 {
			capacity = min(capacity, (int64(limit.Cur)-used*int64(os.Getpagesize())+int64(heap.HeapSys))/2)
		}
	}
	return capacity
}

// groupLimit is what Slurm or a container allows. A group's ancestors bind it too.
func groupLimit(root fs.FS) int64 {
	least := int64(unknown)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(rest, ":")
		file := map[string]string{"": "memory.max", "memory": "memory.limit_in_bytes"}[controller]
		for group = path.Clean("/" + group); file != ""; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join("sys/fs/cgroup", controller, group, file))
			limit := least
			_, _ = fmt.Sscan(string(text), &limit) // "max" leaves it as it is
			least = min(least, limit)
			if group == "/" {
				break
			}
		}
	}
	return least
}
