package plot

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
	"github.com/spindle-udg/spindle/runtime/textio"
)

const (
	// pageWidth is the width of every scene. A picture's Width only magnifies it.
	pageWidth   = 800
	leastWidth  = 100
	mostWidth   = 8000
	longestText = 1000 // characters in a title, a label or a name
)

// Picture is a Drawing, a Figure or a Chart.
type Picture interface {
	// Write writes the picture in the format that name ends in: .svg, .pdf, .png, .tex or .html.
	Write(ctx context.Context, name string, w io.Writer) error
	// Check returns, cheaply, what Write would say of bad content in any format.
	Check() error

	// compose needs a picture that has been checked.
	compose(ctx context.Context, format format) (*scene.Scene, error)
}

type format int

const (
	svgFormat format = iota
	pdfFormat
	pngFormat
	tikzFormat
	htmlFormat
)

// CheckName reports whether a Picture can be written under name, so that a
// caller can refuse it before any long computation.
func CheckName(name string) error {
	_, err := formatOf(name)
	return err
}

func formatOf(name string) (format, error) {
	switch textio.Extension(name) {
	case ".svg":
		return svgFormat, nil
	case ".pdf":
		return pdfFormat, nil
	case ".png":
		return pngFormat, nil
	case ".tex", ".tikz":
		return tikzFormat, nil
	case ".html", ".htm":
		return htmlFormat, nil
	}
	return 0, textio.Errorf(name, 0, "the name of a picture must end in .svg, .pdf, .png, .html or .tex")
}

// write writes a picture, leaving its HTML form to page.
func write(ctx context.Context, picture Picture, width int, name string, w io.Writer, page func() error) error {
	format, err := formatOf(name)
	if err != nil {
		return err
	}
	if err := picture.Check(); err != nil {
		return err
	}
	if format == htmlFormat {
		return page()
	}
	composed, err := picture.compose(ctx, format)
	if err != nil {
		return err
	}
	zoom := float64(width) / pageWidth
	switch format {
	case pdfFormat:
		return composed.PDF(ctx, w, cmp.Or(zoom, 1))
	case pngFormat:
		return composed.PNG(ctx, w, cmp.Or(zoom, 2))
	case tikzFormat:
		return composed.TikZ(ctx, w, cmp.Or(zoom, 1))
	default:
		return composed.SVG(ctx, w, cmp.Or(zoom, 1))
	}
}

func checkWidth(width int) error {
	if width != 0 && (width < leastWidth || width > mostWidth) {
		return fmt.Errorf("the width must be from %d to %d pixels, not %d", leastWidth, mostWidth, width)
	}
	return nil
}

func checkText(what, text string) error {
	if length := utf8.RuneCountInString(text); length > longestText {
		return fmt.Errorf("%s has %d characters, and the limit is %d", what, length, longestText)
	}
	return nil
}
