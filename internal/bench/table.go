//go:build unix

package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"text/tabwriter"
)

// table compares our command, the first, with those of the peers.
type table struct {
	commands [][]string
	out      *tabwriter.Writer
	ratios   []float64
}

func newTable(title string, ours []string, peers [][]string) *table {
	t := &table{commands: append([][]string{ours}, peers...), out: tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)}
	fmt.Fprint(t.out, title)
	for _, command := range t.commands {
		fmt.Fprint(t.out, "\t", filepath.Base(command[0]))
	}
	fmt.Fprintln(t.out, "\tours / fastest peer")
	return t
}

// row runs every command on each input. They must all end with the same one of the exit codes.
func (t *table) row(name string, inputs [][]string, codes ...int) error {
	seconds, megabytes := make([][]float64, len(t.commands)), make([]int64, len(t.commands))
	for _, input := range inputs {
		expected := codes
		for i, command := range t.commands {
			process := exec.Command(command[0], slices.Concat(command[1:], input)...)
			if err := process.Run(); process.ProcessState == nil {
				return err
			}
			state := process.ProcessState
			if !slices.Contains(expected, state.ExitCode()) {
				return fmt.Errorf("%s: %s ended with %d, not one of %v", name, command[0], state.ExitCode(), expected)
			}
			expected = []int{state.ExitCode()}
			seconds[i] = append(seconds[i], (state.UserTime() + state.SystemTime()).Seconds())
			megabytes[i] = max(megabytes[i], peakMegabytes(state))
		}
	}
	fmt.Fprint(t.out, name)
	var means []float64
	for i := range t.commands {
		means = append(means, geometricMean(seconds[i]))
		fmt.Fprintf(t.out, "\t%.2f s %d MB", means[i], megabytes[i])
	}
	if len(means) > 1 {
		t.ratios = append(t.ratios, means[0]/slices.Min(means[1:]))
		fmt.Fprintf(t.out, "\t%.2f", t.ratios[len(t.ratios)-1])
	}
	fmt.Fprintln(t.out)
	return nil
}

func (t *table) finish() error {
	if len(t.ratios) > 0 {
		fmt.Fprintf(t.out, "geometric mean of the ratios: %.2f\n", geometricMean(t.ratios))
	}
	fmt.Fprintln(t.out)
	return t.out.Flush()
}

func geometricMean(values []float64) float64 {
	var sum float64
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}

// peakMegabytes is at least this program's own size at the fork, on Linux.
func peakMegabytes(state *os.ProcessState) int64 {
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // narrower on 32-bit systems
	if runtime.GOOS == "darwin" {
		return peak >> 20
	}
	return peak >> 10
}
