package bindings

import (
	"bytes"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/spindle-udg/spindle/internal/host/files"
	"github.com/spindle-udg/spindle/internal/host/kit"
)

func runPlotScript(t *testing.T, config kit.Config, source string) error {
	t.Helper()
	session, err := kit.NewSession(config)
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	_, err = session.Run(t.Context(), "plot.lua", source)
	return err
}

func TestPicturesStayInTheSandbox(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := runPlotScript(t, kit.Config{}, `plot.chart({1}, "outside.svg")`); err != nil {
		t.Fatal(err)
	}
	if err := os.Mkdir("inside", 0o777); err != nil {
		t.Fatal(err)
	}
	config := kit.Config{Files: files.Access{Sandbox: &files.Sandbox{Write: []string{"inside"}}}}
	if err := runPlotScript(t, config,
		`plot.chart({1}, "inside/a.svg") plot.report({{image = "inside/a.svg"}}, "inside/a.html")`); err != nil {
		t.Fatal(err)
	}
	for _, source := range []string{
		`plot.graph(shapes.moser(), "a.svg")`, `plot.figure({shapes.moser()}, "a.svg")`, `plot.chart{1}:write("a.png")`,
		`plot.report({}, "a.html")`, `plot.report({{image = "outside.svg"}}, "inside/a.html")`,
	} {
		if err := runPlotScript(t, config, source); err == nil || !strings.Contains(err.Error(), "sandbox") {
			t.Errorf("%s gave %v", source, err)
		}
	}
}

func TestPreviewSuitsTheTerminal(t *testing.T) {
	t.Setenv("TERM", "xterm")
	for _, noColor := range []string{"", "1"} {
		t.Setenv("NO_COLOR", noColor)
		screen, terminal, err := pty.Open()
		if err != nil {
			t.Skipf("no pseudo-terminal: %v", err)
		}
		defer screen.Close()
		if err := pty.Setsize(terminal, &pty.Winsize{Rows: 10, Cols: 40}); err != nil {
			t.Fatal(err)
		}
		shown := make(chan []byte, 1)
		go func() {
			text, _ := io.ReadAll(screen) // Linux ends it with an error
			shown <- text
		}()
		err = runPlotScript(t, kit.Config{Stdout: terminal}, `plot.preview(shapes.moser())`)
		terminal.Close()
		text := <-shown
		if err != nil || bytes.Count(text, []byte("\n")) != 7 ||
			bytes.Contains(text, []byte("\x1b[")) != (noColor == "") {
			t.Errorf("with NO_COLOR=%q on 10 rows: %v\n%s", noColor, err, text)
		}
	}
}
