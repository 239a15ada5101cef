package plot

import (
	"bufio"
	"context"
	_ "embed" // for the style sheet
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"
	"sync"

	"github.com/spindle-udg/spindle/runtime/textio"
)

//go:embed web/report.css
var reportStyle string

// Report is one HTML page that needs no other file. All its text is plain.
type Report struct {
	Title  string
	Blocks []Block
}

// Block is a Heading, Text, Code, Table, Illustration or Image.
type Block interface {
	writeHTML(ctx context.Context, out *bufio.Writer) error
}

// Heading starts a section. Four or more get a table of contents.
type Heading string

// Text is prose. A blank line starts a new paragraph.
type Text string

// Code keeps its lines and spaces: a command, a script or a log.
type Code string

// Table has columns of numbers aligned to the right. Header may be nil.
type Table struct {
	Caption string
	Header  []string
	Rows    [][]string
}

// Illustration is a Picture, drawn for the report.
type Illustration struct {
	Picture Picture
	Caption string
}

// Image is the content of an SVG, PNG, JPEG or GIF file, whose Name tells which.
type Image struct {
	Name    string
	Data    []byte
	Caption string
}

// Write writes the page.
func (r Report) Write(ctx context.Context, w io.Writer) error {
	out := bufio.NewWriter(w)
	writeHead(out, r.Title, "img-src data:", reportStyle)
	fmt.Fprint(out, "<main>\n")
	if r.Title != "" {
		fmt.Fprintf(out, "<h1>%s</h1>\n", escape(r.Title))
	}
	r.writeContents(out)
	for i, block := range r.Blocks {
		if err := ctx.Err(); err != nil {
			return err
		}
		if block == nil {
			return fmt.Errorf("block %d of the report is missing", i+1)
		}
		if _, isHeading := block.(Heading); isHeading {
			fmt.Fprintf(out, `<a id="section-%d"></a>`, i+1)
		}
		if err := block.writeHTML(ctx, out); err != nil {
			return fmt.Errorf("block %d of the report: %w", i+1, err)
		}
	}
	fmt.Fprint(out, "</main>\n</body>\n</html>\n")
	return out.Flush()
}

// writeHead opens a page whose browser will load nothing but what allowed names.
func writeHead(out *bufio.Writer, title, allowed, style string) {
	fmt.Fprintf(out, `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; %s">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s</title>
<style>
%s</style>
</head>
<body>
`, allowed, escape(title), style)
}

func escape(text string) string {
	return html.EscapeString(strings.ReplaceAll(strings.ToValidUTF8(text, "\ufffd"), "\x00", "\ufffd"))
}

func (r Report) writeContents(out *bufio.Writer) {
	var links []string
	for i, block := range r.Blocks {
		if heading, isHeading := block.(Heading); isHeading {
			links = append(links, fmt.Sprintf(`<li><a href="#section-%d">%s</a></li>`, i+1, escape(string(heading))))
		}
	}
	if len(links) >= 4 {
		fmt.Fprintf(out, "<nav><ol>\n%s\n</ol></nav>\n", strings.Join(links, "\n"))
	}
}

func (h Heading) writeHTML(_ context.Context, out *bufio.Writer) error {
	_, err := fmt.Fprintf(out, "<h2>%s</h2>\n", escape(string(h)))
	return err
}

func (t Text) writeHTML(_ context.Context, out *bufio.Writer) error {
	paragraph := false
	for line := range strings.Lines(string(t) + "\n\n") {
		blank := strings.TrimSpace(line) == ""
		switch {
		case blank && paragraph:
			fmt.Fprint(out, "</p>\n")
		case !blank && !paragraph:
			fmt.Fprint(out, "<p>"+escape(strings.TrimSpace(line)))
		case !blank:
			fmt.Fprint(out, "\n"+escape(strings.TrimSpace(line)))
		}
		paragraph = !blank
	}
	return nil
}

func (c Code) writeHTML(_ context.Context, out *bufio.Writer) error {
	_, err := fmt.Fprintf(out, "<pre>\n%s</pre>\n", escape(string(c)))
	return err
}

// numeric matches a number, perhaps with a short unit, or a cell without a value.
var numeric = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([-+]?[0-9][0-9,.]*(e[-+]?[0-9]+)? ?[a-zA-Z%]{0,3}|-?)$`)
})

func (t Table) writeHTML(ctx context.Context, out *bufio.Writer) error {
	columns := len(t.Header)
	for i, row := range t.Rows {
		if len(t.Header) > 0 && len(row) > len(t.Header) {
			return fmt.Errorf("row %d of the table has %d cells, but the header has %d", i+1, len(row), len(t.Header))
		}
		columns = max(columns, len(row))
	}
	prose := make([]bool, columns)
	for _, row := range t.Rows {
		for i, cell := range row {
			prose[i] = prose[i] || !numeric().MatchString(cell)
		}
	}
	writeRow := func(tag string, cells []string) {
		fmt.Fprint(out, "<tr>")
		for i := range columns {
			class, cell := ` class="number"`, ""
			if prose[i] {
				class = ""
			}
			if i < len(cells) {
				cell = cells[i]
			}
			fmt.Fprintf(out, "<%s%s>%s</%s>", tag, class, escape(cell), tag)
		}
		fmt.Fprint(out, "</tr>\n")
	}
	fmt.Fprint(out, "<figure class=\"table\"><table>\n")
	if len(t.Header) > 0 {
		fmt.Fprint(out, "<thead>")
		writeRow("th", t.Header)
		fmt.Fprint(out, "</thead>\n")
	}
	for _, row := range t.Rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		writeRow("td", row)
	}
	fmt.Fprint(out, "</table>\n")
	return closeFigure(out, t.Caption)
}

func (i Illustration) writeHTML(ctx context.Context, out *bufio.Writer) error {
	if i.Picture == nil {
		return errors.New("an illustration needs a picture")
	}
	if err := i.Picture.Check(); err != nil {
		return err
	}
	composed, err := i.Picture.compose(ctx, svgFormat)
	if err != nil {
		return err
	}
	fmt.Fprint(out, "<figure>\n")
	if err := composed.SVG(ctx, out, 1); err != nil {
		return err
	}
	return closeFigure(out, i.Caption)
}

// An img element runs none of an SVG file's scripts, wherever the file came from.
func (i Image) writeHTML(_ context.Context, out *bufio.Writer) error {
	kind, known := map[string]string{".svg": "svg+xml", ".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg",
		".gif": "gif"}[textio.Extension(i.Name)]
	if !known {
		return textio.Errorf(i.Name, 0, "the name of an image must end in .svg, .png, .jpg or .gif")
	}
	if len(i.Data) == 0 {
		return textio.Errorf(i.Name, 0, "the image is empty")
	}
	fmt.Fprintf(out, "<figure>\n<img alt=\"%s\" src=\"data:image/%s;base64,%s\">\n", escape(i.Caption), kind,
		base64.StdEncoding.EncodeToString(i.Data))
	return closeFigure(out, i.Caption)
}

func closeFigure(out *bufio.Writer, caption string) error {
	if caption != "" {
		fmt.Fprintf(out, "<figcaption>%s</figcaption>\n", escape(caption))
	}
	_, err := fmt.Fprint(out, "</figure>\n")
	return err
}
