package plot

import (
	"context"
	"math"
	"strings"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
)

// plot has gonum lay out and draw the axes, and adds the series between them.
// Gonum draws into a scene, not a file, so that charts get the same formats,
// escaping and reproducible bytes as graphs.
func (c Chart) plot(ctx context.Context, s *scene.Scene, top float64, accents []int) {
	canvas := &sceneCanvas{Canvas: vg.MultiCanvas(), scene: s, bottom: top + chartHeight}
	axes := gonum.New()
	axes.BackgroundColor = nil
	xValues, yValues := newSpread(), newSpread()
	for _, series := range c.Series {
		for i := range series.Y {
			x, y := series.point(i)
			xValues.add(x)
			yValues.add(y)
		}
	}
	canvas.setUp(&axes.X, c.X, xValues, pageWidth-160)
	canvas.setUp(&axes.Y, c.Y, yValues, chartHeight-80)
	area := draw.Crop(draw.NewCanvas(canvas, pageWidth, chartHeight), margin, -2*margin, 0, 0)
	inside := axes.DataCanvas(area)
	toX, toY := axes.Transforms(&inside)

	grid := scene.Lines{Width: 100, Color: gridLine}
	rule := func(x0, y0, x1, y1 vg.Length) {
		grid.Segments = append(grid.Segments,
			[2]scene.Point{canvas.at(vg.Point{X: x0, Y: y0}), canvas.at(vg.Point{X: x1, Y: y1})})
	}
	for _, tick := range axes.X.Tick.Marker.Ticks(0, 0) {
		if !tick.IsMinor() {
			rule(toX(tick.Value), inside.Min.Y, toX(tick.Value), inside.Max.Y)
		}
	}
	for _, tick := range axes.Y.Tick.Marker.Ticks(0, 0) {
		if !tick.IsMinor() {
			rule(inside.Min.X, toY(tick.Value), inside.Max.X, toY(tick.Value))
		}
	}
	s.Add(grid)
	axes.Draw(area)

	// A value on a limit is inside, whatever its last bit.
	inside = draw.Crop(inside, -0.001, 0.001, -0.001, 0.001)
	for i, series := range c.Series {
		if ctx.Err() != nil {
			return
		}
		points := make([]vg.Point, len(series.Y))
		for j := range points {
			x, y := series.point(j)
			points[j] = vg.Point{X: near(toX(x)), Y: near(toY(y))}
		}
		canvas.series(series, accents[i], points, inside)
	}
}

// near pulls in a point so far off the axes that clipping would lose all digits.
func near(place vg.Length) vg.Length { return max(-1e9, min(1e9, place)) }

// sceneCanvas is the part of a gonum canvas that axes use.
type sceneCanvas struct {
	vg.Canvas // ignores all else
	scene     *scene.Scene
	bottom    float64
}

func (c *sceneCanvas) at(p vg.Point) scene.Point {
	return scene.At(float64(p.X), c.bottom-float64(p.Y))
}

func (c *sceneCanvas) Stroke(path vg.Path) {
	points := make([]scene.Point, len(path))
	for i, step := range path {
		points[i] = c.at(step.Pos)
	}
	c.scene.Add(scene.Lines{Segments: joined(points, false), Width: 100, Color: ink})
}

func (c *sceneCanvas) setUp(target *gonum.Axis, axis Axis, values spread, length float64) {
	var ticks []gonum.Tick
	target.Min, target.Max, ticks = axis.scale(values)
	target.Tick.Marker = gonum.ConstantTicks(ticks)
	if axis.Log {
		target.Scale = gonum.LogScale{}
	}
	style := func(target *text.Style, size vg.Length) {
		target.Font = font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
		target.Handler = sceneText{text.Plain{Fonts: font.DefaultCache}, c}
	}
	style(&target.Label.TextStyle, textSize+2)
	style(&target.Tick.Label, textSize)
	target.Label.Text = strings.Join(scene.Wrap(axis.Label, textSize+2, length), "\n")
	if strings.Count(target.Label.Text, "\n") > 2 { // keeps room for the data
		style(&target.Label.TextStyle, textSize/2)
		target.Label.Text = strings.Join(scene.Wrap(axis.Label, textSize/2, length), "\n")
	}
	target.Label.Padding, target.Padding, target.Tick.Length = 8, 0, 6
}

// sceneText keeps a text's anchor, so that it stays aligned in a reader's font.
type sceneText struct {
	text.Plain
	canvas *sceneCanvas
}

func (t sceneText) Draw(_ vg.Canvas, content string, style text.Style, at vg.Point) {
	if style.YAlign == text.YTop { // the ticks of the x axis, which gonum lets touch their labels
		at.Y -= 3
	}
	lines := t.Lines(content)
	for i, line := range lines {
		// Where text.Plain would put the baseline.
		rise := style.Height(content)*vg.Length(style.YAlign) - style.FontExtents().Ascent +
			vg.Length(len(lines)-i)*style.Font.Size
		offset := vg.Point{Y: rise}
		if style.Rotation != 0 {
			offset = vg.Point{X: -rise}
		}
		t.canvas.scene.Add(scene.Text{
			Content: line, At: t.canvas.at(at.Add(offset)), Size: scene.Round(float64(style.Font.Size)), Color: ink,
			Anchor: scene.Anchor(math.Round(-2 * float64(style.XAlign))), Upwards: style.Rotation != 0,
		})
	}
}

func (c *sceneCanvas) series(series Series, index int, points []vg.Point, inside draw.Canvas) {
	marks := series.mark(index)
	if series.Style != Scatter {
		path := points
		if series.Style == Step {
			path = []vg.Point{points[0]}
			for i, point := range points[1:] {
				path = append(path, vg.Point{X: point.X, Y: points[i].Y}, point)
			}
		}
		lines := scene.Lines{Width: seriesWidth, Color: marks.Fill}
		for _, piece := range inside.ClipLinesXY(path) {
			places := make([]scene.Point, len(piece))
			for i, point := range piece {
				places[i] = c.at(point)
			}
			lines.Segments = append(lines.Segments, joined(places, series.Dashed)...)
		}
		c.scene.Add(lines)
	}
	for _, point := range points {
		if marks.Radius > 0 && inside.Contains(point) {
			marks.Centers = append(marks.Centers, c.at(point))
		}
	}
	c.scene.Add(marks)
}
