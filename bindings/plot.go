package bindings

import (
	"fmt"
	"io"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/plot"
)

// picture gives the three kinds of plot.Picture one Lua type.
type picture struct {
	plot.Picture
	summary string
}

const (
	picturePathParam   = "path?: string -- a file to write: .svg, .pdf, .png, .tex (TikZ) or .html"
	pictureTitleOption = "title: string"
	pictureWidthOption = "width: integer(100..8000) -- in pixels; by default 800 for SVG and 1600 for PNG"
)

func init() {
	kit.Module("plot", "Draws graphs and charts, and writes reports.")
	kit.RegisterType(kit.Type[*picture]{
		Name:   "Picture",
		Doc:    "A picture of graphs, or a chart. It can be written to a file or put in a report.",
		String: func(p *picture) string { return p.summary },
	})
	kit.Register(kit.Func{
		Name:   "Picture:write",
		Params: []string{"path: string -- ends in .svg, .pdf, .png, .tex (TikZ) or .html"},
		Doc:    "Writes the picture in the format that the name ends in.",
		Example: `local chart = plot.chart{553, 529, 510, 509}
chart:write("records.svg")
chart:write("records.png")`,
		Run: func(c *kit.Call) (any, error) { return nil, writePicture(c, kit.Self[*picture](c).Picture) },
	})
}

// finishPicture checks a picture, writes it if the call has a path, and returns it for Lua.
func finishPicture(c *kit.Call, content plot.Picture, format string, args ...any) (any, error) {
	c.Check(content.Check())
	if c.Has("path") {
		c.Check(writePicture(c, content))
	}
	return &picture{content, fmt.Sprintf(format, args...)}, nil
}

func writePicture(c *kit.Call, content plot.Picture) error {
	path := c.String("path")
	c.Check(plot.CheckName(path))
	return c.Files.WriteFile(path, func(w io.Writer) error { return content.Write(c.Context(), path, w) })
}
