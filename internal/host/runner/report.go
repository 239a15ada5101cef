package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spindle-udg/spindle/runtime/jobs"
	"github.com/spindle-udg/spindle/runtime/plot"
	"github.com/spindle-udg/spindle/runtime/textio"
)

const (
	reportName      = "report.html"
	otherReportName = "run.html" // if the script has taken the name
	reportInterval  = 30 * time.Second
	largestDrawing  = 20_000 // vertices
	mostSeries      = 6
)

// report is the state of a run's report.html.
type report struct {
	sections []plot.Block // the script's own
	taken    bool
	written  time.Time
}

// AddToReport appends blocks to the run's report.
func (r *Runner) AddToReport(blocks []plot.Block) error {
	if r.effects != nil {
		return errors.New("a task cannot add to the report: return its data to the script")
	}
	r.report.sections = append(r.report.sections, blocks...)
	return nil
}

// refreshReport lets the report be watched during a run, and outlive a crash.
func (r *Runner) refreshReport() {
	if !r.run.Replaying() && time.Since(r.report.written) > reportInterval {
		// A fault that lasts is reported when the run ends.
		_ = r.WriteReport(r.session.Runtime.Context(), "running")
	}
}

// WriteReport writes the report of a recorded run.
func (r *Runner) WriteReport(ctx context.Context, status string) error {
	r.report.written = time.Now()
	settings := r.run.Settings()
	page := plot.Report{Title: "Run of " + settings.Script, Blocks: []plot.Block{plot.Table{Rows: [][]string{
		{"status", status},
		{"parameters", strings.Join(settings.Parameters, " ")},
		{"seed", fmt.Sprint(settings.Seed)},
		{"time", r.run.Elapsed().Round(time.Second / 10).String()},
		{"Spindle", settings.Spindle},
	}}}}
	page.Blocks = slices.Concat(page.Blocks, r.best.blocks(), sizeBlocks(r.run.Sizes()), r.report.sections)
	name := reportName
	if r.report.taken && settings.Sandbox == nil {
		name = otherReportName
	}
	return textio.WriteFile(r.run.Path(name), func(w io.Writer) error { return page.Write(ctx, w) })
}

func (b best) blocks() []plot.Block {
	if b.graph == nil {
		return nil
	}
	drawing := plot.Drawing{Graph: b.graph}
	verdict := fmt.Sprintf("%d vertices, %d edges. Uncertified: nothing has been proved of this graph.", b.graph.Order(), b.graph.EdgeCount())
	if b.certificate != nil {
		drawing.Coloring, verdict = b.certificate.Coloring, describe(b.certificate)
	}
	blocks := []plot.Block{plot.Heading("Best graph"), plot.Text(verdict)}
	if order := b.graph.Order(); order > 0 && order <= largestDrawing {
		blocks = append(blocks, plot.Illustration{Picture: drawing})
	}
	return blocks
}

// sizeBlocks charts one series per label, unless the labels are too many to be kinds.
func sizeBlocks(sizes []jobs.Size) []plot.Block {
	if len(sizes) == 0 {
		return nil
	}
	var series []plot.Series
	all := plot.Series{Style: plot.Step}
	for _, size := range sizes {
		all.X, all.Y = append(all.X, size.Seconds), append(all.Y, float64(size.Vertices))
		at := slices.IndexFunc(series, func(s plot.Series) bool { return s.Name == size.Label })
		if at < 0 && len(series) <= mostSeries {
			at, series = len(series), append(series, plot.Series{Name: size.Label, Style: plot.Step})
		}
		if at >= 0 {
			series[at].X, series[at].Y = append(series[at].X, size.Seconds), append(series[at].Y, float64(size.Vertices))
		}
	}
	if len(series) > mostSeries || len(series) == len(sizes) {
		series = []plot.Series{all}
	}
	chart := plot.Chart{X: plot.Axis{Label: "seconds"}, Y: plot.Axis{Label: "vertices"}, Series: series}
	return []plot.Block{plot.Heading("Size over time"), plot.Illustration{Picture: chart}}
}
