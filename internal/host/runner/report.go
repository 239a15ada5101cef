package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/plot"
	"github.com/spindle-udg/spindle/runtime/textio"
)

const (
	reportName      = "report.html"
	otherReportName = "run.html" // if the script has taken the name
	reportInterval  = 30 * time.Second
	largestDrawing  = 20_000 // vertices
)

// report is the state of a run's report.html.
type report struct {
	sections []plot.Block // the script's own
	taken    bool
	written  time.Time

	declaration Declaration
	values      kit.Table // of its parameters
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
	page := plot.Report{Title: r.best.title(scriptName(settings.Script))}
	if description := strings.TrimSpace(r.report.declaration.Description); description != "" {
		page.Blocks = append(page.Blocks, plot.Text(description))
	}
	if status != "finished" {
		page.Blocks = append(page.Blocks, plot.Text("Status: "+status))
	}
	page.Blocks = slices.Concat(page.Blocks, r.best.blocks(), sizeBlocks(r.run.Sizes(), r.run.Elapsed()),
		r.report.sections, r.methodBlocks(status))
	name := reportName
	if r.report.taken && settings.Sandbox == nil {
		name = otherReportName
	}
	return textio.WriteFile(r.run.Path(name), func(w io.Writer) error { return page.Write(ctx, w) })
}

// scriptName leaves out the folders, which mean nothing to another reader.
func scriptName(script string) string {
	for _, name := range kit.Scripts.Names() {
		if kit.Scripts.Path(name) == script {
			return name
		}
	}
	return path.Base(filepath.ToSlash(script))
}

func (b best) title(script string) string {
	if b.certificate == nil {
		return "Run of " + script
	}
	return fmt.Sprintf("%s: a %d-chromatic graph with %s", script, b.certificate.ChromaticNumber,
		textio.Count(b.graph.Order(), "vertex", "vertices"))
}

func (b best) blocks() []plot.Block {
	if b.graph == nil {
		return nil
	}
	figure := plot.Illustration{Picture: plot.Drawing{Graph: b.graph}}
	verdict := fmt.Sprintf("%d vertices, %d edges. Uncertified: nothing has been proved of this graph.",
		b.graph.Order(), b.graph.EdgeCount())
	if b.certificate != nil {
		figure.Picture = plot.Drawing{Graph: b.graph, Coloring: b.certificate.Coloring, Legend: true}
		figure.Caption = "The graph with the coloring of its certificate."
		verdict = "This is " + describe(b.certificate) + "."
	}
	blocks := []plot.Block{plot.Heading("Best graph"), plot.Text(verdict)}
	if order := b.graph.Order(); order > 0 && order <= largestDrawing {
		blocks = append(blocks, figure)
	}
	return blocks
}

// methodBlocks says what a reader needs to do the same.
func (r *Runner) methodBlocks(status string) []plot.Block {
	settings := r.run.Settings()
	blocks := []plot.Block{plot.Heading("The run"), plot.Table{Rows: [][]string{
		{"script", scriptName(settings.Script)},
		{"seed", fmt.Sprint(settings.Seed)},
		{"time", spellTime(r.run.Elapsed())},
		{"status", status},
		{"Spindle", settings.Spindle},
	}}}
	parameters := plot.Table{Header: []string{"parameter", "value", "meaning"}}
	for _, p := range r.report.declaration.Parameters {
		value := r.report.values[p.Name]
		if value == lua.LNil || value == lua.LString("") {
			value = "none"
		}
		parameters.Rows = append(parameters.Rows, []string{p.Name, fmt.Sprint(value), p.Help})
	}
	if len(parameters.Rows) > 0 {
		blocks = append(blocks, parameters)
	}
	commands := "spindle rerun FOLDER    # repeats the run, and compares the results"
	if _, err := os.Stat(r.run.Path("certificate")); err == nil {
		commands = "spindle verify FOLDER   # checks the certificate again\n" + commands
	}
	return append(blocks, plot.Text("With the run's folder, anybody can check this page:"), plot.Code(commands))
}
