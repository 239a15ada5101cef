package plot

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
)

const longestLabel = 40 // characters in a line of a label

// painter adds one panel to a scene.
type painter struct {
	*panel
	scene   *scene.Scene
	centers []scene.Point
	radius  float64
}

// paint draws the panel with its top left corner at (left, top).
func (p *panel) paint(s *scene.Scene, left, top float64, g grid, edgeLimit int) {
	scale := g.scale
	centers := make([]scene.Point, len(p.x))
	for v := range centers {
		centers[v] = scene.At(left+p.x[v]*scale, top+p.y[v]*scale)
	}
	extent := max(p.width, p.height, 1) * scale
	radius := min(vertexRadius(centers), g.largestRadius) * cmp.Or(p.VertexScale, 1)
	painter := painter{p, s, centers, radius}
	if !p.HideEdges {
		painter.edges(extent*max(min(p.width, p.height)*scale, extent/4), edgeLimit)
	}
	painter.vertices()
	painter.labels()
}

func (p painter) segments(edges [][2]int32) [][2]scene.Point {
	segments := make([][2]scene.Point, len(edges))
	for i, edge := range edges {
		segments[i] = [2]scene.Point{p.centers[edge[0]], p.centers[edge[1]]}
	}
	return segments
}

// edgeLayers sorts the edges into plain ones and those inside each part. With
// two parts or more, the edges that join them come last.
func (p *panel) edgeLayers() (layers [][][2]int32) {
	layers = make([][][2]int32, len(p.Parts)+2)
	for _, edge := range p.Graph.Edges() {
		layer := 0
		if from, to := p.parts[edge[0]], p.parts[edge[1]]; from&to != 0 {
			layer = 1 + bits.TrailingZeros32(from&to)
		} else if from != 0 && to != 0 {
			layer = len(layers) - 1
		}
		layers[layer] = append(layers[layer], edge)
	}
	return layers
}

func (p *panel) highlightedEdges() (edges [][2]int32) {
	for u, highlighted := range p.highlighted {
		if !highlighted {
			continue
		}
		for _, v := range p.Graph.Neighbors(u) {
			if int(v) > u && p.highlighted[v] {
				edges = append(edges, [2]int32{int32(u), v})
			}
		}
	}
	return edges
}

func (p painter) edges(area float64, limit int) {
	add := func(segments [][2]scene.Point, width float64, color scene.Color) {
		p.scene.Add(scene.Lines{Segments: segments, Width: scene.Round(width * cmp.Or(p.EdgeScale, 1)), Color: color})
	}
	// A few edges among many are drawn as boldly as their own density allows.
	standOut := func(edges [][2]int32, boldness float64, color scene.Color) {
		if len(edges) <= limit {
			segments := p.segments(edges)
			width, _ := edgeStyle(segments, area)
			add(segments, min(width, max(0.6, p.radius/5))*boldness, color)
		}
	}
	if p.Graph.EdgeCount() <= limit {
		width, color := edgeStyle(p.segments(p.Graph.Edges()), area)
		width = min(width, max(0.3, p.radius/4))
		layers := p.edgeLayers()
		add(p.segments(layers[0]), width, color)
		for part := range p.Parts {
			tint, _ := accent(part)
			add(p.segments(layers[1+part]), width, tint.Mix(scene.White, 25))
		}
		if joining := layers[len(layers)-1]; len(joining)*20 <= p.Graph.EdgeCount() {
			standOut(joining, 1, ink)
		} else {
			add(p.segments(joining), width, color)
		}
	}
	standOut(p.highlightedEdges(), 1.3, black)
	standOut(p.conflicts, 1.8, alarm)
}

func (p painter) vertices() {
	groups := map[look][]scene.Point{}
	var ringed []scene.Point
	for v, center := range p.centers {
		look := p.look(v)
		groups[look] = append(groups[look], center)
		if p.highlighted[v] {
			ringed = append(ringed, center)
		}
	}
	for _, look := range slices.SortedFunc(maps.Keys(groups), func(a, b look) int {
		return cmp.Or(cmp.Compare(a.layer, b.layer), cmp.Compare(a.fill, b.fill), cmp.Compare(a.shape, b.shape))
	}) {
		marks := look.mark(p.radius)
		marks.Centers = groups[look]
		p.scene.Add(marks)
	}
	rings := ring(max(p.radius, min(3, 30/math.Sqrt(float64(len(ringed))))))
	rings.Centers = ringed
	p.scene.Add(rings)
}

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
	return max(5, min(textSize, 130/math.Sqrt(float64(count))))
}

func labelLines(label string, size float64) (lines []string, width, height float64) {
	lines = scene.Wrap(label, size, size*longestLabel/2)
	for _, line := range lines {
		width = max(width, scene.TextWidth(line, size))
	}
	return lines, width, float64(len(lines)) * size
}

func (p painter) labels() {
	size := p.labelSize()
	for v, label := range p.Labels {
		if label == "" {
			continue
		}
		lines, width, height := labelLines(label, size)
		side := p.freeSide(v)
		reach := p.radius + size/4
		if p.highlighted[v] {
			reach += p.radius/2 + 2
		}
		// The label's box touches a circle around the vertex, and stays on the page.
		x := p.centers[v].X.Units() + float64(side.X)/10*reach + float64(cmp.Compare(side.X, 0))*width/2
		y := p.centers[v].Y.Units() + float64(side.Y)/10*reach + float64(cmp.Compare(side.Y, 0))*height*0.42
		x = max(width/2+2, min(pageWidth-width/2-2, x))
		for i, line := range lines {
			at := scene.At(x, max(0, y-height/2)+(float64(i)+0.85)*size)
			p.scene.Add(scene.Text{Content: line, At: at, Size: scene.Round(size), Color: ink, Anchor: scene.Middle, Halo: true})
		}
	}
}

// freeSide returns the compass direction, of length 10, that lies farthest
// from the edges at v.
func (p painter) freeSide(v int) (best scene.Point) {
	leastCrowding := int64(math.MaxInt64)
	for _, side := range [...]scene.Point{{X: 0, Y: -10}, {X: 0, Y: 10}, {X: 10}, {X: -10}, {X: 7, Y: -7}, {X: -7, Y: -7}, {X: 7, Y: 7}, {X: -7, Y: 7}} {
		crowding := int64(math.MinInt64)
		for _, neighbor := range p.Graph.Neighbors(v) {
			dx, dy := int64(p.centers[neighbor].X-p.centers[v].X), int64(p.centers[neighbor].Y-p.centers[v].Y)
			crowding = max(crowding, 100*(dx*int64(side.X)+dy*int64(side.Y))/(1+int64(math.Sqrt(float64(dx*dx+dy*dy)))))
		}
		if crowding < leastCrowding {
			best, leastCrowding = side, crowding
		}
	}
	return best
}
