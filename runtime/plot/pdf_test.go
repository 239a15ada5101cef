package plot

import (
	"image"
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/needs"
)

// poppler passes a PDF to one of Poppler's programs, which must not complain of it.
func poppler(t *testing.T, pdf, program string, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	command := exec.CommandContext(t.Context(), needs.Program(t, program), args...)
	command.Stdin, command.Stderr = strings.NewReader(pdf), &complaints
	output, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v\n%s", program, err, &complaints)
	}
	return string(output)
}

// inkDifference compares two images in squares of four pixels, since renderers move thin lines onto their grid.
func inkDifference(ours, theirs image.Image) float64 {
	const side = 4
	var difference, ink float64
	for top := 0; top+side < ours.Bounds().Dy(); top += side {
		for left := 0; left+side < ours.Bounds().Dx(); left += side {
			var excess float64
			for i := range side * side {
				_, our, _, _ := ours.At(left+i%side, top+i/side).RGBA()
				_, their, _, _ := theirs.At(left+i%side, top+i/side).RGBA()
				excess, ink = excess+float64(our)-float64(their), ink+float64(0xffff-our)
			}
			difference += math.Abs(excess)
		}
	}
	return difference / ink
}

func TestPDFLooksLikePNG(t *testing.T) {
	d := moser(t)
	d.Title, d.Legend, d.Highlight = "A ⊕ B ∪ θ₃", true, []int32{3, 6}
	d.Parts = []Part{{"a", []int32{0}}, {"b", []int32{1}}, {"c", []int32{2}}, {"d", []int32{4}}, {"e", []int32{5}}}
	dots := lattice(t, 101)
	dots.HideEdges = true
	for _, picture := range []Picture{d, sampleChart(), dots} {
		theirs := poppler(t, render(t, picture, "a.pdf"), "pdftoppm", "-png", "-scale-to-x", "1600", "-scale-to-y",
			"-1", "-")
		share := inkDifference(decodePNG(t, render(t, picture, "a.png")), decodePNG(t, theirs))
		if t.Logf("%T: %.2f of the ink differs", picture, share); !(share < 0.25) {
			t.Errorf("%T differs too much from Poppler's rendering", picture)
		}
	}
}

func TestTextStaysTextInPDF(t *testing.T) {
	const text = `)Tj(\θЖé`
	pictures, times := withText(t, text+" ⊕ 😀 \xff\x00")
	for _, picture := range pictures {
		pdf := render(t, picture, "a.pdf")
		if again := render(t, picture, "a.pdf"); again != pdf {
			t.Errorf("%T does not repeat", picture)
		}
		if got := poppler(t, pdf, "pdftotext", "-", "-"); strings.Count(got, text) != times {
			t.Errorf("%T shows %q", picture, got)
		}
	}
}
