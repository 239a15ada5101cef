package plot

import (
	"io"
	"strings"
	"testing"
)

func renderReport(t *testing.T, report Report) string {
	t.Helper()
	var page strings.Builder
	if err := report.Write(t.Context(), &page); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestReportBlocks(t *testing.T) {
	page := renderReport(t, Report{Title: "Run", Blocks: []Block{
		Heading("a"), Text("one\r\ntwo\n \nthree"), Heading("b"), Code("x\n  y"), Heading("c"), Heading("d"),
		Table{Header: []string{"graph", "time"}, Rows: [][]string{{"G529", "2.5 s"}, {"509"}}},
	}})
	wantText(t, page, "<h1>Run</h1>", "<p>one\ntwo</p>\n<p>three</p>", "<pre>\nx\n  y</pre>",
		`<a href="#section-3">b</a>`, `<a id="section-3"></a><h2>b</h2>`,
		`<tr><td>G529</td><td class="number">2.5 s</td></tr>`, `<tr><td>509</td><td class="number"></td></tr>`)
}

func TestBadReports(t *testing.T) {
	for want, block := range map[string]Block{
		"block 2 of the report is missing":        nil,
		"block 2 of the report: a chart needs":    Illustration{Picture: Chart{}},
		"needs a picture":                         Illustration{},
		"row 1 of the table has 2 cells":          Table{Header: []string{"a"}, Rows: [][]string{{"1", "2"}}},
		"a.html: the name of an image must end":   Image{Name: "a.html", Data: []byte("x")},
		"block 2 of the report: a.png: the image": Image{Name: "a.png"},
	} {
		wantError(t, Report{Blocks: []Block{Text("fine"), block}}.Write(t.Context(), io.Discard), want)
	}
}
