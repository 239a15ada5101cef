// Package scene holds a flat list of lines, marks and text, and writes it as
// SVG, PDF, PNG or TikZ.
//
// Every length is rounded to a whole number of hundredths as it enters a
// scene. That is what makes files the same on all processors: the last bits of
// the floats that a caller computed are gone before anything is written.
package scene

import (
	"math"
	"strconv"
)

// Length counts hundredths of a unit. A unit is a pixel at natural size.
type Length int32

// Round returns the Length nearest to units. The tie lies a little off one
// half, where round inputs would land and their last bit would decide.
func Round(units float64) Length {
	return Length(math.Floor(float64(units*100) + 0.5001234))
}

// Units undoes Round.
func (l Length) Units() float64 { return float64(l) / 100 }

func (l Length) String() string { return strconv.FormatFloat(l.Units(), 'f', -1, 64) }

// Point is a place, with y growing downwards.
type Point struct{ X, Y Length }

// At rounds a place given in units.
func At(x, y float64) Point { return Point{Round(x), Round(y)} }

// Color is 0xRRGGBB.
type Color uint32

// White is the background of every scene.
const White Color = 0xffffff

// Hex returns the six digits of c.
func (c Color) Hex() string { return strconv.FormatUint(uint64(c)|1<<24, 16)[1:] }

// RGB returns the three channels of c.
func (c Color) RGB() (red, green, blue uint8) { return uint8(c >> 16), uint8(c >> 8), uint8(c) }

// Mix moves c the given percentage of the way to other.
func (c Color) Mix(other Color, percent int) Color {
	var mixed Color
	for shift := 0; shift < 24; shift += 8 {
		from, to := int(c>>shift&255), int(other>>shift&255)
		mixed |= Color(from+(to-from)*percent/100) << shift
	}
	return mixed
}

// Scene is a picture on white. Later items cover earlier ones.
type Scene struct {
	Width, Height Length
	Description   string // for screen readers
	Items         []Item
}

// Add appends items.
func (s *Scene) Add(items ...Item) { s.Items = append(s.Items, items...) }

// Item is Lines, Marks or Text.
type Item interface{ item() }

func (Lines) item() {}
func (Marks) item() {}
func (Text) item()  {}

// Lines are segments with round ends.
type Lines struct {
	Segments [][2]Point
	Width    Length
	Color    Color
}

// Marks are copies of one shape.
type Marks struct {
	Centers      []Point
	Shape        Shape
	Radius       Length
	Fill         Color
	Hollow       bool // no fill
	Outline      Color
	OutlineWidth Length // 0 for none
}

// Shape is the form of a mark. All shapes of one radius look equally large.
type Shape int

// The shapes, and their number.
const (
	Disc Shape = iota
	Square
	Triangle
	Diamond
	Wedge
	Shapes
)

// corners returns the outline around the origin, clockwise; nil for a disc.
func (m Marks) corners() []Point {
	var percent []Point
	switch m.Shape {
	case Square:
		percent = []Point{{-88, -88}, {88, -88}, {88, 88}, {-88, 88}}
	case Triangle:
		percent = []Point{{0, -136}, {118, 68}, {-118, 68}}
	case Diamond:
		percent = []Point{{0, -124}, {124, 0}, {0, 124}, {-124, 0}}
	case Wedge:
		percent = []Point{{0, 136}, {-118, -68}, {118, -68}}
	}
	for i, corner := range percent {
		percent[i] = Point{corner.X * m.Radius / 100, corner.Y * m.Radius / 100}
	}
	return percent
}

// Anchor says which part of a text's baseline lies at its place.
type Anchor int

// The anchors. Each is its share of the text's width, in halves.
const (
	Start Anchor = iota
	Middle
	End
)

// Text is one line of plain text. No character in it has a special meaning.
type Text struct {
	Content string
	At      Point
	Size    Length
	Color   Color
	Anchor  Anchor
	Upwards bool // turned a quarter to the left
	Halo    bool // with a white rim, to stand out from lines beneath
}
