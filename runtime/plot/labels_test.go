package plot

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/spindle-udg/spindle/runtime/plot/internal/scene"
)

func TestLabelsKeepClearOfEdges(t *testing.T) {
	for _, pattern := range []string{"vertex %d", "(%d/2, sqrt(3)/2)", "((3 + sqrt(33))/%d, sqrt(11)/6)"} {
		d := moser(t)
		for v := range d.Graph.Order() {
			d.Labels = append(d.Labels, fmt.Sprintf(pattern, v+1))
		}
		file := renderSVG(t, d)
		if len(file.Texts) != 7 || len(file.segments("")) != 11 {
			t.Fatalf("%d labels and %d edges", len(file.Texts), len(file.segments("")))
		}
		for _, text := range file.Texts {
			half := scene.TextWidth(text.Content, textSize) / 2
			for _, edge := range file.segments("") {
				for along := 0.0; along < 1; along += 1 / cmplx.Abs(edge[1]-edge[0]) {
					at := edge[0] + complex(along, 0)*(edge[1]-edge[0])
					if math.Abs(real(at)-text.X) < half && imag(at) < text.Y && imag(at) > text.Y-0.75*textSize {
						t.Errorf("an edge crosses %q", text.Content)
						break
					}
				}
			}
		}
	}
}
