package scene

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// pointsPerUnit makes 800 units 12 cm wide, the text width of most proceedings.
const pointsPerUnit = 0.4268

// tikz writes one tikzpicture.
type tikz struct {
	*bufio.Writer
	unit   float64 // in TeX points
	colors map[Color]bool
}

// TikZ writes s as a tikzpicture that needs no package but tikz.
func (s *Scene) TikZ(ctx context.Context, w io.Writer, zoom float64) error {
	out := tikz{bufio.NewWriter(w), pointsPerUnit * zoom, map[Color]bool{}}
	fmt.Fprintf(out, "%% Drawn by Spindle. Put \\usepackage{tikz} in the preamble and \\input this file.\n")
	fmt.Fprintf(out, "\\begin{tikzpicture}[x=%.5fpt, y=-%.5fpt, line cap=round, line join=round, inner sep=0pt]\n",
		out.unit, out.unit)
	fmt.Fprintf(out, "\\useasboundingbox (0,0) rectangle (%v,%v);\n", s.Width, s.Height)
	for _, item := range s.Items {
		switch item := item.(type) {
		case Lines:
			out.lines(item)
		case Marks:
			out.marks(item)
		case Text:
			out.text(item)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	fmt.Fprintf(out, "\\end{tikzpicture}%%\n")
	return out.Flush()
}

// color returns the name of c, after defining it if this is its first use.
func (out tikz) color(c Color) string {
	name := "spindle" + c.Hex()
	if !out.colors[c] {
		out.colors[c] = true
		fmt.Fprintf(out, "\\definecolor{%s}{HTML}{%s}\n", name, strings.ToUpper(c.Hex()))
	}
	return name
}

func (out tikz) points(l Length) string {
	return strconv.FormatFloat(l.Units()*out.unit, 'f', 3, 64) + "pt"
}

func (out tikz) lines(l Lines) {
	for path := range slices.Chunk(l.Segments, 16) { // TikZ takes quadratic time in a path's length
		fmt.Fprintf(out, "\\draw[%s, line width=%s]", out.color(l.Color), out.points(l.Width))
		for _, segment := range path {
			fmt.Fprintf(out, " (%v,%v)--(%v,%v)", segment[0].X, segment[0].Y, segment[1].X, segment[1].Y)
		}
		fmt.Fprint(out, ";\n")
	}
}

func (out tikz) marks(m Marks) {
	if len(m.Centers) == 0 {
		return
	}
	var style []string
	command := "path"
	if !m.Hollow {
		style = append(style, "fill="+out.color(m.Fill))
		command = "fill"
	}
	if m.OutlineWidth > 0 {
		style = append(style, "draw="+out.color(m.Outline), "line width="+out.points(m.OutlineWidth))
		command = strings.TrimSuffix(command, "path") + "draw"
	}
	fmt.Fprintf(out, "\\begin{scope}[%s]\n", strings.Join(style, ", "))
	corners := m.corners()
	for _, center := range m.Centers {
		fmt.Fprintf(out, "\\%s ", command)
		if corners == nil {
			fmt.Fprintf(out, "(%v,%v) circle (%s);\n", center.X, center.Y, out.points(m.Radius))
			continue
		}
		for _, corner := range corners {
			fmt.Fprintf(out, "(%v,%v)--", center.X+corner.X, center.Y+corner.Y)
		}
		fmt.Fprint(out, "cycle;\n")
	}
	fmt.Fprint(out, "\\end{scope}\n")
}

func (out tikz) text(t Text) {
	style := [...]string{"anchor=base west", "anchor=base", "anchor=base east"}[t.Anchor]
	if t.Upwards {
		style += ", rotate=90"
	}
	if t.Halo {
		style += ", fill=white, fill opacity=0.8, text opacity=1"
	}
	// Scaled from 10 points, because TeX's smaller fonts are wider than the layout expects.
	fmt.Fprintf(out, "\\node[%s, text=%s, scale=%.3f, font=\\fontsize{10}{10}\\selectfont] at (%v,%v) {%s};\n",
		style, out.color(t.Color), t.Size.Units()*out.unit/10, t.At.X, t.At.Y, escapeTeX(t.Content))
}

// escapeTeX makes LaTeX print text as it is.
func escapeTeX(text string) string {
	var escaped strings.Builder
	for _, character := range Clean(text) {
		switch {
		case strings.ContainsRune("#$%&_{}", character):
			escaped.WriteString(`\` + string(character))
		case strings.ContainsRune("-'!?,", character): // would start a ligature
			escaped.WriteString(string(character) + `\kern0pt{}`)
		case character >= '₀' && character <= '₉':
			fmt.Fprintf(&escaped, `\textsubscript{%d}`, character-'₀')
		case symbolTeX(character) != "":
			escaped.WriteString(symbolTeX(character))
		default:
			escaped.WriteRune(character)
		}
	}
	return escaped.String()
}

// symbolTeX spells the characters that TeX would obey, or that pdflatex does
// not know and a mathematician is likely to type.
func symbolTeX(character rune) string {
	const (
		special     = "\\^~<>|`\"\ufffd"
		specialText = `\textbackslash{} \textasciicircum{} \textasciitilde{} \textless{} \textgreater{} ` +
			`\textbar{} \textasciigrave{} \texttt{\char34} {?}`
		symbols     = "αβγδεζηθικλμνξοπρστυφχψωΓΔΘΛΞΠΣΦΨΩ⊕∪∩√≤≥≠≈∞∈⊂−′⁺"
		symbolsMath = `\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu ` +
			`\xi o \pi \rho \sigma \tau ` +
			`\upsilon \varphi \chi \psi \omega \Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Phi \Psi \Omega ` +
			`\oplus \cup \cap \surd \leq \geq \neq \approx \infty \in \subset - {}^\prime {}^+`
	)
	if i := slices.Index([]rune(special), character); i >= 0 {
		return strings.Fields(specialText)[i]
	}
	if i := slices.Index([]rune(symbols), character); i >= 0 {
		return `\ensuremath{` + strings.Fields(symbolsMath)[i] + `}`
	}
	return ""
}
