package graph

import (
	"cmp"
	"encoding/json"
	"errors"
	"strings"

	"github.com/spindle-udg/spindle/runtime/exact"
)

const (
	jsonName    = "spindle-graph"
	jsonVersion = 1
)

func writeJSON(g *Graph, out *output) error {
	if err := g.Connect(out.ctx); err != nil {
		return err
	}
	_ = out.printf("{\n  \"format\": %q,\n  \"version\": %d,\n  \"vertices\": %d,\n", jsonName, jsonVersion, g.Order()) // errors stick
	if g.HasPoints() {
		_ = out.printf("  \"points\": [")
		if err := writePoints(g, out, "\n    [%q, %q]", ",", exact.Number.String); err != nil {
			return err
		}
		_ = out.printf("\n  ],\n")
	}
	_ = out.printf("  \"edges\": [")
	separator := ""
	for _, e := range g.Edges() {
		if err := out.printf("%s\n    [%d, %d]", separator, e[0]+1, e[1]+1); err != nil {
			return err
		}
		separator = ","
	}
	return out.printf("\n  ]\n}\n")
}

// jsonFile is a JSON graph being read value by value, so that faults have lines.
type jsonFile struct {
	*source
	decoder       *json.Decoder
	counted, line int // the line that the text's first counted bytes reach

	vertices *int
	points   *pointList
	edges    []ListedEdge // nil if absent
}

func (s *source) readJSON() (*Graph, error) {
	// The version comes first, wherever it stands: a later one may change the rest.
	var head struct {
		Format  any
		Version any
	}
	if err := json.Unmarshal([]byte(s.text), &head); err != nil {
		line := 0
		if syntax := new(*json.SyntaxError); errors.As(err, syntax) {
			line = 1 + strings.Count(s.text[:max((*syntax).Offset-1, 0)], "\n")
		}
		return nil, s.errorf(line, "bad JSON: %v", err)
	}
	switch version, _ := head.Version.(float64); {
	case head.Format != jsonName:
		return nil, s.errorf(0, "this JSON is not a graph of ours: it lacks \"format\": %q", jsonName)
	case version > jsonVersion:
		return nil, s.errorf(0, "version %v of the format needs a newer Spindle", version)
	case version != jsonVersion:
		return nil, s.errorf(0, "expected \"version\": %d", jsonVersion)
	}
	f := &jsonFile{source: s, decoder: json.NewDecoder(strings.NewReader(s.text)), line: 1}
	if err := f.readFields(); err != nil {
		return nil, err
	}
	return f.graph()
}

// here returns the line of what was read last.
func (f *jsonFile) here() int {
	offset := int(f.decoder.InputOffset())
	f.line += strings.Count(f.text[f.counted:offset], "\n")
	f.counted = offset
	return f.line
}

// readFields relies on the text being a well-formed object.
func (f *jsonFile) readFields() error {
	_, err := f.decoder.Token()
	for err == nil && f.decoder.More() {
		switch key, _ := f.decoder.Token(); key {
		case "vertices":
			if f.decoder.Decode(&f.vertices) != nil || f.vertices == nil || *f.vertices < 0 || *f.vertices > MaxOrder {
				return f.errorf(f.here(), "\"vertices\" must be a count within the limit of %d", MaxOrder)
			}
		case "points":
			f.points = f.newPointList()
			err = f.readList("points", f.readPoint)
		case "edges":
			f.edges = []ListedEdge{}
			err = f.readList("edges", f.readEdge)
		default:
			err = f.decoder.Decode(new(json.RawMessage))
		}
	}
	return err
}

func (f *jsonFile) readList(key string, item func() error) error {
	if open, _ := f.decoder.Token(); open != json.Delim('[') {
		return f.errorf(f.here(), "%q must be a list", key)
	}
	for f.decoder.More() {
		if err := cmp.Or(item(), f.ctx.Err()); err != nil {
			return err
		}
	}
	_, err := f.decoder.Token()
	return err
}

func (f *jsonFile) readPoint() error {
	var pair []json.RawMessage
	if f.decoder.Decode(&pair) != nil || len(pair) != 2 {
		return f.errorf(f.here(), "expected a point such as [\"1/2\", \"sqrt(3)/2\"]")
	}
	var texts [2]string
	for i, raw := range pair {
		if json.Unmarshal(raw, &texts[i]) != nil {
			texts[i] = string(raw) // a bare number
		}
	}
	return f.points.addCoordinates(f.here(), texts[0], texts[1])
}

func (f *jsonFile) readEdge() error {
	var ends []int32
	if f.decoder.Decode(&ends) != nil || len(ends) != 2 || min(ends[0], ends[1]) < 1 {
		return f.errorf(f.here(), "expected an edge such as [1, 2], with vertices counted from 1")
	}
	if ends[0] == ends[1] {
		return f.errorf(f.here(), "a loop at vertex %d: a graph with a loop has no coloring", ends[0])
	}
	f.edges = append(f.edges, ListedEdge{ends[0] - 1, ends[1] - 1, f.here()})
	return nil
}

func (f *jsonFile) graph() (g *Graph, err error) {
	if f.points == nil {
		if f.vertices == nil || f.edges == nil {
			return nil, f.errorf(0, "a graph needs \"points\", or else \"vertices\" and \"edges\"")
		}
		return f.listedGraph(*f.vertices)
	}
	if listed := len(f.points.points) + f.points.repeated; f.vertices != nil && *f.vertices != listed {
		return nil, f.errorf(0, "\"vertices\" is %d, but %d points are listed", *f.vertices, listed)
	}
	if g, err = f.points.graph(); err != nil || f.edges == nil {
		return g, err
	}
	listed, err := f.listedGraph(g.Order())
	if err != nil {
		return nil, err
	}
	for _, e := range f.edges {
		if !g.Adjacent(int(e.U), int(e.V)) {
			return nil, f.errorf(e.Line, "vertices %d and %d are not at distance 1", e.U+1, e.V+1)
		}
	}
	if missing := g.EdgeCount() - listed.EdgeCount(); missing > 0 {
		f.warnf(0, "%d pairs at distance 1 are not listed; they are edges all the same", missing)
	}
	return g, nil
}

func (f *jsonFile) listedGraph(order int) (*Graph, error) {
	edges := make([][2]int32, len(f.edges))
	for i, e := range f.edges {
		if last := max(e.U, e.V); int(last) >= order {
			return nil, f.errorf(e.Line, "vertex %d is past the last, %d", last+1, order)
		}
		edges[i] = [2]int32{e.U, e.V}
	}
	return FromEdges(order, edges)
}
