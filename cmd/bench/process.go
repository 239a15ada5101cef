//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// usage is what one process took, or several in a row.
type usage struct {
	cpu, wall time.Duration
	megabytes int64
}

func (u usage) String() string {
	return fmt.Sprintf("%.0f s, %.0f s, %d MB", u.wall.Seconds(), u.cpu.Seconds(), u.megabytes)
}

// execute runs a command, which must end with one of the codes, and adds what it took.
func (u *usage) execute(command []string, codes ...int) (output []byte, code int, err error) {
	var complaints bytes.Buffer
	process, start := exec.Command(command[0], command[1:]...), time.Now()
	process.Stderr = &complaints
	output, err = process.Output()
	state := process.ProcessState
	if state == nil {
		return nil, 0, err
	}
	if !slices.Contains(codes, state.ExitCode()) {
		return nil, 0, fmt.Errorf("%q ended with %d, not one of %v\n%s", command, state.ExitCode(), codes, &complaints)
	}
	u.wall += time.Since(start)
	u.cpu += state.UserTime() + state.SystemTime()
	u.megabytes = max(u.megabytes, peakMegabytes(state))
	return output, state.ExitCode(), nil
}

// peakMegabytes is at least this program's own size at the fork, on Linux.
func peakMegabytes(state *os.ProcessState) int64 {
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // narrower on 32-bit systems
	if runtime.GOOS == "darwin" {
		return peak >> 20
	}
	return peak >> 10
}

func onPath(commands ...[]string) [][]string {
	return slices.DeleteFunc(commands, func(command []string) bool {
		_, err := exec.LookPath(command[0])
		return err != nil
	})
}
