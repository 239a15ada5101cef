package plot

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"math/cmplx"
	"regexp"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
)

var pictureNames = []string{"a.svg", "a.png", "a.tex", "a.html"}

func TestPictureIsTheGraph(t *testing.T) {
	d := moser(t)
	file := renderSVG(t, d)
	segments := file.segments("")
	if len(segments) != 11 {
		t.Fatalf("%d edges, want 11", len(segments))
	}
	origin, unit := segments[0][0], cmplx.Abs(segments[0][1]-segments[0][0])
	place := func(v int32) complex128 {
		x, y := d.Graph.Position(int(v))
		return origin + complex(x*unit, -y*unit)
	}
	for i, edge := range d.Graph.Edges() {
		if cmplx.Abs(segments[i][0]-place(edge[0]))+cmplx.Abs(segments[i][1]-place(edge[1])) > 0.1 {
			t.Errorf("edge %v is drawn at %v", edge, segments[i])
		}
	}
	pixels := decodePNG(t, render(t, d, "a.png"))
	if size := pixels.Bounds().Size(); size.X != 1600 || float64(size.Y) != 2*file.Height {
		t.Errorf("the PNG has size %v", size)
	}
	fills := []string{"#0072b2", "#d55e00", "#f0e442", "#009e73", "#ffffff"}
	for v, color := range d.Coloring {
		at, marks := place(int32(v)), 0
		for _, group := range file.Groups {
			for _, circle := range group.Circles {
				if cmplx.Abs(complex(circle.X, circle.Y)-at) < 0.1 && group.Fill == fills[color] && group.Width > 0 {
					marks++
				}
			}
		}
		red, green, blue, _ := pixels.At(int(2*real(at)), int(2*imag(at))).RGBA()
		if got := fmt.Sprintf("#%02x%02x%02x", red>>8, green>>8, blue>>8); marks != 1 || got != fills[color] {
			t.Errorf("vertex %d has %d outlined circles and the pixel %s, want 1 and %s", v, marks, got, fills[color])
		}
	}
}

func TestFigureHasOneScale(t *testing.T) {
	edge := Drawing{Graph: parseGraph(t, "a.vtx", "{0, 0}\n{0, 1}"), Title: "A"}
	for columns := range 4 {
		segments := renderSVG(t, Figure{Drawings: []Drawing{edge, moser(t), edge}, Columns: columns}).segments("")
		if len(segments) != 13 {
			t.Fatalf("%d edges, want 13", len(segments))
		}
		for _, segment := range segments {
			if math.Abs(cmplx.Abs(segment[0]-segment[1])-cmplx.Abs(segments[0][0]-segments[0][1])) > 0.05 {
				t.Errorf("%d columns: %v and %v differ in length", columns, segment, segments[0])
			}
		}
	}
}

func TestPartsHighlightsAndLegend(t *testing.T) {
	d := moser(t)
	d.Parts = []Part{{"left", []int32{0, 1, 2, 3, 3}}, {"", []int32{0, 4, 5, 6}}}
	d.Highlight, d.Legend = []int32{3, 6}, true
	d.Coloring[0] = -1
	file := renderSVG(t, d)
	wantText(t, file.text(), "color 2 (2)", "color 5 (1)", "no color (1)", "left (4)", "part 2 (4)", "highlighted (2)")
	for color, want := range map[scene.Color]int{blue.Mix(scene.White, 25): 5, vermilion.Mix(scene.White, 25): 5,
		black: 1, alarm: 0} {
		if got := len(file.segments("#" + color.Hex())); got != want {
			t.Errorf("%d edges in #%s, want %d", got, color.Hex(), want)
		}
	}
}

func TestNotes(t *testing.T) {
	d := moser(t)
	if text := renderSVG(t, d).text(); text != "" {
		t.Errorf("a sound picture has the note %q", text)
	}
	d.Coloring[6] = 3
	file := renderSVG(t, d)
	wantText(t, file.text(), "Not a proper coloring: 1 edge joins equal colors")
	if got := len(file.segments("#" + alarm.Hex())); got != 1 {
		t.Errorf("%d red edges, want 1", got)
	}
	for _, name := range []string{"a.svg", "a.tex", "a.html"} {
		wantText(t, render(t, Drawing{Graph: abstract(t, 2, [2]int32{0, 1})}, name), "No coordinates")
	}
}

func TestEveryColorDiffers(t *testing.T) {
	seen := map[scene.Color]bool{uncolored: true}
	for color := range math.MaxInt8 + 1 {
		if seen[colorFill(color)] {
			t.Errorf("color %d repeats a fill", color)
		}
		seen[colorFill(color)] = true
	}
}

func TestDegenerateGraphsStayOnThePage(t *testing.T) {
	for name, d := range map[string]Drawing{
		"empty":      {Graph: abstract(t, 0)},
		"one vertex": {Graph: abstract(t, 1)},
		"no edges":   {Graph: abstract(t, 40)},
		"one point":  {Graph: parseGraph(t, "a.vtx", "{7, 7}")},
		"horizontal": {Graph: parseGraph(t, "a.vtx", "{0, 0}\n{1, 0}\n{100000, 0}")},
		"vertical":   {Graph: parseGraph(t, "a.vtx", "{0, 0}\n{0, 1}\n{0, -50}"), VertexScale: 5},
		"tiny":       {Graph: parseGraph(t, "a.vtx", "{0, 0}\n{1/10^30, 0}")},
	} {
		d.Width = 200
		for _, file := range pictureNames {
			render(t, d, file)
		}
		if _, err := d.Preview(t.Context(), Terminal{}); err != nil {
			t.Error(name, err)
		}
		d.Width = 0
		file, circles := renderSVG(t, d), 0
		for _, group := range file.Groups {
			for _, c := range group.Circles {
				if circles++; !(c.Radius > 0 && min(c.X, c.Y, pageWidth-c.X, file.Height-c.Y) >= c.Radius) {
					t.Errorf("%s: the circle %v is off the page", name, c)
				}
			}
		}
		if circles != d.Graph.Order() || file.Height > 900 {
			t.Errorf("%s: %d circles on a page %v high", name, circles, file.Height)
		}
	}
}

func TestBadDrawings(t *testing.T) {
	g := moser(t).Graph
	for want, picture := range map[string]Picture{
		"needs a graph":                    Drawing{},
		"coloring has 1 entries":           Drawing{Graph: g, Coloring: []int8{0}},
		"there are 2 labels":               Drawing{Graph: g, Labels: []string{"a", "b"}},
		"the highlight has vertex 8":       Drawing{Graph: g, Highlight: []int32{7}},
		"small has vertex 0":               Drawing{Graph: g, Parts: []Part{{"small", []int32{-1}}}},
		"there are 31 parts":               Drawing{Graph: g, Parts: make([]Part, 31)},
		"from 0.1 to 10, not NaN":          Drawing{Graph: g, EdgeScale: math.NaN()},
		"from 100 to 8000 pixels":          Drawing{Graph: g, Width: 1 << 20},
		"the title has 1001 characters":    Drawing{Graph: g, Title: strings.Repeat("é", 1001)},
		"too far from the origin":          Drawing{Graph: parseGraph(t, "a.vtx", "{10^20, 0}")},
		"a picture holds at most 1000000":  Drawing{Graph: abstract(t, mostVertices+1)},
		"from 1 to 64 graphs":              Figure{},
		"from 1 to 8 columns":              Figure{Drawings: []Drawing{{Graph: g}}, Columns: -1},
		"graph 2: a drawing needs a graph": Figure{Drawings: []Drawing{{Graph: g}, {}}},
	} {
		for _, name := range pictureNames {
			wantError(t, picture.Write(t.Context(), name, io.Discard), want)
		}
	}
	wantError(t, moser(t).Write(t.Context(), "a.eps", io.Discard), "a.eps: the name of a picture must end in")
	tall := Figure{Drawings: []Drawing{{Graph: g}, {Graph: g}, {Graph: g}}, Columns: 1, Width: 8000}
	wantError(t, tall.Write(t.Context(), "a.png", io.Discard), "choose a smaller width")
}

func TestLargeGraphIsBounded(t *testing.T) {
	d := lattice(t, 317)
	svg := render(t, d, "a.svg")
	wantText(t, svg, "The edges are too many to draw.")
	if dots := strings.Count(svg, "h0"); len(svg) > 2<<20 || dots != d.Graph.Order() {
		t.Errorf("%d bytes for %d of %d vertices", len(svg), dots, d.Graph.Order())
	}
	wantError(t, d.Write(t.Context(), "a.tex", io.Discard), "more than TeX can hold")
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, picture := range []Picture{moser(t), Drawing{Graph: abstract(t, 9)}, sampleChart()} {
		for _, name := range pictureNames {
			if err := picture.Write(ctx, name, io.Discard); !errors.Is(err, context.Canceled) {
				t.Errorf("%T as %s: %v", picture, name, err)
			}
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestWriteErrorsSurface(t *testing.T) {
	for _, name := range pictureNames {
		wantError(t, Drawing{Graph: abstract(t, 1), Width: 100}.Write(t.Context(), name, fullDisk{}), "disk full")
	}
}

// Reruns compare hashes of files, perhaps on another processor. The PNGs count
// by their pixels, since compression may change with the version of Go.
func TestSameBytesEverywhere(t *testing.T) {
	d := moser(t)
	d.Title, d.Legend, d.Labels = "A ⊕ B", true, strings.Fields("a b c d e f g")
	d.Parts, d.Highlight = []Part{{"left", []int32{0, 1, 2}}, {"right", []int32{4, 5}}}, []int32{6}
	dense := lattice(t, 16)
	for name, test := range map[string]struct {
		picture Picture
		want    string
	}{
		"figure": {Figure{Drawings: []Drawing{d, dense}}, "0a7f4126f30dfa71"},
		"layout": {Drawing{Graph: abstract(t, dense.Graph.Order(), dense.Graph.Edges()...), Width: 500},
			"6fd3a8363c7acfac"},
		"chart": {sampleChart(), "db86850eacdc78cd"},
	} {
		hash := sha256.New()
		viewerData := regexp.MustCompile(`<script id="data".*`).FindString(render(t, test.picture, "a.html"))
		fmt.Fprint(hash, render(t, test.picture, "a.svg")+render(t, test.picture, "a.tex")+viewerData)
		hash.Write(decodePNG(t, render(t, test.picture, "a.png")).(*image.RGBA).Pix)
		if got := fmt.Sprintf("%.8x", hash.Sum(nil)); got != test.want {
			t.Errorf("%s: hash %s, want %s; update it only if the picture was meant to change", name, got, test.want)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, d := range []Drawing{{Graph: publishedGraph(b, "heule/G2167.vtx")}, lattice(b, 317)} {
		for _, name := range []string{"a.svg", "a.png", "a.html"} {
			b.Run(fmt.Sprint(d.Graph.Order(), name[1:]), func(b *testing.B) {
				for b.Loop() {
					b.ReportMetric(float64(len(render(b, d, name))), "bytes")
				}
			})
		}
	}
}

func TestLabels(t *testing.T) {
	d := moser(t)
	d.Labels = strings.Fields("1 2 3 4 5 6 7")
	nearestVertex := func(file svgFile, x, y float64) float64 {
		nearest := math.Inf(1)
		for _, group := range file.Groups {
			for _, c := range group.Circles {
				nearest = min(nearest, math.Hypot(c.X-x, c.Y-y)/c.Radius)
			}
		}
		return nearest
	}
	file := renderSVG(t, d)
	for _, text := range file.Texts {
		if nearestVertex(file, text.X, text.Y) > 1 {
			t.Errorf("the short label %v is outside its vertex", text)
		}
	}
	for v := range d.Labels {
		d.Labels[v] += " and a rather long text"
	}
	file = renderSVG(t, d)
	for _, text := range file.Texts {
		half := scene.TextWidth(text.Content, textSize) / 2
		for x := text.X - half; x <= text.X+half; x++ {
			if x < 0 || x > pageWidth || nearestVertex(file, x, text.Y-textSize/3) < 1 {
				t.Fatalf("the label %v covers a vertex or leaves the page", text)
			}
		}
	}
	if len(file.Texts) != 7 {
		t.Errorf("%d labels, want 7", len(file.Texts))
	}
}
