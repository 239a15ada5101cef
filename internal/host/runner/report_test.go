package runner

import (
	"slices"
	"testing"
	"time"

	"github.com/spindle-udg/spindle/runtime/jobs"
)

func TestSizeChartKeepsOffItsFrame(t *testing.T) {
	for name, sizes := range map[string][]jobs.Size{
		"vertices":               {{Seconds: 0, Vertices: 520}, {Seconds: 60, Vertices: 500}},
		"vertices (logarithmic)": {{Seconds: 30, Vertices: 5000}, {Seconds: 60, Vertices: 440}},
		"edges": {{Seconds: 30, Vertices: 440, Edges: 2100},
			{Seconds: 60, Vertices: 440, Edges: 2000}},
	} {
		chart := sizeChart(sizes, 10*time.Minute)
		if err := chart.Check(); err != nil || chart.Y.Label != name || chart.X.Label != "minutes" {
			t.Errorf("%s: the axes are %q and %q (%v)", name, chart.X.Label, chart.Y.Label, err)
		}
		steps := chart.Series[0]
		if *chart.X.Min >= slices.Min(steps.X) || *chart.X.Max <= slices.Max(steps.X) ||
			*chart.Y.Min >= slices.Min(steps.Y) || *chart.Y.Max <= slices.Max(steps.Y) {
			t.Errorf("%s: %v touches the frame", name, steps)
		}
		if slices.Max(steps.X) != 10 {
			t.Errorf("%s: %v does not last until the end of the run", name, steps)
		}
	}
}
