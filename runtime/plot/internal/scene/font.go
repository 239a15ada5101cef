package scene

import (
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// em is the size at which glyphs are measured and outlined.
const em fixed.Int26_6 = 2048

// sans has the widths of Arial and Helvetica, so text measured with it also
// fits where an SVG is shown in one of those.
var sans = sync.OnceValue(func() *sfnt.Font {
	face, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic("the built-in font is damaged: " + err.Error())
	}
	return face
})

// glyph returns the font's number for a character, 0 (a box) if it has none.
func glyph(buffer *sfnt.Buffer, character rune) (index sfnt.GlyphIndex, advance fixed.Int26_6) {
	switch character { // outline makes these two from glyphs that the font has
	case '⊕':
		character = 'O'
	case '∪':
		character = '∩'
	}
	index, _ = sans().GlyphIndex(buffer, character)
	advance, _ = sans().GlyphAdvance(buffer, index, em, font.HintingNone)
	return index, advance
}

// outline returns the contours of a character at size em, and its advance.
func outline(buffer *sfnt.Buffer, character rune) (sfnt.Segments, fixed.Int26_6) {
	load := func(character rune, move func(*fixed.Point26_6)) sfnt.Segments {
		index, _ := glyph(buffer, character)
		shared, _ := sans().LoadGlyph(buffer, index, em, nil)
		segments := append(sfnt.Segments(nil), shared...)
		for i := range segments {
			for j := range segments[i].Args {
				move(&segments[i].Args[j])
			}
		}
		return segments
	}
	_, advance := glyph(buffer, character)
	switch character {
	case '⊕':
		ring := load('O', func(p *fixed.Point26_6) { p.X, p.Y = p.X*86/100+112, p.Y*84/100-88 })
		return append(ring, load('+', func(p *fixed.Point26_6) { p.X += 198 })...), advance
	case '∪':
		return load('∩', func(p *fixed.Point26_6) { p.Y = -1180 - p.Y }), advance
	}
	return load(character, func(*fixed.Point26_6) {}), advance
}

// TextWidth returns the width of a line of text, in the unit of size.
func TextWidth(text string, size float64) float64 {
	var buffer sfnt.Buffer
	total := 0
	for _, character := range Clean(text) {
		_, advance := glyph(&buffer, character)
		total += int(advance)
	}
	return float64(float64(total) * size / float64(em))
}

// Clean turns control characters into spaces, and what XML cannot hold into
// the replacement character.
func Clean(text string) string {
	return strings.Map(func(character rune) rune {
		switch {
		case unicode.IsControl(character):
			return ' '
		case character == 0xfffe || character == 0xffff:
			return unicode.ReplacementChar
		}
		return character
	}, text)
}

// Wrap breaks text into lines no wider than width: at line ends, between words,
// and inside a word only if it would not fit alone.
func Wrap(text string, size, width float64) []string {
	var lines []string
	for paragraph := range strings.Lines(text) {
		line := ""
		for _, character := range strings.Join(strings.Fields(Clean(paragraph)), " ") {
			if line != "" && character != ' ' && TextWidth(line+string(character), size) > width {
				rest := ""
				if space := strings.LastIndexByte(line, ' '); space >= 0 {
					line, rest = line[:space], line[space+1:]
				}
				lines, line = append(lines, line), rest
			}
			line += string(character)
		}
		lines = append(lines, line)
	}
	return lines
}
