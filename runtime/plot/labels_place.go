package plot

import (
	"image"
	"math"
	"slices"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
)

// A label is tried in 24 directions from its vertex, first close by and then a little
// further out. It takes the place where it covers least of other vertices and labels;
// among those, one that the fewest edges cross; and then the nearest and the airiest.
// All is in whole scene lengths, so that every processor makes the same choice.

const (
	mostObstacles = 4000        // past this many vertices, labels avoid only edges
	mostEdgeTests = 100_000_000 // past this many labels times edges, they avoid only their own
	labelRings    = 4
	unitLength    = 1000 // of a direction
)

// directions starts upwards, which is the choice if all else is equal.
var directions = func() (all []image.Point) {
	for _, d := range []image.Point{{0, -1000}, {707, -707}, {500, -866}, {866, -500}, {259, -966}, {966, -259}} {
		all = append(all, d, d.Mul(-1), image.Pt(-d.Y, d.X), image.Pt(d.Y, -d.X))
	}
	return all
}()

// A placer finds places for the labels of one panel.
type placer struct {
	painter
	lineHeight int
	obstacles  []image.Rectangle // the vertices, and the labels so far
	edges      [][2]int32        // nil if they are too many
	edgesShown bool
}

func (p painter) newPlacer(radius, lineHeight int, edgesShown bool) *placer {
	l := &placer{painter: p, lineHeight: lineHeight, edgesShown: edgesShown}
	if len(p.centers) <= mostObstacles {
		for v := range p.centers {
			l.obstacles = append(l.obstacles, image.Rectangle{p.center(v), p.center(v)}.Inset(-radius))
		}
	}
	if edgesShown && int64(p.labelCount())*int64(p.Graph.EdgeCount()) <= mostEdgeTests {
		l.edges = p.Graph.Edges()
	}
	return l
}

func (p painter) center(v int) image.Point { return image.Pt(int(p.centers[v].X), int(p.centers[v].Y)) }

// place returns the box for a label of v, which keeps at least reach from its center.
func (l *placer) place(v int, extent image.Point, reach int) (best image.Rectangle) {
	step := l.lineHeight / 2
	around := image.Rectangle{l.center(v).Sub(extent), l.center(v).Add(extent)}.Inset(-reach - (labelRings+1)*step)
	edges := l.edgesIn(around, v)
	var obstacles []image.Rectangle
	for i, obstacle := range l.obstacles {
		if i == v {
			obstacle = obstacle.Inset(obstacle.Dx() / 7) // a disc leaves its corners free
		}
		if obstacle.Overlaps(around) {
			obstacles = append(obstacles, obstacle)
		}
	}
	least := [4]int64{math.MaxInt64}
	for ring := range labelRings {
		for _, direction := range directions {
			box := l.boxTowards(v, direction, extent, reach+ring*step)
			if ring > 0 && l.misleads(box, v) {
				continue
			}
			cost := [4]int64{
				overlap(box, obstacles), crossings(box.Inset(-l.lineHeight/10),
					edges), int64(ring), crossings(box.Inset(-step), edges),
			}
			if slices.Compare(cost[:], least[:]) < 0 {
				best, least = box, cost
			}
		}
		if least[0] == 0 && least[1] == 0 {
			break
		}
	}
	if l.obstacles != nil {
		l.obstacles = append(l.obstacles, best)
	}
	return best
}

// boxTowards returns a box that turns a side or a corner to v, moved into the cell if need be.
func (l *placer) boxTowards(v int, direction, extent image.Point, distance int) image.Rectangle {
	corner := l.center(v).Add(direction.Mul(distance).Div(unitLength)).Sub(extent.Div(2))
	share := func(part int) int { return max(-unitLength, min(unitLength, 2*part)) }
	corner = corner.Add(image.Pt(share(direction.X)*extent.X, share(direction.Y)*extent.Y).Div(2 * unitLength))
	left, right := scene.Round(l.cell.middle-l.cell.width/2-margin/2),
		scene.Round(l.cell.middle+l.cell.width/2+margin/2)
	corner.X = max(int(left), min(int(right)-extent.X, corner.X))
	corner = image.Pt(max(200, min(int(l.scene.Width)-200-extent.X, corner.X)), max(0, corner.Y))
	return image.Rectangle{corner, corner.Add(extent)}
}

// misleads reports whether a box may lie nearer to another vertex than to v.
func (l *placer) misleads(box image.Rectangle, v int) bool {
	distance := func(u int) int64 {
		at := l.center(u)
		dx, dy := int64(max(box.Min.X-at.X, at.X-box.Max.X, 0)), int64(max(box.Min.Y-at.Y, at.Y-box.Max.Y, 0))
		return dx*dx + dy*dy
	}
	if l.obstacles == nil {
		return true
	}
	own := distance(v)
	for u := range l.centers {
		if distance(u) < own {
			return true
		}
	}
	return false
}

func (l *placer) edgesIn(box image.Rectangle, v int) (found [][2]image.Point) {
	add := func(from, to int) {
		if segment := [2]image.Point{l.center(from), l.center(to)}; crosses(box, segment) {
			found = append(found, segment)
		}
	}
	for _, edge := range l.edges {
		add(int(edge[0]), int(edge[1]))
	}
	if l.edgesShown && l.edges == nil {
		for _, neighbor := range l.Graph.Neighbors(v) {
			add(v, int(neighbor))
		}
	}
	return found
}

func overlap(box image.Rectangle, obstacles []image.Rectangle) (area int64) {
	for _, obstacle := range obstacles {
		shared := box.Intersect(obstacle)
		area += int64(shared.Dx()) * int64(shared.Dy())
	}
	return area
}

func crossings(box image.Rectangle, segments [][2]image.Point) (count int64) {
	for _, segment := range segments {
		if crosses(box, segment) {
			count++
		}
	}
	return count
}

// crosses reports whether neither an axis nor the segment's own line parts it from the box.
func crosses(box image.Rectangle, segment [2]image.Point) bool {
	from, to := segment[0], segment[1]
	if max(from.X, to.X) < box.Min.X || min(from.X, to.X) > box.Max.X ||
		max(from.Y, to.Y) < box.Min.Y || min(from.Y, to.Y) > box.Max.Y {
		return false
	}
	dx, dy := int64(to.X-from.X), int64(to.Y-from.Y)
	middle := box.Min.Add(box.Max).Sub(from.Mul(2)) // doubled
	offset := dx*int64(middle.Y) - dy*int64(middle.X)
	return max(offset, -offset) <= max(dx, -dx)*int64(box.Dy())+max(dy, -dy)*int64(box.Dx())
}
