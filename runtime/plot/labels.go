package plot

import (
	"context"
	"image"
	"math"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
)

const labelLineLength = 20 // in font sizes

func (p *panel) labelCount() (count int) {
	for _, label := range p.Labels {
		if label != "" {
			count++
		}
	}
	return count
}

// labelSize returns the font size of the labels, and 0 if there are none.
func (p *panel) labelSize() float64 {
	count := p.labelCount()
	if count == 0 {
		return 0
	}
	return max(5, min(textSize, 110/math.Sqrt(float64(count))))
}

// labelRoom returns the height to leave for a label above or below the graph.
func (p *panel) labelRoom() float64 {
	const mostLines = 3
	size, lines := p.labelSize(), 1
	for _, label := range p.Labels {
		if label != "" && lines < mostLines {
			lines = max(lines, min(mostLines, len(scene.Wrap(label, size, size*labelLineLength))))
		}
	}
	return 1.3 * float64(lines) * size
}

func (p painter) labels(ctx context.Context, edgesShown bool) {
	if size := min(textSize, p.radius*1.15); p.labelsFitInside(size) {
		p.labelsInside(size)
	} else {
		p.labelsBeside(ctx, edgesShown)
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

// labelsBeside puts each label beside its vertex. Boxes are in scene lengths.
func (p painter) labelsBeside(ctx context.Context, edgesShown bool) {
	size, radius := p.labelSize(), int(scene.Round(p.radius))
	lineHeight := int(scene.Round(size))
	placer := p.newPlacer(radius, lineHeight, edgesShown)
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
		box := placer.place(v, extent, reach)
		for i, line := range lines {
			at := scene.Point{X: scene.Length(box.Min.X + extent.X/2),
				Y: scene.Length(box.Min.Y + i*lineHeight + lineHeight*5/6)}
			p.scene.Add(scene.Text{Content: line, At: at, Size: scene.Length(lineHeight), Color: ink,
				Anchor: scene.Middle, Halo: true})
		}
	}
}
