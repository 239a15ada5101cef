package graph

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/spindle-udg/spindle/runtime/textio"
)

// maxFileBytes bounds a graph file after unpacking.
const maxFileBytes = 256 << 20

// Read reads a graph in any format, which it tells by the content: .vtx, CSV,
// .k21, DIMACS, graph6, sparse6 or JSON. The name is for messages. Oddities that
// lose nothing, such as a repeated point, are passed to warn, which may be nil.
func Read(ctx context.Context, name string, r io.Reader, warn func(string)) (*Graph, error) {
	s, err := load(ctx, name, r, warn)
	if err != nil {
		return nil, err
	}
	return s.read()
}

// Write writes g in the format that the name's ending asks for: .vtx, .csv, .k21,
// .edge (or .col, .dimacs), .g6, .s6 or .json. It does not compress.
func (g *Graph) Write(name string, w io.Writer) error {
	return g.WriteContext(context.Background(), name, w)
}

// WriteContext is Write, and stops when ctx ends.
func (g *Graph) WriteContext(ctx context.Context, name string, w io.Writer) error {
	var write func(*Graph, *output) error
	needsPoints := false
	switch textio.Extension(name) {
	case ".vtx":
		write, needsPoints = writeVtx, true
	case ".csv":
		write, needsPoints = writeCSV, true
	case ".k21":
		write, needsPoints = writeK21, true
	case ".edge", ".edges", ".col", ".dimacs":
		write = writeDIMACS
	case ".g6", ".graph6":
		write = writeGraph6
	case ".s6", ".sparse6":
		write = writeSparse6
	case ".json":
		write = writeJSON
	default:
		return textio.Errorf(name, 0, "the name does not tell the format: end it in .vtx, .csv, .k21, .edge, .col, .g6, .s6 or .json")
	}
	if needsPoints && !g.HasPoints() {
		return fmt.Errorf("%s: %w; use .edge, .g6, .s6 or .json", name, ErrAbstract)
	}
	out := &output{ctx, bufio.NewWriter(cancellable{ctx, w})}
	if err := write(g, out); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return out.Flush()
}

// output is where a writer prints. Its first error sticks.
type output struct {
	ctx context.Context
	*bufio.Writer
}

func (o *output) printf(format string, args ...any) error {
	_, err := fmt.Fprintf(o, format, args...)
	return err
}

type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}

// source is a whole file, decoded.
type source struct {
	ctx        context.Context
	name, text string
	warn       func(string)
}

func load(ctx context.Context, name string, r io.Reader, warn func(string)) (*source, error) {
	decoded, err := textio.Text(name, r, maxFileBytes)
	if err != nil {
		return nil, err
	}
	if head, _ := decoded.Peek(1024); strings.Contains(string(head), "\x00") { // a read error comes back below
		return nil, textio.Errorf(name, 0, "this is binary data, not a graph")
	}
	var text strings.Builder
	if _, err := io.Copy(cancellable{ctx, &text}, decoded); err != nil {
		return nil, err
	}
	if warn == nil {
		warn = func(string) {}
	}
	// DOS ended its text files with Ctrl-Z.
	return &source{ctx, name, strings.TrimRight(text.String(), "\x1a"), warn}, nil
}

func (s *source) errorf(line int, format string, args ...any) error {
	return textio.Errorf(s.name, line, format, args...)
}

func (s *source) warnf(line int, format string, args ...any) {
	s.warn(s.errorf(line, format, args...).Error())
}

// lines yields the trimmed lines that are neither blank nor # comments, with
// their numbers. It ends early when the context does.
func (s *source) lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(s.text) {
			number++
			if line = strings.TrimSpace(line); s.ctx.Err() != nil || line != "" && line[0] != '#' && !yield(number, line) {
				return
			}
		}
	}
}

// shorten quotes a piece of the user's file for a message.
func shorten(text string) string {
	if utf8.RuneCountInString(text) > 40 {
		return fmt.Sprintf("%.37q...", text)
	}
	return fmt.Sprintf("%q", text)
}

type format int

const (
	csvFormat format = iota
	vtxFormat
	k21Format
	dimacsFormat
	sixFormat
	jsonFormat
)

var (
	jsonStart   = regexp.MustCompile(`^\s*\{\s*"`)
	vtxStart    = regexp.MustCompile(`^(\(\*|([A-Za-z$][\w$]*\s*:?=\s*)?\{|[A-Za-z$][\w$]*\s*:?=$)`)
	k21Start    = regexp.MustCompile(`^(?i)K21(\s|$)`)
	dimacsStart = regexp.MustCompile(`^(?i)(c|p|e)(\s|$)`)
)

// format tells the format from the first line that says anything.
func (s *source) format() format {
	if jsonStart.MatchString(s.text) {
		return jsonFormat
	}
	for _, line := range s.lines() {
		switch {
		case isSix(line, strings.TrimSpace(s.text) == line):
			return sixFormat
		case vtxStart.MatchString(line):
			return vtxFormat
		case k21Start.MatchString(line):
			return k21Format
		case dimacsStart.MatchString(line):
			return dimacsFormat
		case line[0] != 'c' || strings.ContainsAny(line, ",;\t"): // else perhaps a DIMACS comment without its space
			return csvFormat
		}
	}
	return csvFormat
}

func (s *source) read() (g *Graph, err error) {
	switch s.format() {
	case vtxFormat:
		g, err = s.readVtx()
	case k21Format:
		g, err = s.readK21()
	case dimacsFormat:
		g, err = s.readDIMACS()
	case sixFormat:
		g, err = s.readSix()
	case jsonFormat:
		g, err = s.readJSON()
	case csvFormat:
		g, err = s.readCSV()
	}
	if s.ctx.Err() != nil { // the lines may have ended early
		return nil, s.ctx.Err()
	}
	if placed := new(*textio.Error); err != nil && !errors.As(err, placed) {
		return nil, s.errorf(0, "%v", err)
	}
	return g, err
}
