package scene

import (
	"context"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

const mostPixels = 100_000_000

// raster paints by each pixel's distance from a shape. For tens of thousands
// of hairlines that is much faster than filling their outlines, and it can be
// kept free of the fused multiplications that differ between processors: every
// product that is added to something goes through times.
type raster struct {
	*image.RGBA
	zoom float64
}

func times(a, b float64) float64 { return float64(a * b) }

// PNG writes s with zoom pixels to the unit.
func (s *Scene) PNG(ctx context.Context, w io.Writer, zoom float64) error {
	r := raster{zoom: zoom}
	width, height := int(math.Round(r.pixels(s.Width))), max(1, int(math.Round(r.pixels(s.Height))))
	if int64(width)*int64(height) > mostPixels {
		return fmt.Errorf("a PNG of %d by %d pixels is past the limit of %d pixels: choose a smaller width", width,
			height, mostPixels)
	}
	r.RGBA = image.NewRGBA(image.Rect(0, 0, width, height))
	for i := range r.Pix {
		if r.Pix[i] = 255; i&0xfffff == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	for _, item := range s.Items {
		switch item := item.(type) {
		case Lines:
			for i := 0; i < len(item.Segments) && ctx.Err() == nil; i++ {
				r.line(item.Segments[i], r.pixels(item.Width), item.Color)
			}
		case Marks:
			r.marks(ctx, item)
		case Text:
			r.text(item)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return png.Encode(cancellable{ctx, w}, r.RGBA)
}

// cancellable stops an encoder, which takes no context, at its next write.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(data []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(data)
}

func (r raster) pixels(l Length) float64 { return times(l.Units(), r.zoom) }

// blend covers a share of a pixel with a color.
func (r raster) blend(x, y int, color Color, share float64) {
	if share <= 0 || uint(x) >= uint(r.Rect.Max.X) || uint(y) >= uint(r.Rect.Max.Y) {
		return
	}
	weight := uint32(share * 1024)
	rest := 1024 - weight
	red, green, blue := color.RGB()
	pixel := r.Pix[y*r.Stride+4*x:][:3]
	pixel[0] = uint8((uint32(pixel[0])*rest + uint32(red)*weight + 512) >> 10)
	pixel[1] = uint8((uint32(pixel[1])*rest + uint32(green)*weight + 512) >> 10)
	pixel[2] = uint8((uint32(pixel[2])*rest + uint32(blue)*weight + 512) >> 10)
}

// band returns how much of a pixel a stroke covers whose middle is at the
// given distance from the pixel's.
func band(distance, halfWidth float64) float64 {
	near, far := distance-halfWidth, distance+halfWidth
	if near < -0.5 {
		near = -0.5
	}
	if far > 0.5 {
		far = 0.5
	}
	return far - near
}

func (r raster) line(segment [2]Point, width float64, color Color) {
	// Walk along u, the longer axis, with pixel centers at whole numbers.
	u0, v0 := r.pixels(segment[0].X)-0.5, r.pixels(segment[0].Y)-0.5
	u1, v1 := r.pixels(segment[1].X)-0.5, r.pixels(segment[1].Y)-0.5
	steep := math.Abs(v1-v0) > math.Abs(u1-u0)
	if steep {
		u0, v0, u1, v1 = v0, u0, v1, u1
	}
	if u1 < u0 {
		u0, v0, u1, v1 = u1, v1, u0, v0
	}
	length := math.Sqrt(times(u1-u0, u1-u0) + times(v1-v0, v1-v0))
	cosine, sine := 1.0, 0.0
	if length > 0 {
		cosine, sine = (u1-u0)/length, (v1-v0)/length
	}
	half := times(width, 0.5)
	slope, reach := sine/cosine, (half+0.5)/cosine
	for u := math.Ceil(u0 - half - 0.5); u <= u1+half+0.5; u++ {
		middle := v0 + times(u-u0, slope)
		for v := math.Ceil(middle - reach); v <= middle+reach; v++ {
			distance := times(v-middle, cosine)
			along := times(u-u0, cosine) + times(v-v0, sine)
			if along < 0 || along > length {
				beyond := max(-along, along-length)
				distance = math.Sqrt(times(distance, distance) + times(beyond, beyond))
			}
			if steep {
				r.blend(int(v), int(u), color, band(distance, half))
			} else {
				r.blend(int(u), int(v), color, band(distance, half))
			}
		}
	}
}

func (r raster) marks(ctx context.Context, m Marks) {
	distance := r.distanceFrom(m)
	half := times(r.pixels(m.OutlineWidth), 0.5)
	reach := times(r.pixels(m.Radius), 1.4) + half + half + 1
	for _, center := range m.Centers {
		if ctx.Err() != nil {
			return
		}
		centerX, centerY := r.pixels(center.X)-0.5, r.pixels(center.Y)-0.5
		for y := math.Ceil(centerY - reach); y <= centerY+reach; y++ {
			for x := math.Ceil(centerX - reach); x <= centerX+reach; x++ {
				outside := distance(x-centerX, y-centerY)
				if !m.Hollow {
					r.blend(int(x), int(y), m.Fill, min(1, 0.5-outside))
				}
				r.blend(int(x), int(y), m.Outline, band(outside, half))
			}
		}
	}
}

// distanceFrom returns the distance from the rim of a mark at the origin,
// negative inside.
func (r raster) distanceFrom(m Marks) func(x, y float64) float64 {
	corners := m.corners()
	if corners == nil {
		radius := r.pixels(m.Radius)
		return func(x, y float64) float64 { return math.Sqrt(times(x, x)+times(y, y)) - radius }
	}
	type side struct{ x, y, normalX, normalY float64 }
	sides := make([]side, len(corners))
	for i, from := range corners {
		to := corners[(i+1)%len(corners)]
		dx, dy := float64(to.X-from.X), float64(to.Y-from.Y)
		length := max(1, math.Sqrt(times(dx, dx)+times(dy, dy)))
		sides[i] = side{r.pixels(from.X), r.pixels(from.Y), dy / length, -dx / length}
	}
	return func(x, y float64) float64 {
		farthest := math.Inf(-1)
		for _, s := range sides {
			farthest = max(farthest, times(x-s.x, s.normalX)+times(y-s.y, s.normalY))
		}
		return farthest
	}
}

func (r raster) text(t Text) {
	size := r.pixels(t.Size)
	if t.Halo {
		rim := t
		rim.Halo, rim.Color = false, White
		for _, step := range [...]Point{{-2, -2}, {0, -3}, {2, -2}, {3, 0}, {2, 2}, {0, 3}, {-2, 2}, {-3, 0}} {
			rim.At = Point{t.At.X + step.X*t.Size/24, t.At.Y + step.Y*t.Size/24}
			r.text(rim)
		}
	}
	scale := size / float64(em)
	pen := -times(TextWidth(t.Content, size), float64(t.Anchor)/2)
	var buffer sfnt.Buffer
	for _, character := range Clean(t.Content) {
		contours, advance := outline(&buffer, character)
		r.fill(contours, t.Color, func(p fixed.Point26_6) (x, y float64) {
			x, y = pen+times(float64(p.X), scale), times(float64(p.Y), scale)
			if t.Upwards {
				x, y = y, -x
			}
			return r.pixels(t.At.X) + x, r.pixels(t.At.Y) + y
		})
		pen += times(float64(advance), scale)
	}
}

// fill paints one glyph. Curves are flattened here because vector does that
// with floats; straight lines in a small mask it fills with integers.
func (r raster) fill(contours sfnt.Segments, color Color, place func(fixed.Point26_6) (x, y float64)) {
	if len(contours) == 0 {
		return
	}
	bounds := contours.Bounds()
	x0, y0 := place(bounds.Min)
	x1, y1 := place(bounds.Max)
	box := image.Rect(int(x0), int(y0), int(x1), int(y1)).Inset(-2)
	path := vector.NewRasterizer(box.Dx(), box.Dy())
	local := func(p fixed.Point26_6) (float32, float32) {
		x, y := place(p)
		return float32(x - float64(box.Min.X)), float32(y - float64(box.Min.Y))
	}
	var pen fixed.Point26_6
	for _, segment := range contours {
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			pen = segment.Args[0]
			path.MoveTo(local(pen))
		case sfnt.SegmentOpLineTo:
			pen = segment.Args[0]
			path.LineTo(local(pen))
		default: // TrueType has only quadratic curves
			const steps = 8
			from, control, to := pen, segment.Args[0], segment.Args[1]
			for i := fixed.Int26_6(1); i <= steps; i++ {
				a, b, c := (steps-i)*(steps-i), 2*i*(steps-i), i*i
				pen.X = (a*from.X + b*control.X + c*to.X) / (steps * steps)
				pen.Y = (a*from.Y + b*control.Y + c*to.Y) / (steps * steps)
				path.LineTo(local(pen))
			}
		}
	}
	mask := image.NewAlpha(path.Bounds())
	path.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	for i, alpha := range mask.Pix {
		r.blend(box.Min.X+i%mask.Stride, box.Min.Y+i/mask.Stride, color, float64(alpha)/255)
	}
}
