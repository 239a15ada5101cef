package graph

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"

	"github.com/spindle-udg/spindle/runtime/exact"
)

// A .vtx file is Mathematica's: {x, y} for each point, bare or in one list.

func writeVtx(g *Graph, out *output) error {
	if g.Order() == 0 {
		return out.printf("{}\n")
	}
	return writePoints(g, out, "{%s, %s}\n", "", exact.Number.Mathematica)
}

var assignment = regexp.MustCompile(`^\s*[A-Za-z$][\w$]*\s*:?=`)

func (s *source) readVtx() (*Graph, error) {
	text, err := s.withoutComments()
	if err != nil {
		return nil, err
	}
	list, line := s.newPointList(), 1
	advance := func(count int) {
		line += strings.Count(text[:count], "\n")
		text = text[count:]
	}
	advance(len(assignment.FindString(text)))
	listLine := 0 // where the open list began
	for {
		advance(len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' })))
		switch {
		case text == "" && listLine > 0:
			return nil, s.errorf(listLine, "the list is never closed: the file may be cut short")
		case text == "":
			return list.graph()
		case text[0] == '}' && listLine > 0:
			listLine = 0
			advance(1)
			continue
		case text[0] != '{':
			rest, _, _ := strings.Cut(text, "\n")
			return nil, s.errorf(line, "expected a point such as {1/2, Sqrt[3]/2}, found %s", shorten(rest))
		}
		end := strings.IndexAny(text[1:], "{}") + 1
		switch opensList := end > 0 && strings.TrimSpace(text[1:end]) == ""; {
		case opensList && listLine == 0:
			listLine = line
			advance(1)
			continue
		case opensList:
			return nil, s.errorf(line, "expected a point, found a list within a list")
		case end == 0 || text[end] == '{':
			return nil, s.errorf(line, "the point is never closed")
		}
		coordinates := splitOutsideBrackets(strings.ReplaceAll(text[1:end], "\\\n", ""))
		if len(coordinates) != 2 {
			return nil, s.errorf(line, "a point has two coordinates and balanced brackets, unlike %s", shorten(text[:end+1]))
		}
		if err := list.addCoordinates(line, coordinates[0], coordinates[1]); err != nil {
			return nil, err
		}
		advance(end + 1)
	}
}

// withoutComments blanks (* nested comments *) and # comments, and keeps the lines.
func (s *source) withoutComments() (string, error) {
	if !strings.Contains(s.text, "(*") && !strings.Contains(s.text, "#") {
		return s.text, nil
	}
	text := []byte(s.text)
	depth, opened, toLineEnd := 0, 0, false
	for i := 0; i < len(text); i++ {
		switch {
		case text[i] == '\n':
			toLineEnd = false
		case toLineEnd || depth == 0 && text[i] == '#':
			text[i], toLineEnd = ' ', true
		case bytes.HasPrefix(text[i:], []byte("(*")):
			if depth++; depth == 1 {
				opened = i
			}
			i += copy(text[i:], "  ") - 1
		case depth > 0 && bytes.HasPrefix(text[i:], []byte("*)")):
			depth--
			i += copy(text[i:], "  ") - 1
		case depth > 0:
			text[i] = ' '
		}
	}
	if depth > 0 {
		return "", s.errorf(1+strings.Count(s.text[:opened], "\n"), "the comment is never closed")
	}
	return string(text), nil
}

// splitOutsideBrackets splits at commas, into at most three parts.
func splitOutsideBrackets(text string) []string {
	var parts []string
	depth, start := 0, 0
	for i := 0; i < len(text) && len(parts) < 2; i++ {
		switch text[i] {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
		case ',':
			if depth == 0 {
				parts, start = append(parts, text[start:i]), i+1
			}
		}
	}
	return append(parts, text[start:])
}
