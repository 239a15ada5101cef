package plot

import (
	"cmp"
	"context"
	"image"
	"math"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
)

const (
	labelLineLength = 20   // in font sizes
	mostObstacles   = 4000 // past this, labels avoid only their own edges
)

// labelSize returns the font size of the labels, and 0 if there are none.
func (p *panel) labelSize() float64 {
	count := 0
	for _, label := range p.Labels {
		if label != "" {
			count++
		}
	}
	if count == 0 {
		return 0
	}
	return max(5, min(textSize, 110/math.Sqrt(float64(count))))
}

func (p painter) labels(ctx context.Context) {
	if size := min(textSize, p.radius*1.15); p.labelsFitInside(size) {
		p.labelsInside(size)
	} else {
		p.labelsBeside(ctx)
	}
}

func (p painter) labelsFitInside(size float64) bool {
	for _, label := range p.Labels {
		if scene.Round(scene.TextWidth(label, size)) > scene.Round(p.radius*1.7) {
			return false
		}
	}
	return scene.Round(size) >= scene.Round(min(8, p.labelSize()))
}

func (p painter) labelsInside(size float64) {
	for v, label := range p.Labels {
		if label == "" {
			continue
		}
		color := black
		if red, green, blue := p.look(v).fill.RGB(); 3*int(red)+6*int(green)+int(blue) < 1300 { // a dark fill
			color = scene.White
		}
		at := scene.Point{X: p.centers[v].X, Y: p.centers[v].Y + scene.Round(size*0.35)}
		p.scene.Add(scene.Text{Content: label, At: at, Size: scene.Round(size), Color: color, Anchor: scene.Middle})
	}
}

// labelsBeside puts each label on the side of its vertex where it covers least.
// Boxes are in scene lengths.
func (p painter) labelsBeside(ctx context.Context) {
	size, radius := p.labelSize(), int(scene.Round(p.radius))
	lineHeight := int(scene.Round(size))
	var obstacles []image.Rectangle
	if len(p.centers) <= mostObstacles {
		for v := range p.centers {
			obstacles = append(obstacles, image.Rectangle{p.center(v), p.center(v)}.Inset(-radius))
		}
	}
	for v, label := range p.Labels {
		if ctx.Err() != nil {
			return
		}
		if label == "" {
			continue
		}
		lines := scene.Wrap(label, size, size*labelLineLength)
		extent := image.Pt(0, len(lines)*lineHeight)
		for _, line := range lines {
			extent.X = max(extent.X, int(scene.Round(scene.TextWidth(line, size))))
		}
		reach := radius + lineHeight/5
		if p.highlighted[v] {
			reach += radius/2 + 200
		}
		box := p.bestBox(v, extent, reach, obstacles)
		if obstacles != nil {
			obstacles = append(obstacles, box)
		}
		for i, line := range lines {
			at := scene.Point{X: scene.Length(box.Min.X + extent.X/2), Y: scene.Length(box.Min.Y + i*lineHeight + lineHeight*5/6)}
			p.scene.Add(scene.Text{Content: line, At: at, Size: scene.Length(lineHeight), Color: ink, Anchor: scene.Middle, Halo: true})
		}
	}
}

func (p painter) center(v int) image.Point { return image.Pt(int(p.centers[v].X), int(p.centers[v].Y)) }

// bestBox tries eight sides of v. Least overlap wins, then the most distance from v's edges.
func (p painter) bestBox(v int, extent image.Point, reach int, obstacles []image.Rectangle) (best image.Rectangle) {
	leastOverlap, leastCrowding := int64(math.MaxInt64), int64(0)
	for _, side := range [...]image.Point{{0, -10}, {0, 10}, {10, 0}, {-10, 0}, {8, -8}, {-8, -8}, {8, 8}, {-8, 8}} {
		corner := p.center(v).Add(side.Mul(reach).Div(10))
		corner.X += (cmp.Compare(side.X, 0) - 1) * extent.X / 2
		corner.Y += (cmp.Compare(side.Y, 0) - 1) * extent.Y / 2
		corner = image.Pt(max(200, min(int(p.scene.Width)-200-extent.X, corner.X)), max(0, corner.Y))
		box := image.Rectangle{corner, corner.Add(extent)}
		var overlap int64
		for i, obstacle := range obstacles {
			if i == v {
				obstacle = obstacle.Inset(obstacle.Dx() / 8) // a disc leaves its corners free
			}
			shared := box.Intersect(obstacle)
			overlap += int64(shared.Dx()) * int64(shared.Dy())
		}
		if crowding := p.crowding(v, side); overlap < leastOverlap || overlap == leastOverlap && crowding < leastCrowding {
			best, leastOverlap, leastCrowding = box, overlap, crowding
		}
	}
	return best
}

// crowding grows as the nearest edge at v turns towards side.
func (p painter) crowding(v int, side image.Point) int64 {
	crowding := int64(math.MinInt64)
	for _, neighbor := range p.Graph.Neighbors(v) {
		edge := p.center(int(neighbor)).Sub(p.center(v))
		dx, dy := int64(edge.X), int64(edge.Y)
		crowding = max(crowding, 100*(dx*int64(side.X)+dy*int64(side.Y))/(1+int64(math.Sqrt(float64(dx*dx+dy*dy)))))
	}
	return crowding
}
