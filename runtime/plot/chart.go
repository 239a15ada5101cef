package plot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
)

const (
	mostSeries      = 30
	mostChartPoints = 1_000_000
	largestValue    = 1e100
	chartHeight     = 480
)

// Chart shows series of numbers on two axes. Messages number series and points from 1.
type Chart struct {
	Title  string
	X, Y   Axis
	Series []Series
	Width  int // as in Drawing
}

// Axis describes one direction of a Chart.
type Axis struct {
	Label    string
	Log      bool
	Min, Max *float64 // nil: as far as the data goes
}

// Series is a sequence of points. Named series appear in the legend, and those
// of one name share their color and one entry.
type Series struct {
	Name   string
	X, Y   []float64 // a nil X means 1, 2, 3, ...
	Style  Style
	Dashed bool
}

// Style says how the points of a Series are joined.
type Style int

// The styles.
const (
	Line    Style = iota // straight lines, with marks if the points are few
	Step                 // each value holds until the next
	Scatter              // marks only
)

// Write implements Picture.
func (c Chart) Write(ctx context.Context, name string, w io.Writer) error {
	return write(ctx, c, c.Width, name, w, func() error {
		untitled := c
		untitled.Title = ""
		return Report{Title: cmp.Or(c.Title, "Chart"), Blocks: []Block{Illustration{Picture: untitled}}}.Write(ctx, w)
	})
}

func (s Series) point(i int) (x, y float64) {
	if s.X == nil {
		return float64(i + 1), s.Y[i]
	}
	return s.X[i], s.Y[i]
}

// Check implements Picture.
func (c Chart) Check() error {
	if len(c.Series) == 0 {
		return errors.New("a chart needs at least one series")
	}
	for i, series := range c.Series {
		if err := series.check(c.X, c.Y); err != nil {
			if series.Name != "" && len(series.Name) <= longestText {
				return fmt.Errorf("series %d (%s): %w", i+1, series.Name, err)
			}
			return fmt.Errorf("series %d: %w", i+1, err)
		}
	}
	if points := c.points(); points > mostChartPoints {
		return fmt.Errorf("the chart has %d points, and the limit is %d", points, mostChartPoints)
	}
	if names := len(c.legend()); names > mostSeries {
		return fmt.Errorf("the series have %d names, and at most %d can be told apart", names, mostSeries)
	}
	return cmp.Or(c.X.check("x"), c.Y.check("y"), checkText("the title", c.Title), checkWidth(c.Width))
}

func (c Chart) points() (count int) {
	for _, series := range c.Series {
		count += len(series.Y)
	}
	return count
}

func (s Series) check(xAxis, yAxis Axis) error {
	switch {
	case len(s.Y) == 0:
		return errors.New("it has no points")
	case s.X != nil && len(s.X) != len(s.Y):
		return fmt.Errorf("it has %d x values but %d y values", len(s.X), len(s.Y))
	case s.Style < Line || s.Style > Scatter:
		return fmt.Errorf("there is no style %d", s.Style)
	}
	for i := range s.Y {
		x, y := s.point(i)
		if err := cmp.Or(xAxis.checkValue("x", x), yAxis.checkValue("y", y)); err != nil {
			return fmt.Errorf("point %d: %w", i+1, err)
		}
	}
	return checkText("its name", s.Name)
}

func (a Axis) checkValue(name string, value float64) error {
	switch {
	case math.IsNaN(value):
		return fmt.Errorf("%s is not a number (NaN)", name)
	case a.Log && value <= 0:
		return fmt.Errorf("%s is %v, but a log axis shows only positive values", name, value)
	case math.Abs(value) > largestValue || a.Log && value < 1/largestValue:
		return fmt.Errorf("%s is %v, past what an axis can show (magnitudes from 1e-100 to 1e100)", name, value)
	}
	return nil
}

func (a Axis) check(name string) error {
	for _, limit := range []*float64{a.Min, a.Max} {
		if limit != nil {
			if err := a.checkValue("a limit of the "+name+" axis", *limit); err != nil {
				return err
			}
		}
	}
	if a.Min != nil && a.Max != nil && !apart(*a.Min, *a.Max) {
		return fmt.Errorf("the %s axis runs from %v to %v: its minimum must lie clearly below its maximum", name,
			*a.Min, *a.Max)
	}
	return checkText("the label of the "+name+" axis", a.Label)
}

// accents numbers the looks of the series: one for each name or unnamed series.
func (c Chart) accents() (accents []int) {
	count := 0
	byName := map[string]int{}
	for _, series := range c.Series {
		index, known := byName[series.Name]
		if !known || series.Name == "" {
			index, byName[series.Name] = count, count
			count++
		}
		accents = append(accents, index)
	}
	return accents
}

func (c Chart) legend() (legend []legendEntry) {
	accents := c.accents()
	for i, next := 0, 0; i < len(c.Series); i++ {
		if accents[i] == next {
			if next++; c.Series[i].Name != "" {
				legend = append(legend, c.Series[i].legendEntry(accents[i]))
			}
		}
	}
	return legend
}

func (c Chart) compose(ctx context.Context, format format) (*scene.Scene, error) {
	if format == tikzFormat && c.points() > mostTikZVertices {
		return nil, fmt.Errorf("%d points are more than TeX can hold (the limit is %d): write .pdf, .svg or .png",
			c.points(), mostTikZVertices)
	}
	s := &scene.Scene{Width: scene.Round(pageWidth), Description: cmp.Or(c.Title, "A chart")}
	page := column{scene: s, middle: pageWidth / 2, width: pageWidth - 2*margin, y: margin}
	page.text(c.Title, titleSize, ink)
	c.plot(ctx, s, page.y+margin, c.accents())
	page.y += chartHeight + 2*margin
	page.legend(c.legend())
	s.Height = scene.Round(page.y+margin) / 100 * 100
	return s, ctx.Err()
}

const seriesWidth scene.Length = 200

// mark returns the series's mark without centers, and without a radius if it has none.
func (s Series) mark(index int) scene.Marks {
	color, shape := accent(index)
	mark := scene.Marks{Shape: shape, Fill: color}
	switch count := len(s.Y); {
	case s.Style == Scatter:
		mark.Radius = scene.Round(max(1, min(4.5, 70/math.Sqrt(float64(count)))))
	case count == 1, s.Style == Line && !s.Dashed && count <= 50:
		mark.Radius = 380
	}
	return mark
}

func (s Series) legendEntry(index int) legendEntry {
	entry := legendEntry{mark: s.mark(index), dashed: s.Dashed, text: s.Name}
	if entry.mark.Radius > 0 {
		entry.mark.Radius = 450
	}
	if s.Style != Scatter {
		color, _ := accent(index)
		entry.line = &color
	}
	return entry
}

// joined returns the segments of a path, whole or cut into dashes.
func joined(path []scene.Point, dashed bool) (segments [][2]scene.Point) {
	const dash, period = 700, 1300
	var phase int64
	for i := 1; i < len(path); i++ {
		from := path[i-1]
		dx, dy := int64(path[i].X-from.X), int64(path[i].Y-from.Y)
		length := int64(math.Sqrt(float64(dx*dx + dy*dy)))
		if length == 0 {
			continue
		}
		if !dashed || len(segments) > mostChartPoints { // by then the dashes have merged
			segments = append(segments, [2]scene.Point{from, path[i]})
			continue
		}
		at := func(distance int64) scene.Point {
			distance = max(0, min(length, distance))
			return scene.Point{X: from.X + scene.Length(dx*distance/length),
				Y: from.Y + scene.Length(dy*distance/length)}
		}
		for start := -phase; start < length; start += period {
			if start+dash > 0 {
				segments = append(segments, [2]scene.Point{at(start), at(start + dash)})
			}
		}
		phase = (phase + length) % period
	}
	return segments
}
