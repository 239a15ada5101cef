package progress

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// reportFor reports one step each tenth of a second on a clock of its own.
func reportFor(d *Display, label string, steps, total int) {
	clock := time.Unix(0, 0)
	d.now = func() time.Time { return clock }
	for done := 1; done <= steps; done++ {
		d.Report(label, done, total)
		clock = clock.Add(100 * time.Millisecond)
	}
}

func TestPipeGetsFewPlainLines(t *testing.T) {
	var out bytes.Buffer
	reportFor(New(&out), "quick", 3, 3)
	reportFor(New(&out), "slow\x1b", 100, 100)
	if want := "slow : 6/100\nslow : 56/100\nslow : 100/100\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}

func TestTerminalGetsBar(t *testing.T) {
	control, terminal, err := pty.Open()
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	defer control.Close()
	defer terminal.Close()
	t.Setenv("TERM", "xterm")
	for _, noColor := range []string{"", "1"} {
		t.Setenv("NO_COLOR", noColor)
		var out bytes.Buffer
		d := New(terminal)
		d.out, d.width = &out, func() int { return 60 }
		reportFor(d, strings.Repeat("long", 50), 6, 12)
		bar := out.String()
		if !strings.Contains(bar, "50%") || strings.Contains(bar, "\n") ||
			strings.Contains(bar, "\x1b[36m") != (noColor == "") {
			t.Errorf("NO_COLOR=%q: %q", noColor, bar)
		}
		if shown := strings.NewReplacer("\r", "", "\x1b[36m", "", "\x1b[0m", "",
			"\x1b[K", "").Replace(bar); len([]rune(shown)) >= 60 {
			t.Errorf("the bar would wrap: %q", shown)
		}
		out.Reset()
		fmt.Fprint(d.Beside(&out), "unfinished")
		reportFor(d, "work", 11, 12)
		if want := "\r\x1b[Kunfinished"; out.String() != want {
			t.Errorf("output beside the bar: got %q, want %q", &out, want)
		}
	}
}
