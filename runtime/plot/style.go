package plot

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
)

// look is how a vertex is marked.
type look struct {
	layer int // higher ones are drawn later
	fill  scene.Color
	shape scene.Shape
}

const (
	backLayer = iota
	mainLayer
	frontLayer
	rareLayer
)

func (p *panel) look(v int) look {
	result := look{layer: mainLayer, fill: plainFill}
	if p.parts[v] != 0 {
		result = p.partLook(bits.TrailingZeros32(p.parts[v]))
	} else if len(p.Parts) > 0 || len(p.Highlight) > 0 {
		result = look{layer: backLayer, fill: uncolored}
	}
	switch color := p.color(v); {
	case color >= 0:
		result.layer, result.fill = mainLayer, colorFill(color)
		if color == whiteColor {
			result.layer = frontLayer
		}
		if color >= whiteColor && p.classSizes[color]*100 <= len(p.Coloring) && p.classSizes[color] <= 50 {
			result.layer = rareLayer // the point of the picture, and easily lost in it
		}
	case p.Coloring != nil:
		result.layer, result.fill = backLayer, uncolored
	case p.highlighted[v] && len(p.Parts) == 0:
		result.fill = orange
	}
	if p.highlighted[v] {
		result.layer = max(result.layer, frontLayer)
	}
	return result
}

func (p *panel) partLook(part int) look {
	color, shape := accent(part)
	if p.Coloring == nil && len(p.Parts) <= 6 {
		shape = scene.Disc // the colors suffice
	}
	return look{mainLayer, color, shape}
}

// mark returns a vertex mark without centers.
func (l look) mark(radius float64) scene.Marks {
	if l.layer == rareLayer {
		radius = max(3.5, min(radius*1.5, radius+3))
	}
	mark := scene.Marks{Shape: l.shape, Radius: scene.Round(radius), Fill: l.fill, Outline: ink}
	switch {
	case l.fill == scene.White:
		mark.OutlineWidth = min(180, mark.Radius*3/10)
	case mark.Radius >= 150:
		mark.OutlineWidth = min(130, mark.Radius*3/20)
	}
	return mark
}

func ring(radius float64) scene.Marks {
	return scene.Marks{
		Radius: scene.Round(radius*1.35 + min(2, radius*0.6)), Hollow: true,
		Outline: black, OutlineWidth: scene.Round(min(2, radius*0.4)),
	}
}

// vertexRadius suits the distances between the given centers and their nearest
// others, judged from a sample.
func vertexRadius(centers []scene.Point) float64 {
	samples := min(len(centers), 256, 1+8_000_000/max(1, len(centers)))
	nearest := make([]int64, samples)
	for i := range nearest {
		sample := i * len(centers) / samples
		nearest[i] = math.MaxInt32
		for v, other := range centers {
			dx, dy := int64(other.X-centers[sample].X), int64(other.Y-centers[sample].Y)
			if v != sample {
				nearest[i] = min(nearest[i], dx*dx+dy*dy)
			}
		}
	}
	if samples == 0 {
		return largestRadius
	}
	slices.Sort(nearest)
	spacing := math.Sqrt(float64(nearest[samples/3])) / 100
	// Some overlap is better than specks, where points come in close pairs.
	least := min(3, 130/math.Sqrt(float64(len(centers))))
	most := max(4.5, largestRadius/math.Sqrt(math.Sqrt(max(1, float64(len(centers))/30))))
	return max(0.5, least, min(most, spacing*0.42, 2+spacing*0.2))
}

const largestRadius = 11

// edgeStyle thins and lightens edges as they crowd an area, so that their
// pattern shows however many there are.
func edgeStyle(segments [][2]scene.Point, area float64) (width float64, color scene.Color) {
	var length int64
	for _, segment := range segments {
		dx, dy := int64(segment[0].X-segment[1].X), int64(segment[0].Y-segment[1].Y)
		length += int64(math.Sqrt(float64(dx*dx + dy*dy)))
	}
	gap := scene.Round(min(100, area/(float64(length+1)/100))) // between neighboring lines
	return max(0.08, min(2, 0.27*math.Sqrt(gap.Units()))), denseEdge.Mix(sparseEdge, int(min(100, gap/10)))
}

func (p *panel) legend() []legendEntry {
	if !p.Legend {
		return nil
	}
	var entries []legendEntry
	add := func(mark scene.Marks, name string, size int) {
		entries = append(entries, legendEntry{mark: mark, text: fmt.Sprintf("%s (%d)", name, size)})
	}
	colored := 0
	for color, size := range p.classSizes {
		if size > 0 {
			add(look{fill: colorFill(color)}.mark(legendRadius), fmt.Sprintf("color %d", color+1), size)
			colored += size
		}
	}
	if colored < len(p.Coloring) {
		add(look{fill: uncolored}.mark(legendRadius), "no color", len(p.Coloring)-colored)
	}
	for i, part := range p.Parts {
		look := p.partLook(i)
		line := look.fill
		if p.Coloring != nil {
			look.fill = uncolored // here a fill would read as a color of the coloring
		}
		add(look.mark(legendRadius), p.partName(i), distinct(part.Vertices))
		entries[len(entries)-1].line = &line
	}
	if len(p.Highlight) > 0 {
		add(ring(legendRadius*0.6), "highlighted", distinct(p.Highlight))
	}
	return entries
}

func distinct(vertices []int32) int {
	return len(slices.Compact(slices.Sorted(slices.Values(vertices))))
}

func (p *panel) partName(part int) string {
	return cmp.Or(p.Parts[part].Name, fmt.Sprintf("part %d", part+1))
}
