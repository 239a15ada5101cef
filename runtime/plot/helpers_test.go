package plot

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image"
	"image/png"
	"os"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/published"
	"github.com/spindle-udg/spindle/runtime/exact"
	"github.com/spindle-udg/spindle/runtime/geom"
	"github.com/spindle-udg/spindle/runtime/graph"
)

// markup is text that would do harm in each of the formats, if it were obeyed.
const markup = `</script></title><script>window.obeyed=1</script><img src=x onerror="window.obeyed=1"> ` +
	`<!-- ]]> &amp; \input{x} $a_b^c$ 100% #1 ~`

const moserPoints = `{0, 0}
{1, 0}
{1/2, Sqrt[3]/2}
{3/2, Sqrt[3]/2}
{5/6, Sqrt[11]/6}
{(5 - Sqrt[33])/12, (5*Sqrt[3] + Sqrt[11])/12}
{(15 - Sqrt[33])/12, (5*Sqrt[3] + 3*Sqrt[11])/12}
`

func parseGraph(t testing.TB, name, text string) *graph.Graph {
	t.Helper()
	var points []exact.Number
	for line := range strings.Lines(text) {
		point, err := exact.Parse("point(" + strings.Trim(line, "{}\r\n") + ")")
		if err != nil {
			t.Fatal(name, err)
		}
		points = append(points, point)
	}
	g, err := graph.FromPoints(t.Context(), geom.NewSet(points...))
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func publishedGraph(t testing.TB, name string) *graph.Graph {
	t.Helper()
	text, err := os.ReadFile(published.Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return parseGraph(t, name, string(text))
}

func moser(t testing.TB) Drawing {
	return Drawing{Graph: parseGraph(t, "moser.vtx", moserPoints), Coloring: []int8{0, 1, 2, 3, 1, 2, 4}}
}

func abstract(t testing.TB, n int, edges ...[2]int32) *graph.Graph {
	t.Helper()
	g, err := graph.FromEdges(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// lattice returns side by side points, a fifth apart, with twelve unit vectors among them.
func lattice(t testing.TB, side int) Drawing {
	var points strings.Builder
	coloring := make([]int8, side*side)
	for v := range coloring {
		fmt.Fprintf(&points, "{%d/5, %d/5}\n", v%side, v/side)
		coloring[v] = int8((v%side + v/side) % 2)
	}
	return Drawing{Graph: parseGraph(t, "lattice.vtx", points.String()), Coloring: coloring}
}

func sampleChart() Chart {
	return Chart{Title: "Sizes", X: Axis{Label: "step"}, Y: Axis{Label: "clauses", Log: true}, Series: []Series{
		{Name: "proof", Y: []float64{1809, 1700, 1650, 1530}},
		{Name: "core", Y: []float64{28400, 20000, 15000, 12200}, Style: Step},
		{Name: "paper", X: []float64{1, 4}, Y: []float64{5000, 5000}, Dashed: true},
		{X: []float64{1.5, 2.5}, Y: []float64{49838, 2475}, Style: Scatter},
	}}
}

func render(t testing.TB, picture Picture, name string) string {
	t.Helper()
	var out bytes.Buffer
	if err := picture.Write(t.Context(), name, &out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func decodePNG(t testing.TB, data string) image.Image {
	t.Helper()
	decoded, err := png.Decode(strings.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return decoded
}

// svgFile is a picture as the standard library's XML parser reads it.
type svgFile struct {
	Height float64 `xml:"height,attr"`
	Groups []struct {
		Fill    string  `xml:"fill,attr"`
		Stroke  string  `xml:"stroke,attr"`
		Width   float64 `xml:"stroke-width,attr"`
		Circles []struct {
			X      float64 `xml:"cx,attr"`
			Y      float64 `xml:"cy,attr"`
			Radius float64 `xml:"r,attr"`
		} `xml:"circle"`
		Paths []struct {
			Steps string `xml:"d,attr"`
		} `xml:"path"`
	} `xml:"g"`
	Texts []struct {
		X       float64 `xml:"x,attr"`
		Y       float64 `xml:"y,attr"`
		Content string  `xml:",chardata"`
	} `xml:"text"`
}

func renderSVG(t testing.TB, picture Picture) (file svgFile) {
	t.Helper()
	if err := xml.Unmarshal([]byte(render(t, picture, "a.svg")), &file); err != nil {
		t.Fatal(err)
	}
	return file
}

func (f svgFile) text() string {
	var lines []string
	for _, text := range f.Texts {
		lines = append(lines, text.Content)
	}
	return strings.Join(lines, " ")
}

// segments returns the lines whose stroke is the given one, or all for "".
func (f svgFile) segments(stroke string) (segments [][2]complex128) {
	for _, group := range f.Groups {
		if group.Fill != "none" || stroke != "" && group.Stroke != stroke {
			continue
		}
		for _, path := range group.Paths {
			var pen complex128
			for steps := strings.NewReader(path.Steps); ; {
				var command rune
				var x, y float64
				if _, err := fmt.Fscanf(steps, "%c%f %f", &command, &x, &y); err != nil {
					break
				}
				if command == 'L' {
					segments = append(segments, [2]complex128{pen, complex(x, y)})
				}
				pen = complex(x, y)
			}
		}
	}
	return segments
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %q", err, want)
	}
}

func wantText(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from %.2000q", want, text)
		}
	}
}

func withoutSpaces(text string) string { return strings.Join(strings.Fields(text), "") }
