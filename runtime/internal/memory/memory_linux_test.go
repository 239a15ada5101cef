package memory

import (
	"testing"
	"testing/fstest"
)

func TestGroupLimit(t *testing.T) {
	root := fstest.MapFS{
		"sys/fs/cgroup/job/memory.max":                   {Data: []byte("4096\n")},
		"sys/fs/cgroup/job/step/memory.max":              {Data: []byte("max\n")},
		"sys/fs/cgroup/memory/job/memory.limit_in_bytes": {Data: []byte("512\n")},
	}
	for groups, want := range map[string]int64{
		"0::/job/step\n": 4096, "3:cpu:/job\n4:memory:/job/step\n": 512, "0::/other\n": unknown, "": unknown,
	} {
		root["proc/self/cgroup"] = &fstest.MapFile{Data: []byte(groups)}
		if got := groupLimit(root); got != want {
			t.Errorf("%q: got %d, want %d", groups, got, want)
		}
	}
}
