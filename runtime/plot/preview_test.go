package plot

import (
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"
)

func preview(t *testing.T, d Drawing, terminal Terminal) string {
	t.Helper()
	text, err := d.Preview(t.Context(), terminal)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestPreviewOfACorner(t *testing.T) {
	d := Drawing{Graph: parseGraph(t, "a.vtx", "{0, 0}\n{1, 0}\n{0, 1}"), Coloring: []int8{0, 1, 2},
		Title: "corner\x1b[2J"}
	const want = `corner [2J
3
⡇
⡇
1⣀⣀⣀⣀⣀⣀2
3 vertices, 2 edges.
`
	if got := preview(t, d, Terminal{Columns: 8, Rows: 4}); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestPreviewFitsAndColors(t *testing.T) {
	d := lattice(t, 30)
	plain := preview(t, d, Terminal{Columns: 40, Rows: 12})
	lines := strings.Split(strings.TrimSpace(plain), "\n")
	for _, line := range lines[:12] {
		if width := utf8.RuneCountInString(line); width != 24 {
			t.Errorf("a square of 12 rows is %d columns wide", width)
		}
	}
	wantText(t, lines[12], "900 vertices", "edges are too many")
	colored := preview(t, d, Terminal{Columns: 40, Rows: 12, Color: true})
	if colored == plain || regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(colored, "") != plain {
		t.Errorf("colors should add only escape sequences:\n%s", colored)
	}
	_, err := d.Preview(t.Context(), Terminal{Columns: 1})
	wantError(t, err, "from 2 to 1000 columns")
}
