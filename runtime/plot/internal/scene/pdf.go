package scene

import (
	"context"
	"io"
	"slices"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// pdf draws on one page, in the scene's units.
type pdf struct{ *fpdf.Fpdf }

// PDF writes s as one page, as large as its TikZ picture, with the font embedded.
func (s *Scene) PDF(ctx context.Context, w io.Writer, zoom float64) error {
	unit := times(pointsPerUnit*72/72.27, zoom) // in PostScript points
	size := fpdf.SizeType{Wd: Round(times(s.Width.Units(), unit)).Units(),
		Ht: Round(times(s.Height.Units(), unit)).Units()}
	out := pdf{fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: size})}
	out.SetCatalogSort(true) // With fixed dates, that makes the bytes repeat.
	out.SetCreationDate(time.Unix(0, 0).UTC())
	out.SetModificationDate(time.Unix(0, 0).UTC())
	out.SetCreator("Spindle", false)
	out.SetTitle(Clean(s.Description), true)
	out.AddPage()
	out.SetFillColor(White.channels())
	out.Rect(0, 0, size.Wd, size.Ht, "F")
	out.SetLineCapStyle("round")
	out.SetLineJoinStyle("round")
	out.TransformBegin()
	out.TransformScaleXY(100*unit, 0, 0)
	for _, item := range s.Items {
		switch item := item.(type) {
		case Lines:
			out.lines(ctx, item)
		case Marks:
			out.marks(ctx, item)
		case Text:
			out.text(item)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	out.TransformEnd()
	return out.Output(w)
}

func (c Color) channels() (red, green, blue int) {
	r, g, b := c.RGB()
	return int(r), int(g), int(b)
}

func (p Point) units() (x, y float64) { return p.X.Units(), p.Y.Units() }

func (out pdf) pen(color Color, width Length) {
	out.SetDrawColor(color.channels())
	out.SetLineWidth(width.Units())
}

func (out pdf) lines(ctx context.Context, l Lines) {
	out.pen(l.Color, l.Width)
	for path := range slices.Chunk(l.Segments, segmentsPerPath) {
		if ctx.Err() != nil {
			return
		}
		for _, segment := range path {
			out.MoveTo(segment[0].units())
			out.LineTo(segment[1].units())
		}
		out.DrawPath("D")
	}
}

func (out pdf) marks(ctx context.Context, m Marks) {
	if m.Shape == Disc && !m.Hollow && len(m.Centers) > mostCircles {
		out.dots(ctx, m)
		return
	}
	style := ""
	if !m.Hollow {
		style = "F"
	}
	if m.OutlineWidth > 0 || m.Hollow {
		style += "D"
	}
	out.SetFillColor(m.Fill.channels())
	out.pen(m.Outline, m.OutlineWidth)
	corners := m.corners()
	for _, center := range m.Centers {
		if ctx.Err() != nil {
			return
		}
		if corners == nil {
			out.circle(center, m.Radius)
		}
		for i, corner := range corners {
			if at := (Point{center.X + corner.X, center.Y + corner.Y}); i == 0 {
				out.MoveTo(at.units())
			} else {
				out.LineTo(at.units())
			}
		}
		out.ClosePath()
		out.DrawPath(style)
	}
}

// dots draws discs as the round ends of lines without length.
func (out pdf) dots(ctx context.Context, m Marks) {
	segments := make([][2]Point, len(m.Centers))
	for i, center := range m.Centers {
		segments[i] = [2]Point{center, center}
	}
	if m.OutlineWidth > 0 {
		out.lines(ctx, Lines{segments, 2*m.Radius + m.OutlineWidth, m.Outline})
	}
	out.lines(ctx, Lines{segments, 2*m.Radius - m.OutlineWidth, m.Fill})
}

// circle takes four Bézier arcs. The library's own would need sines, whose last bit varies.
func (out pdf) circle(center Point, radius Length) {
	handle := radius * 5523 / 10000
	at := func(along, across Length, d Point) (x, y float64) {
		return Point{center.X + along*d.X - across*d.Y, center.Y + along*d.Y + across*d.X}.units()
	}
	out.MoveTo(at(radius, 0, Point{1, 0}))
	for _, direction := range [...]Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
		x0, y0 := at(radius, handle, direction)
		x1, y1 := at(handle, radius, direction)
		x, y := at(0, radius, direction)
		out.CurveBezierCubicTo(x0, y0, x1, y1, x, y)
	}
}

// text writes what the font has as text, which can be searched, and draws the other characters.
func (out pdf) text(t Text) {
	if out.GetFontDesc("sans", "") == (fpdf.FontDescType{}) {
		out.AddUTF8FontFromBytes("sans", "", slices.Clone(liberationsansregular.TTF)) // The library may write to it.
	}
	size := t.Size.Units()
	out.SetFont("sans", "", size)
	out.SetFillColor(t.Color.channels())
	out.SetTextColor(t.Color.channels())
	out.pen(White, t.Size/4)
	x, y := t.At.units()
	out.TransformBegin()
	defer out.TransformEnd()
	if t.Upwards {
		out.TransformRotate(90, x, y)
	}
	x -= times(TextWidth(t.Content, size), float64(t.Anchor)/2)
	if t.Halo {
		out.SetTextRenderingMode(1) // only the outline
		out.characters(Clean(t.Content), x, y, size, "D")
		out.SetTextRenderingMode(0)
	}
	out.characters(Clean(t.Content), x, y, size, "F")
}

func (out pdf) characters(text string, x, y, size float64, style string) {
	var buffer sfnt.Buffer
	isDrawn := func(character rune) bool {
		index, _ := sans().GlyphIndex(&buffer, character)
		return index == 0 || character > 0xffff
	}
	for rest := []rune(text); len(rest) > 0; {
		length := slices.IndexFunc(rest, isDrawn)
		if length < 0 {
			length = len(rest)
		}
		if length > 0 {
			out.Text(Round(x).Units(), y, string(rest[:length]))
		} else {
			contours, _ := outline(&buffer, rest[0])
			out.contours(contours, x, y, size/float64(em), style)
			length = 1
		}
		x, rest = x+TextWidth(string(rest[:length]), size), rest[length:]
	}
}

func (out pdf) contours(contours sfnt.Segments, x, y, scale float64, style string) {
	place := func(p fixed.Point26_6) (float64, float64) {
		return At(x+times(float64(p.X), scale), y+times(float64(p.Y), scale)).units()
	}
	var pen fixed.Point26_6
	for _, segment := range contours {
		to := segment.Args[0]
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			out.MoveTo(place(to))
		case sfnt.SegmentOpLineTo:
			out.LineTo(place(to))
		default: // TrueType's curves are quadratic, and PDF's are cubic.
			control := segment.Args[0]
			to = segment.Args[1]
			x0, y0 := place(pen.Add(control).Add(control).Div(fixed.I(3)))
			x1, y1 := place(to.Add(control).Add(control).Div(fixed.I(3)))
			x2, y2 := place(to)
			out.CurveBezierCubicTo(x0, y0, x1, y1, x2, y2)
		}
		pen = to
	}
	if len(contours) > 0 {
		out.DrawPath(style)
	}
}
