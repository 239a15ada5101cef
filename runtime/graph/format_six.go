package graph

import (
	"fmt"
	"math/bits"
	"strings"
)

// graph6 and sparse6 are Brendan McKay's formats: six bits to a character.
const (
	sixOffset = 63
	// maxGraph6Order is about the largest whose adjacency matrix fits maxFileBytes.
	maxGraph6Order = 56_000
	// maxSixEdges is what a DIMACS file can hold; these formats could pack far more.
	maxSixEdges = maxFileBytes / 8
)

func notSix(r rune) bool { return r < sixOffset || r > sixOffset+63 }

// isSix reports whether a first line is one of these formats. Other formats can
// start with such characters too, so graph6 must have the right length or be alone.
func isSix(line string, alone bool) bool {
	if strings.HasPrefix(line, ">>") || line[0] == ':' || line[0] == '&' {
		return true
	}
	if strings.ContainsFunc(line, notSix) {
		return false
	}
	n, rest, ok := sixOrder(line)
	return ok && n <= MaxOrder && int64(len(rest)) == graph6Length(n) || alone && line[0] != '{'
}

func graph6Length(n int64) int64 { return (n*(n-1)/2 + 5) / 6 }

// sixOrder reads the number of vertices.
func sixOrder(text string) (n int64, rest string, ok bool) {
	start, end := 0, 1
	if strings.HasPrefix(text, "~~") {
		start, end = 2, 8
	} else if strings.HasPrefix(text, "~") {
		start, end = 1, 4
	}
	if len(text) < end {
		return 0, "", false
	}
	return sixBits(text[start:], 0, 6*(end-start)), text[end:], true
}

// sixBits returns count bits of text, from the given one on.
func sixBits(text string, from, count int) (value int64) {
	for i := from; i < from+count; i++ {
		value = value<<1 | int64((text[i/6]-sixOffset)>>(5-i%6)&1)
	}
	return value
}

func (s *source) readSix() (*Graph, error) {
	line, text := 0, ""
	for number, content := range s.lines() {
		if text != "" {
			return nil, s.errorf(number, "a second graph; a file may hold only one")
		}
		line, text = number, strings.TrimPrefix(strings.TrimPrefix(content, ">>graph6<<"), ">>sparse6<<")
	}
	if strings.HasPrefix(text, "&") || strings.HasPrefix(text, ">>digraph6<<") {
		return nil, s.errorf(line, "this is a directed graph in digraph6")
	}
	text, sparse := strings.CutPrefix(text, ":")
	if at := strings.IndexFunc(text, notSix); at >= 0 {
		return nil, s.errorf(line, "%.1q is not a character of graph6 or sparse6", text[at:])
	}
	n, body, ok := sixOrder(text)
	switch {
	case !ok:
		return nil, s.errorf(line, "the number of vertices is cut short")
	case n > MaxOrder:
		return nil, s.errorf(line, "%d vertices are past the limit of %d", n, MaxOrder)
	case !sparse && int64(len(body)) != graph6Length(n):
		return nil, s.errorf(line, "this is no known graph format: as graph6 it has %d vertices, which take %d characters and not %d",
			n, graph6Length(n), len(body))
	}
	var edges [][2]int32
	add := func(u, v int64) error {
		if u == v {
			return s.errorf(line, "a loop at vertex %d: a graph with a loop has no coloring", u+1)
		}
		if edges = append(edges, [2]int32{int32(u), int32(v)}); len(edges) > maxSixEdges {
			return s.errorf(line, "more than %d edges, the limit", maxSixEdges)
		}
		return s.ctx.Err()
	}
	scan := scanGraph6
	if sparse {
		scan = scanSparse6
	}
	if err := scan(n, body, add); err != nil {
		return nil, err
	}
	return FromEdges(int(n), edges)
}

func scanGraph6(n int64, body string, add func(u, v int64) error) error {
	v, column := int64(1), int64(0) // the bit at which v's column starts
	for i := range len(body) {
		for rest := body[i] - sixOffset; rest != 0; rest &^= 1 << (bits.Len8(rest) - 1) {
			bit := 6*int64(i) + int64(6-bits.Len8(rest))
			for ; bit >= column+v; v++ {
				column += v
			}
			if v >= n {
				return nil // padding
			}
			if err := add(bit-column, v); err != nil {
				return err
			}
		}
	}
	return nil
}

func sparse6Width(n int64) int { return max(bits.Len64(uint64(max(n-1, 0))), 1) }

func scanSparse6(n int64, body string, add func(u, v int64) error) error {
	width, v := sparse6Width(n), int64(0)
	for bit := 0; bit+1+width <= 6*len(body); bit += 1 + width {
		v += sixBits(body, bit, 1)
		switch u := sixBits(body, bit+1, width); {
		case v >= n:
			return nil // padding
		case u > v:
			v = u
		default:
			if err := add(u, v); err != nil {
				return err
			}
		}
	}
	return nil
}

// sixWriter packs bits into characters.
type sixWriter struct {
	text []byte
	free int // bits left in the last character
}

func (w *sixWriter) put(value int64, count int) {
	for count--; count >= 0; count-- {
		if w.free == 0 {
			w.text, w.free = append(w.text, sixOffset), 6
		}
		w.free--
		w.text[len(w.text)-1] += byte(value>>count&1) << w.free
	}
}

func (w *sixWriter) putOrder(n int64) {
	switch {
	case n < 63:
		w.put(n, 6)
	case n < 63<<12:
		w.put(63<<18|n, 24)
	default:
		w.put(4095<<36|n, 48)
	}
}

func writeGraph6(g *Graph, out *output) error {
	if g.Order() > maxGraph6Order {
		return fmt.Errorf("graph6 is limited to %d vertices; use .s6", maxGraph6Order)
	}
	if err := g.Connect(out.ctx); err != nil {
		return err
	}
	var w sixWriter
	w.putOrder(int64(g.Order()))
	body := make([]byte, graph6Length(int64(g.Order())))
	for i := range body {
		body[i] = sixOffset
	}
	for _, e := range g.Edges() {
		bit := int64(e[1])*int64(e[1]-1)/2 + int64(e[0])
		body[bit/6] += 32 >> (bit % 6)
	}
	return out.printf("%s%s\n", w.text, body)
}

func writeSparse6(g *Graph, out *output) error {
	if err := g.Connect(out.ctx); err != nil {
		return err
	}
	n := int64(g.Order())
	var w sixWriter
	w.putOrder(n)
	width, current := sparse6Width(n), int64(0)
	for v := range n {
		for _, u := range g.Neighbors(int(v)) {
			if int64(u) > v {
				break
			}
			if v > current+1 {
				w.put(1<<width|v, 1+width)
				current = v
			}
			w.put((v-current)<<width|int64(u), 1+width)
			current = v
		}
	}
	if n == 1<<width && current == n-2 && w.free > width {
		w.put(0, 1) // padding with ones alone would read as a loop at the last vertex
	}
	w.put(63, w.free)
	return out.printf(":%s\n", w.text)
}
