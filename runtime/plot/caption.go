package plot

import "github.com/spindle-udg/spindle/runtime/plot/internal/scene"

// Sizes in units of the scene. At 12 cm to the page, 16 units are 7 points.
const (
	titleSize    = 22
	textSize     = 16
	noteSize     = 14
	lineSpacing  = 1.3
	legendRadius = 6.5
	margin       = 10
)

// column stacks centered text and legends from top to bottom.
type column struct {
	scene         *scene.Scene
	middle, width float64
	y             float64 // where the next thing goes
}

func (c *column) text(content string, size float64, color scene.Color) {
	for _, line := range scene.Wrap(content, size, c.width) {
		c.scene.Add(scene.Text{Content: line, At: scene.At(c.middle, c.y+size), Size: scene.Round(size), Color: color,
			Anchor: scene.Middle})
		c.y += size * lineSpacing
	}
}

// legendEntry is a sample of a mark, a line or both, with its meaning.
type legendEntry struct {
	mark   scene.Marks // without a radius: none
	line   *scene.Color
	dashed bool
	text   string
}

func (e legendEntry) sampleWidth() float64 {
	if e.line != nil {
		return 34
	}
	return 2 * legendRadius
}

// legend fills centered rows with the entries.
func (c *column) legend(entries []legendEntry) {
	const sampleGap, entryGap = 7, 20
	measure := func(entry legendEntry) (lines []string, width float64) {
		lines = scene.Wrap(entry.text, textSize, c.width-entry.sampleWidth()-sampleGap)
		for _, line := range lines {
			width = max(width, scene.TextWidth(line, textSize))
		}
		return lines, entry.sampleWidth() + sampleGap + width + entryGap
	}
	for len(entries) > 0 {
		count, rowWidth := 0, -float64(entryGap)
		for ; count < len(entries); count++ {
			_, width := measure(entries[count])
			if count > 0 && rowWidth+width > c.width {
				break
			}
			rowWidth += width
		}
		x, rowLines := c.middle-rowWidth/2, 1
		for _, entry := range entries[:count] {
			c.sample(entry, x, c.y+textSize*0.8)
			lines, width := measure(entry)
			for i, line := range lines {
				at := scene.At(x+entry.sampleWidth()+sampleGap, c.y+textSize*(1.15+float64(i)*lineSpacing))
				c.scene.Add(scene.Text{Content: line, At: at, Size: scene.Round(textSize), Color: ink})
			}
			x, rowLines = x+width, max(rowLines, len(lines))
		}
		c.y += textSize * (0.25 + float64(rowLines)*lineSpacing)
		entries = entries[count:]
	}
}

func (c *column) sample(entry legendEntry, x, y float64) {
	if entry.line != nil {
		ends := []scene.Point{scene.At(x, y), scene.At(x+entry.sampleWidth(), y)}
		c.scene.Add(scene.Lines{Segments: joined(ends, entry.dashed), Width: seriesWidth, Color: *entry.line})
	}
	if entry.mark.Radius > 0 {
		entry.mark.Centers = []scene.Point{scene.At(x+entry.sampleWidth()/2, y)}
		c.scene.Add(entry.mark)
		if entry.mark.Hollow { // an empty ring would pass for the white color
			c.scene.Add(scene.Marks{Centers: entry.mark.Centers, Radius: entry.mark.Radius / 2, Fill: uncolored})
		}
	}
}
