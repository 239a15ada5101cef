package sparse

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"io"
	"slices"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
)

const binaryVersion = 1

// header is the first line of an encoded oracle. Its colorings follow, a byte for a vertex, and all is compressed.
type header struct {
	Version int     `json:"version"`
	Pool    []byte  `json:"pool"`
	Colors  int     `json:"colors"`
	Omitted []int32 `json:"omitted"`
}

// MarshalBinary encodes the choice of edges and a witness of each, for another process or a run folder.
func (o *Oracle) MarshalBinary() ([]byte, error) {
	pool, err := o.pool.MarshalBinary()
	if err != nil {
		return nil, err
	}
	plain, err := json.Marshal(header{binaryVersion, pool, o.colors, o.omitted})
	plain = append(plain, '\n')
	witnesses := slices.Clone(o.proper)
	for e := range int32(len(o.edges)) {
		if w := o.witnessOf(e); w != nil {
			witnesses = append(witnesses, w)
		}
	}
	for _, w := range witnesses {
		for _, color := range w.colors {
			plain = append(plain, byte(color))
		}
	}
	var data bytes.Buffer
	packer := gzip.NewWriter(&data)
	_, _ = packer.Write(plain) // Close reports any error
	err = errors.Join(err, packer.Close())
	return data.Bytes(), err
}

var errDamaged = errors.New("the stored edge oracle is damaged, or from a newer Spindle")

// Unmarshal returns the oracle that MarshalBinary encoded, with the seed 0.
func Unmarshal(ctx context.Context, data []byte) (*Oracle, error) {
	unpacker, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, errDamaged
	}
	plain, err := io.ReadAll(io.LimitReader(unpacker, 2*maxCells))
	line, rest, _ := bytes.Cut(plain, []byte("\n"))
	var h header
	if err != nil || json.Unmarshal(line, &h) != nil || h.Version != binaryVersion {
		return nil, errDamaged
	}
	pool, err := graph.Unmarshal(h.Pool)
	if err == nil {
		err = pool.Connect(ctx)
	}
	if err != nil {
		return nil, err
	}
	o, err := New(pool, h.Colors, 0)
	if err != nil {
		return nil, err
	}
	for _, e := range h.Omitted {
		if e < 0 || int(e) >= len(o.edges) || !o.kept[e] {
			return nil, errDamaged
		}
		o.Drop(e)
	}
	for row := range slices.Chunk(rest, max(1, pool.Order())) {
		if len(row) != pool.Order() || int(slices.Max(row)) >= o.colors {
			return nil, errDamaged
		}
		colors := make(coloring.Coloring, len(row))
		for v, color := range row {
			colors[v] = int8(color)
		}
		o.Learn(colors)
	}
	return o, nil
}
