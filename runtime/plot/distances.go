package plot

import (
	"context"
	"fmt"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
)

// mostDashedEdges keeps dashes, each a line of its own, to pictures in which they can be seen.
const mostDashedEdges = 400

// sortByLength lists the edges at each distance, unless the graph is abstract or has only the distance 1.
func (p *panel) sortByLength(ctx context.Context) error {
	if p.Graph.IsUnitDistance() {
		return nil
	}
	p.isLonger = map[[2]int32]bool{}
	for i, distance := range p.Graph.Distances() {
		edges, err := p.Graph.EdgesAt(ctx, distance)
		if err != nil {
			return err
		}
		p.byLength = append(p.byLength, edges)
		for j := 0; i > 0 && j < len(edges); j++ {
			p.isLonger[edges[j]] = true
		}
	}
	return nil
}

// lengthStyle is how the edges at a distance are drawn. Those at the least look like any graph's.
func (p *panel) lengthStyle(distance int) (color scene.Color, dashed bool) {
	if distance == 0 {
		return sparseEdge, false
	}
	color, _ = accent(distance)
	const accents = 6 // then the colors repeat, and the dashes swap
	return color, (distance+distance/accents)%2 == 1 && p.Graph.EdgeCount() <= mostDashedEdges
}

// longerEdges draws the edges at every distance but the least.
func (p painter) longerEdges(add func([][2]scene.Point, float64, scene.Color), width float64) {
	for distance := 1; distance < len(p.byLength); distance++ {
		color, dashed := p.lengthStyle(distance)
		var lines [][2]scene.Point
		for _, segment := range p.segments(p.byLength[distance]) {
			lines = append(lines, joined(segment[:], dashed)...)
		}
		add(lines, width, color)
	}
}

// lengthLegend is shown even if no legend is asked for: without it, the picture would pass for a unit-distance graph.
func (p *panel) lengthLegend() (entries []legendEntry) {
	for i, edges := range p.byLength {
		color, dashed := p.lengthStyle(i)
		text := fmt.Sprintf("distance %.200s (%d)", p.Graph.Distances()[i], len(edges))
		entries = append(entries, legendEntry{line: &color, dashed: dashed, text: text})
	}
	return entries
}

// viewerLength is the edges at one distance.
type viewerLength struct {
	Name   string     `json:"name"`
	Color  string     `json:"color"`
	Dashed bool       `json:"dashed"`
	Edges  [][2]int32 `json:"edges"` // none for the least distance, which has all the others
}

func (p *panel) viewerLengths() (lengths []viewerLength) {
	for i, entry := range p.lengthLegend() {
		length := viewerLength{entry.text, "#" + entry.line.Hex(), entry.dashed, [][2]int32{}}
		if i > 0 {
			length.Edges = append(length.Edges, p.byLength[i]...)
		}
		lengths = append(lengths, length)
	}
	return lengths
}
