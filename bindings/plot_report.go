package bindings

import (
	"io"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/plot"
	"github.com/spindle-udg/spindle/runtime/textio"
)

const largestReportImage = 64 << 20

func init() {
	kit.Record("ReportBlock", "A piece of a report. What it has appears in this order.",
		"heading?: string -- starts a section",
		"text?: string -- plain text; a blank line starts a paragraph",
		"code?: string -- keeps its lines and spaces",
		"picture?: Picture|Graph",
		"image?: string -- the path of an .svg, .png, .jpg or .gif file, which is copied in",
		"rows?: any[][] -- a table; its cells go through tostring",
		"header?: any[] -- the names of the table's columns",
		"caption?: string -- for the picture, the image or else the table")
	kit.Register(kit.Func{
		Name: "plot.report",
		Params: []string{"blocks: (string|Picture|Graph|ReportBlock)[] -- a string is text",
			"path: string -- ends in .html"},
		Options: []string{pictureTitleOption},
		Doc: "Writes an HTML page of text, tables and pictures that needs no other file. No text is taken as " +
			"markup.",
		Example: `plot.report({
  "Each round trims the core of the round before.",
  {heading = "Sizes", header = {"round", "vertices"}, rows = {{1, 963}, {2, 811}}},
  {picture = plot.chart{963, 811}, caption = "Vertices by round."},
}, "report.html", {title = "Trimming"})`,
		Run: func(c *kit.Call) (any, error) {
			path := c.String("path")
			if ending := textio.Extension(path); ending != ".html" && ending != ".htm" {
				c.Arg("path").Fail("the name of a report must end in .html")
			}
			report := plot.Report{Title: c.String("title")}
			for _, block := range c.List("blocks") {
				report.Blocks = append(report.Blocks, reportBlocks(c, block)...)
			}
			return nil, c.Files.WriteFile(path, func(w io.Writer) error { return report.Write(c.Context(), w) })
		},
	})
}

func reportBlocks(c *kit.Call, a kit.Arg) (blocks []plot.Block) {
	if a.IsString() {
		return []plot.Block{plot.Text(a.Text())}
	}
	if !a.IsTable() {
		return []plot.Block{plot.Illustration{Picture: pictureOf(a)}}
	}
	onlyFields(a, false, "heading", "text", "code", "picture", "image", "rows", "header", "caption")
	has := func(field string) bool { return !a.Field(field).IsNil() }
	caption := optionalText(a.Field("caption"))
	if has("heading") {
		blocks = append(blocks, plot.Heading(a.Field("heading").Text()))
	}
	if has("text") {
		blocks = append(blocks, plot.Text(a.Field("text").Text()))
	}
	if has("code") {
		blocks = append(blocks, plot.Code(a.Field("code").Text()))
	}
	if has("picture") {
		blocks, caption = append(blocks,
			plot.Illustration{Picture: pictureOf(a.Field("picture")), Caption: caption}), ""
	}
	if has("image") {
		blocks, caption = append(blocks, reportImage(c, a.Field("image").Text(), caption)), ""
	}
	if has("rows") || has("header") {
		blocks, caption = append(blocks, reportTable(c, a, caption)), ""
	}
	if caption != "" {
		a.Fail("a caption needs a picture, an image or rows")
	}
	return blocks
}

func pictureOf(a kit.Arg) plot.Picture {
	if p, ok := kit.Is[*picture](a); ok {
		return p.Picture
	}
	return plot.Drawing{Graph: kit.As[*graph.Graph](a)}
}

func reportImage(c *kit.Call, path, caption string) plot.Image {
	file, err := c.Files.Open(path)
	c.Check(err)
	defer file.Close()
	content, err := textio.Bytes(path, file, largestReportImage)
	c.Check(err)
	data, err := io.ReadAll(content)
	c.Check(err)
	return plot.Image{Name: path, Data: data, Caption: caption}
}

func reportTable(c *kit.Call, a kit.Arg, caption string) plot.Table {
	cells := func(row kit.Arg) []string {
		return kit.Each(row.List(), func(cell kit.Arg) string { return displayText(c, cell) })
	}
	table := plot.Table{Caption: caption}
	if header := a.Field("header"); !header.IsNil() {
		table.Header = cells(header)
	}
	if rows := a.Field("rows"); !rows.IsNil() {
		table.Rows = kit.Each(rows.List(), cells)
	}
	return table
}

// displayText is tostring for the values whose text is not an address, and "" for nil.
func displayText(c *kit.Call, a kit.Arg) string {
	switch value := a.Value.(type) {
	case *lua.LNilType:
		return ""
	case lua.LString, lua.LBool:
		return value.String()
	case lua.LNumber:
		return kit.Describe(value)
	}
	if c.L.GetMetaField(a.Value, "__tostring") == lua.LNil {
		a.Fail("expected a string, a number or a boolean, got %s", kit.Describe(a.Value))
	}
	return c.L.ToStringMeta(a.Value).String()
}
