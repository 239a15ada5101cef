package graph

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/spindle-udg/spindle/runtime/exact"
)

const (
	// headerWindow is how many rows are searched for the header, past any title.
	headerWindow = 10
	// maxCells bounds the separators of one line, since each cell costs far more than its byte.
	maxCells = 1 << 16
)

func writeCSV(g *Graph, out *output) error {
	if err := out.printf("x,y\n"); err != nil {
		return err
	}
	return writePoints(g, out, "%s,%s\n", "", exact.Number.String)
}

// table is the layout of a CSV file.
type table struct {
	separator     rune
	x, y, columns int
	headerLine    int // 0 if there is none
}

// What spreadsheets do to numbers, and that would otherwise be misread in silence.
var (
	decimalComma = regexp.MustCompile(`^[-+−]?\d+,\d+$`)
	thousands    = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}[.,]\d{3}$`)
	accounting   = regexp.MustCompile(`^\([\d.,]+\)$`)
)

// cell returns a coordinate as an expression.
func (t table) cell(text string) (string, error) {
	switch {
	case !strings.ContainsAny(text, ".,("):
	case accounting.MatchString(text):
		return "", fmt.Errorf("%s may mean a negative number: write it without brackets", shorten(text))
	case thousands.MatchString(text) && (t.separator != ',' || strings.Contains(text, ",")):
		return "", fmt.Errorf("%s may hold thousands or decimals: write an integer or a fraction", shorten(text))
	case decimalComma.MatchString(text):
		return strings.Replace(text, ",", ".", 1), nil
	}
	return text, nil
}

func (s *source) readCSV() (*Graph, error) {
	t, err := s.layout()
	if err != nil {
		return nil, err
	}
	list, likeEdges := s.newPointList(), t.headerLine == 0
	err = s.eachRow(t.separator, func(line int, cells []string) error {
		if line <= t.headerLine {
			return nil
		}
		if len(cells) <= max(t.x, t.y) {
			return s.errorf(line, "a coordinate is missing")
		}
		if len(cells) > t.columns {
			return s.errorf(line, "expected %d cells, found %d; if there are more than x and y, a header must name those two", t.columns, len(cells))
		}
		if strings.EqualFold(cells[0], "total") {
			return s.errorf(line, "a row of totals is not a point: remove it")
		}
		x, xErr := t.cell(cells[t.x])
		y, yErr := t.cell(cells[t.y])
		if err := cmp.Or(xErr, yErr); err != nil {
			return s.errorf(line, "%v", err)
		}
		likeEdges = likeEdges && strings.Trim(x+y, "0123456789") == ""
		return list.addCoordinates(line, x, y)
	})
	if err != nil {
		return nil, err
	}
	if likeEdges {
		s.warnf(0, "the pairs of integers are read as points (a header x,y confirms that); a list of edges needs DIMACS")
	}
	return list.graph()
}

// layout finds a header that names x and y, or else a first row of two cells.
func (s *source) layout() (table, error) {
	firstLine, first := 0, ""
	for number, line := range s.lines() {
		if firstLine == 0 {
			firstLine, first = number, line
		}
		if len(line) > maxCells && strings.Count(line, ",")+strings.Count(line, ";")+strings.Count(line, "\t") > maxCells {
			return table{}, s.errorf(number, "more than %d cells in a line, the limit", maxCells)
		}
	}
	var headless table
	for _, separator := range ",;\t|" {
		var found table
		rows := 0
		_ = s.eachRow(separator, func(line int, cells []string) error { // faults come up again in the real pass
			named := func(name string) int {
				return slices.IndexFunc(cells, func(cell string) bool { return strings.EqualFold(cell, name) })
			}
			if x, y := named("x"), named("y"); x >= 0 && y >= 0 {
				found = table{separator, x, y, len(cells), line}
				return io.EOF
			}
			if rows++; rows == 1 && len(cells) >= 2 {
				headless = table{separator, 0, 1, 2, 0} // a later separator wins, as cells may hold commas
			}
			if rows == headerWindow {
				return io.EOF
			}
			return nil
		})
		if found.headerLine > 0 {
			return found, nil
		}
	}
	switch {
	case firstLine == 0:
		return table{}, s.errorf(0, "the file is empty")
	case headless.separator == 0:
		return table{}, s.errorf(firstLine, "%s starts no known graph format: expected .vtx, CSV, .k21, DIMACS, graph6, sparse6 or JSON", shorten(first))
	}
	return headless, nil
}

// eachRow visits the rows that hold anything, trimmed and without empty cells at the end.
func (s *source) eachRow(separator rune, visit func(line int, cells []string) error) error {
	reader := csv.NewReader(strings.NewReader(s.text))
	reader.Comma, reader.Comment, reader.FieldsPerRecord, reader.ReuseRecord = separator, '#', -1, true
	reader.TrimLeadingSpace = separator != '\t'
	for s.ctx.Err() == nil {
		cells, err := reader.Read()
		if fault := new(*csv.ParseError); errors.As(err, fault) {
			return s.errorf((*fault).StartLine, "%v", (*fault).Err)
		} else if err != nil {
			return nil // the end
		}
		line, _ := reader.FieldPos(0)
		used := 0
		for i := range cells {
			if cells[i] = strings.TrimSpace(cells[i]); cells[i] != "" {
				used = i + 1
			}
		}
		if used == 0 {
			continue
		}
		if err := visit(line, cells[:used]); err != nil {
			return err
		}
	}
	return s.ctx.Err()
}
