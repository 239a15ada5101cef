package plot

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
)

const mostPreviewCells = 1000 // in either direction

// Terminal describes the room for a preview.
type Terminal struct {
	Columns, Rows int  // 0 means 72 and 20; the caption takes more rows
	Color         bool // use ANSI escape sequences
}

// Fitting returns the room that a preview should take on a terminal of this
// size, where zeros stand for an unknown size.
func (t Terminal) Fitting() Terminal {
	if t.Columns > 0 && t.Rows > 0 {
		t.Columns, t.Rows = max(2, min(120, t.Columns-1)), max(2, min(30, t.Rows-4))
	}
	return t
}

// Preview draws the graph in braille characters, with a caption beneath. Where
// there is room, each vertex takes a whole character, which without Color is
// the number of its color. Where edges would fill the picture, they are left out.
// Labels are not shown.
func (d Drawing) Preview(ctx context.Context, terminal Terminal) (string, error) {
	columns, rows := terminal.Columns, terminal.Rows
	if columns == 0 {
		columns = 72
	}
	if rows == 0 {
		rows = 20
	}
	if min(columns, rows) < 2 || max(columns, rows) > mostPreviewCells {
		return "", fmt.Errorf("a preview has from 2 to %d columns and rows, not %d by %d", mostPreviewCells, columns,
			rows)
	}
	if err := d.Check(); err != nil {
		return "", err
	}
	p, err := newPanel(ctx, d)
	if err != nil {
		return "", err
	}
	// A character is 2 by 4 dots, which makes a dot about square.
	scale := min(float64(2*columns-1)/max(p.width, 1e-9), float64(4*rows-1)/max(p.height, 1e-9))
	dot := func(x, y float64) scene.Point {
		at := scene.At(x*scale+0.5, y*scale+0.5)
		return scene.Point{X: at.X / 100, Y: at.Y / 100}
	}
	corner := dot(p.width, p.height)
	screen := newBraille(int(corner.X)/2+1, int(corner.Y)/4+1)
	dots := make([]scene.Point, len(p.x))
	for v := range dots {
		dots[v] = dot(p.x[v], p.y[v])
	}
	edgeLimit := 0
	if !p.HideEdges && p.Graph.EdgeCount() <= mostEdges && screen.lines(dots, p.Graph.Edges()) {
		edgeLimit = math.MaxInt
	}
	roomy := len(dots) <= 10 || len(dots)*10 <= len(screen.cells)
	for v, at := range dots {
		screen.vertex(at, p.look(v), p.symbol(v, roomy, terminal.Color))
	}
	var text strings.Builder
	if p.Title != "" {
		text.WriteString(scene.Clean(p.Title) + "\n")
	}
	if len(dots) > 0 {
		screen.write(&text, terminal.Color)
	}
	text.WriteString(strings.TrimSpace(p.summary()+". "+p.notes(edgeLimit)) + "\n")
	return text.String(), ctx.Err()
}

// symbol returns the character that stands for v, or 0 if it is one dot.
func (p *panel) symbol(v int, roomy, colors bool) rune {
	switch color := p.color(v); {
	case p.highlighted[v] && (roomy || len(p.Highlight) <= 100):
		return '◉'
	case !roomy && p.look(v).layer != rareLayer:
		return 0
	case color >= 0 && color < 9 && !colors:
		return '1' + rune(color)
	case color == whiteColor:
		return '○'
	}
	return '●'
}

type brailleCell struct {
	dots   rune
	symbol rune
	vertex *look // the topmost, if the cell has any
}

type braille struct {
	columns int
	cells   []brailleCell
}

func newBraille(columns, rows int) braille {
	return braille{columns, make([]brailleCell, columns*rows)}
}

// set raises a dot, and returns its cell.
func (b braille) set(at scene.Point) *brailleCell {
	cell := &b.cells[int(at.Y)/4*b.columns+int(at.X)/2]
	cell.dots |= [4][2]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}[at.Y%4][at.X%2]
	return cell
}

// lines draws the edges, unless they need more than 40% of the dots.
func (b braille) lines(dots []scene.Point, edges [][2]int32) bool {
	steps := func(edge [2]int32) scene.Length {
		from, to := dots[edge[0]], dots[edge[1]]
		return max(1, to.X-from.X, from.X-to.X, to.Y-from.Y, from.Y-to.Y)
	}
	total := 0
	for _, edge := range edges {
		total += int(steps(edge))
	}
	if len(edges) > 20 && total*10 > 4*8*len(b.cells) {
		return false
	}
	for _, edge := range edges {
		from, to, n := dots[edge[0]], dots[edge[1]], steps(edge)
		for i := range n + 1 {
			b.set(scene.Point{X: (from.X*(n-i) + to.X*i + n/2) / n, Y: (from.Y*(n-i) + to.Y*i + n/2) / n})
		}
	}
	return true
}

func (b braille) vertex(at scene.Point, look look, symbol rune) {
	cell := b.set(at)
	if cell.vertex == nil || symbol != 0 || cell.symbol == 0 && look.layer > cell.vertex.layer {
		cell.vertex, cell.symbol = &look, symbol
	}
}

func (b braille) write(text *strings.Builder, colors bool) {
	for start := 0; start < len(b.cells); start += b.columns {
		row := b.cells[start : start+b.columns]
		for len(row) > 0 && row[len(row)-1].dots == 0 {
			row = row[:len(row)-1]
		}
		style := ""
		restyle := func(next string) {
			if colors && next != style {
				text.WriteString("\x1b[0" + next + "m")
			}
			style = next
		}
		for _, cell := range row {
			switch {
			case cell.dots == 0:
				text.WriteByte(' ')
			case cell.symbol != 0:
				restyle(cell.style())
				text.WriteRune(cell.symbol)
			default:
				restyle(cell.style())
				text.WriteRune(0x2800 + cell.dots)
			}
		}
		restyle("")
		text.WriteByte('\n')
	}
}

// style returns ANSI parameters. Black and white take the terminal's own text
// color, since either may be its background.
func (c brailleCell) style() string {
	if c.vertex == nil {
		return ";2"
	}
	if fill := c.vertex.fill; fill == scene.White || fill == black || fill == plainFill {
		return ""
	}
	level := func(channel uint8) int { return max(0, (int(channel)-35)/40) } // in the 6 x 6 x 6 cube
	red, green, blue := c.vertex.fill.RGB()
	return fmt.Sprintf(";38;5;%d", 16+36*level(red)+6*level(green)+level(blue))
}
