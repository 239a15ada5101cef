package bindings

import (
	"encoding/csv"
	"io"
	"regexp"
	"strings"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/host/runner"
	"github.com/spindle-udg/spindle/runtime/exact"
)

func runCSV(c *kit.Call) (any, error) {
	header := kit.Each(c.List("header"), kit.Arg.Text)
	rows := kit.Each(c.List("rows"), func(row kit.Arg) []string {
		if length := row.Table().Len(); length > len(header) {
			row.Fail("has %d cells, but the header has %d", length, len(header))
		}
		cells := make([]string, len(header))
		for i, name := range header {
			cell := row.Field(name)
			if cell.IsNil() {
				cell.Value = row.Table().RawGetInt(i + 1)
			}
			cells[i] = displayText(c, cell)
			if _, isExact := kit.Is[exact.Number](cell); !isExact && !cell.IsNumber() {
				cells[i] = inertCell(cells[i])
			}
		}
		return cells
	})
	for i, name := range header {
		header[i] = inertCell(name)
	}
	path, err := runner.Of(c.Session).Path(c.String("name"))
	if err != nil {
		return nil, err
	}
	return path, c.Files.WriteFile(path, func(w io.Writer) error {
		return csv.NewWriter(w).WriteAll(append([][]string{header}, rows...))
	})
}

var (
	// Spreadsheets skip blanks before a formula, and some take full-width signs.
	formulaStart = regexp.MustCompile(`^([\t\r]|[\s\pZ\pC]*[-+=@－＋＝＠](?s:.))`)
	signedNumber = regexp.MustCompile(`^[-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
)

// inertCell puts an apostrophe before text that a spreadsheet would run. A
// number stays as it is, and so does a coordinate as Spindle prints it.
func inertCell(text string) string {
	if !formulaStart.MatchString(text) || signedNumber.MatchString(text) {
		return text
	}
	if strings.HasPrefix(text, "-") {
		if x, err := exact.Parse(text); err == nil && x.String() == text {
			return text
		}
	}
	return "'" + text
}
