//go:build unix

package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"text/tabwriter"
)

func newColumns() *tabwriter.Writer { return tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0) }

// table compares the CPU time of our command, the first, with those of the peers.
type table struct {
	commands [][]string
	out      *tabwriter.Writer
	ratios   []float64
}

func newTable(title string, ours []string, peers [][]string) *table {
	t := &table{commands: append([][]string{ours}, peers...), out: newColumns()}
	fmt.Fprint(t.out, title, "\truns")
	for _, command := range t.commands {
		fmt.Fprint(t.out, "\t", filepath.Base(command[0]))
	}
	fmt.Fprintln(t.out, "\tours / fastest peer")
	return t
}

// row runs the commands in turn on each input. They must all end with the same one of the exit codes.
func (t *table) row(name string, inputs [][]string, codes ...int) error {
	seconds, megabytes := make([][]float64, len(t.commands)), make([]int64, len(t.commands))
	for _, input := range inputs {
		expected := codes
		for i, command := range t.commands {
			var took usage
			_, code, err := took.execute(slices.Concat(command, input), expected...)
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			expected = []int{code}
			seconds[i], megabytes[i] = append(seconds[i], took.cpu.Seconds()), max(megabytes[i], took.megabytes)
		}
	}
	fmt.Fprintf(t.out, "%s\t%d", name, len(inputs))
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

func median(values []int) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return float64(sorted[(len(sorted)-1)/2]+sorted[len(sorted)/2]) / 2
}
