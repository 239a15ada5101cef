package scene

import (
	"bufio"
	"context"
	"fmt"
	"html"
	"io"
	"slices"
)

const (
	// Renderers slow down on a path that crosses itself often, and XML parsers
	// limit the length of an attribute.
	segmentsPerPath = 64
	// Past this many discs, each is a dot in a path, at half the bytes.
	mostCircles = 5000
)

// SVG writes s as one svg element without ids, so it may also stand in a page.
func (s *Scene) SVG(ctx context.Context, w io.Writer, zoom float64) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out,
		`<svg xmlns="http://www.w3.org/2000/svg" width="%v" height="%v" viewBox="0 0 %v %v" role="img" aria-label="%s"`+
			` font-family="'Liberation Sans', Arial, Helvetica, sans-serif"`+
			` stroke-linecap="round" stroke-linejoin="round">`+"\n",
		Round(s.Width.Units()*zoom), Round(s.Height.Units()*zoom), s.Width, s.Height,
		html.EscapeString(Clean(s.Description)))
	fmt.Fprintf(out, `<rect width="%v" height="%v" fill="#fff"/>`+"\n", s.Width, s.Height)
	for _, item := range s.Items {
		switch item := item.(type) {
		case Lines:
			item.svg(ctx, out)
		case Marks:
			item.svg(ctx, out)
		case Text:
			item.svg(out)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	fmt.Fprint(out, "</svg>\n")
	return out.Flush()
}

func (l Lines) svg(ctx context.Context, out *bufio.Writer) {
	if len(l.Segments) == 0 {
		return
	}
	fmt.Fprintf(out, `<g fill="none" stroke="#%s" stroke-width="%v">`+"\n", l.Color.Hex(), l.Width)
	for path := range slices.Chunk(l.Segments, segmentsPerPath) {
		if ctx.Err() != nil {
			return
		}
		fmt.Fprint(out, `<path d="`)
		for i, segment := range path {
			if i == 0 || path[i-1][1] != segment[0] {
				svgPoint(out, 'M', segment[0])
			}
			svgPoint(out, 'L', segment[1])
		}
		fmt.Fprint(out, "\"/>\n")
	}
	fmt.Fprint(out, "</g>\n")
}

func svgPoint(out *bufio.Writer, command byte, p Point) {
	fmt.Fprintf(out, "%c%v %v", command, p.X, p.Y)
}

func (m Marks) svg(ctx context.Context, out *bufio.Writer) {
	if len(m.Centers) == 0 {
		return
	}
	if m.Shape == Disc && !m.Hollow && len(m.Centers) > mostCircles {
		m.svgDots(ctx, out)
		return
	}
	fill := "#" + m.Fill.Hex()
	if m.Hollow {
		fill = "none"
	}
	fmt.Fprintf(out, `<g fill="%s" stroke="#%s" stroke-width="%v">`+"\n", fill, m.Outline.Hex(), m.OutlineWidth)
	corners := m.corners()
	for _, center := range m.Centers {
		if ctx.Err() != nil {
			return
		}
		if corners == nil {
			fmt.Fprintf(out, `<circle cx="%v" cy="%v" r="%v"/>`+"\n", center.X, center.Y, m.Radius)
			continue
		}
		fmt.Fprint(out, `<path d="`)
		command := byte('M')
		for _, corner := range corners {
			svgPoint(out, command, Point{center.X + corner.X, center.Y + corner.Y})
			command = 'L'
		}
		fmt.Fprint(out, "Z\"/>\n")
	}
	fmt.Fprint(out, "</g>\n")
}

// svgDots draws discs as the round ends of lines without length.
func (m Marks) svgDots(ctx context.Context, out *bufio.Writer) {
	dots := func(color Color, diameter Length) {
		fmt.Fprintf(out, `<g fill="none" stroke="#%s" stroke-width="%v">`+"\n", color.Hex(), diameter)
		for path := range slices.Chunk(m.Centers, segmentsPerPath) {
			if ctx.Err() != nil {
				return
			}
			fmt.Fprint(out, `<path d="`)
			for _, center := range path {
				svgPoint(out, 'M', center)
				fmt.Fprint(out, "h0")
			}
			fmt.Fprint(out, "\"/>\n")
		}
		fmt.Fprint(out, "</g>\n")
	}
	if m.OutlineWidth > 0 {
		dots(m.Outline, 2*m.Radius+m.OutlineWidth)
	}
	dots(m.Fill, 2*m.Radius-m.OutlineWidth)
}

func (t Text) svg(out *bufio.Writer) {
	place := fmt.Sprintf(`x="%v" y="%v" font-size="%v" text-anchor="%s"`, t.At.X, t.At.Y, t.Size,
		[...]string{"start", "middle", "end"}[t.Anchor])
	if t.Upwards {
		place += fmt.Sprintf(` transform="rotate(-90 %v %v)"`, t.At.X, t.At.Y)
	}
	if t.Halo {
		place += fmt.Sprintf(` stroke="#fff" stroke-width="%v" paint-order="stroke"`, t.Size/4)
	}
	fmt.Fprintf(out, "<text %s fill=\"#%s\">%s</text>\n", place, t.Color.Hex(), html.EscapeString(Clean(t.Content)))
}
