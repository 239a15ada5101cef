package runner

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/spindle-udg/spindle/runtime/jobs"
	"github.com/spindle-udg/spindle/runtime/plot"
)

const (
	mostSeries  = 6
	mostChanges = 10 // in the table
)

// sizeBlocks shows how the best graph changed in a run of that length.
func sizeBlocks(sizes []jobs.Size, length time.Duration) []plot.Block {
	if len(sizes) == 0 {
		return nil
	}
	blocks, changes := []plot.Block{plot.Heading("Size over time")}, changesOf(sizes)
	if len(changes) > 1 { // One point makes no chart.
		blocks = append(blocks, plot.Illustration{Picture: sizeChart(changes, length)})
	}
	columns := 3
	if slices.ContainsFunc(changes, func(size jobs.Size) bool { return nameOf(size) != nameOf(jobs.Size{}) }) {
		columns++
	}
	table := plot.Table{Header: []string{"after", "vertices", "edges", "graph"}[:columns]}
	if len(changes) > mostChanges {
		table.Caption = fmt.Sprintf("The last %d of %d changes.", mostChanges, len(changes))
	}
	for _, size := range changes[max(len(changes)-mostChanges, 0):] {
		after := spellTime(time.Duration(size.Seconds * float64(time.Second)))
		row := []string{after, strconv.Itoa(size.Vertices), strconv.Itoa(size.Edges), nameOf(size)}
		table.Rows = append(table.Rows, row[:columns])
	}
	return append(blocks, table)
}

func nameOf(size jobs.Size) string {
	if size.Label == "" || size.Label == "best" {
		return "best so far"
	}
	return size.Label
}

// changesOf leaves out each size that repeats the last one of its label.
func changesOf(sizes []jobs.Size) (changes []jobs.Size) {
	last := map[string][2]int{}
	for _, size := range sizes {
		counts := [2]int{size.Vertices, size.Edges}
		if previous, seen := last[nameOf(size)]; !seen || previous != counts {
			changes = append(changes, size)
		}
		last[nameOf(size)] = counts
	}
	return changes
}

// sizeChart has a series for each label, unless the labels are too many to be kinds.
// It shows edges if only those have changed.
func sizeChart(changes []jobs.Size, length time.Duration) plot.Chart {
	unit, seconds := timeUnit(length)
	counted, count := "vertices", func(size jobs.Size) float64 { return float64(size.Vertices) }
	if !slices.ContainsFunc(changes, func(size jobs.Size) bool { return size.Vertices != changes[0].Vertices }) {
		counted, count = "edges", func(size jobs.Size) float64 { return float64(size.Edges) }
	}
	var series []plot.Series
	all := plot.Series{Name: nameOf(jobs.Size{})}
	for _, size := range changes {
		all.X, all.Y = append(all.X, size.Seconds/seconds), append(all.Y, count(size))
		at := slices.IndexFunc(series, func(s plot.Series) bool { return s.Name == nameOf(size) })
		if at < 0 && len(series) <= mostSeries {
			at, series = len(series), append(series, plot.Series{Name: nameOf(size)})
		}
		if at >= 0 {
			series[at].X, series[at].Y = append(series[at].X, size.Seconds/seconds), append(series[at].Y, count(size))
		}
	}
	if len(series) > mostSeries || len(series) == len(changes) {
		series = []plot.Series{all}
	}
	end := max(length.Seconds()/seconds, slices.Max(all.X), 0.001)
	chart := plot.Chart{X: plot.Axis{Label: unit, Min: new(-end / 50), Max: new(end * 1.02)},
		Y: roomyAxis(counted, all.Y)}
	for _, s := range series {
		steps := plot.Series{Name: s.Name, X: s.X, Y: s.Y, Style: plot.Step}
		if len(series) == 1 || s.Name == nameOf(changes[len(changes)-1]) { // It holds until the run ends.
			steps.X, steps.Y = append(slices.Clip(s.X), end), append(slices.Clip(s.Y), s.Y[len(s.Y)-1])
		}
		s.Style = plot.Scatter
		chart.Series = append(chart.Series, steps, s)
	}
	return chart
}

// roomyAxis keeps the values off the frame. It is logarithmic if a large start would flatten the rest.
func roomyAxis(label string, values []float64) plot.Axis {
	low, high := slices.Min(values), slices.Max(values)
	if low > 0 && high > 4*low {
		return plot.Axis{Label: label + " (logarithmic)", Log: true, Min: new(low * 0.8), Max: new(high * 1.2)}
	}
	room := math.Ceil(max(high-low, 1) / 8)
	return plot.Axis{Label: label, Min: new(low - room), Max: new(high + room)}
}

func timeUnit(length time.Duration) (name string, seconds float64) {
	switch {
	case length >= 5*time.Hour:
		return "hours", 3600
	case length >= 5*time.Minute:
		return "minutes", 60
	}
	return "seconds", 1
}

func spellTime(length time.Duration) string {
	name, seconds := timeUnit(length)
	return fmt.Sprintf("%.1f %s", length.Seconds()/seconds,
		map[string]string{"hours": "h", "minutes": "min", "seconds": "s"}[name])
}
