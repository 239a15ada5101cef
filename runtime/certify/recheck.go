package certify

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spindle-udg/spindle/runtime/certify/internal/lrat"
	"github.com/spindle-udg/spindle/runtime/cnf"
	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/graph"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// Limits on the unpacked size of files.
const (
	maxManifest  = 1 << 20
	maxColorings = 2 << 30
	maxProof     = 1 << 40
)

// ErrInvalid marks a certificate that fails its checks. Any other error of
// Recheck says that the folder is none, or none that this version can read.
var ErrInvalid = errors.New("the certificate does not hold")

// Recheck checks a certificate without any search. Unless the result's Proof
// is Kept, the lower bound on the chromatic number has not been rechecked.
func Recheck(ctx context.Context, folder string) (*Certificate, error) {
	m, err := readManifest(folder)
	if err != nil {
		return nil, err
	}
	r := &rechecking{folder: folder, manifest: m}
	for _, step := range []func(context.Context) error{r.graph, r.colorings, r.formula, r.proof} {
		if err := step(ctx); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrInvalid, err)
		}
	}
	return &r.result, nil
}

func readManifest(folder string) (m manifest, err error) {
	path := filepath.Join(folder, manifestFile)
	var text []byte
	err = readText(path, maxManifest, func(r *bufio.Reader) (err error) {
		text, err = io.ReadAll(r)
		return err
	})
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return m, fmt.Errorf("%s is not a certificate: it has no %s", folder, manifestFile)
	case err != nil:
		return m, err
	}
	lineAt := func(offset int64) int { return 1 + bytes.Count(text[:offset], []byte("\n")) }
	err = json.Unmarshal(text, &m)
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		return m, textio.Errorf(path, lineAt(syntax.Offset), "%v", err)
	case m.Format != formatName:
		return m, textio.Errorf(path, 0, `"format" is not %q`, formatName)
	case errors.As(err, &mistyped) && m.Version <= formatVersion:
		return m, textio.Errorf(path, lineAt(mistyped.Offset), "%q cannot be this %.40s", mistyped.Field, mistyped.Value)
	case m.Version != formatVersion:
		return m, textio.Errorf(path, 0, "has version %d, but this Spindle reads version %d", m.Version, formatVersion)
	case err != nil:
		return m, textio.Errorf(path, 0, "%v", err)
	}
	return m, nil
}

func readFile(path string, read func(io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return read(file)
}

func readText(path string, limit int64, read func(*bufio.Reader) error) error {
	return readFile(path, func(file io.Reader) error {
		text, err := textio.Text(path, file, limit)
		if err != nil {
			return err
		}
		return read(text)
	})
}

type rechecking struct {
	folder   string
	manifest manifest
	result   Certificate
	clauses  [][]int32
}

func (r *rechecking) path(name string) string { return filepath.Join(r.folder, name) }

func (r *rechecking) readGraph(ctx context.Context, name string) (g *graph.Graph, err error) {
	var oddity error
	err = readFile(r.path(name), func(file io.Reader) (err error) {
		g, err = graph.Read(ctx, r.path(name), file, func(warning string) { oddity = cmp.Or(oddity, errors.New(warning)) })
		return err
	})
	return g, cmp.Or(err, oddity)
}

func (r *rechecking) graph(ctx context.Context) error {
	m := r.manifest
	switch {
	case m.Graph != unitDistanceKind && m.Graph != abstractKind:
		return textio.Errorf(r.path(manifestFile), 0, `"graph" is neither %q nor %q`, unitDistanceKind, abstractKind)
	case m.Proof != Kept && m.Proof != Dropped && m.Proof != None:
		return textio.Errorf(r.path(manifestFile), 0, `"proof" is not %q, %q or %q`, Kept, Dropped, None)
	case m.ChromaticNumber < 0 || m.ChromaticNumber > coloring.MaxColors:
		return textio.Errorf(r.path(manifestFile), 0, `"chromatic_number" is not from 0 to %d`, coloring.MaxColors)
	}
	g, err := r.readGraph(ctx, edgesFile)
	if err != nil {
		return err
	}
	if listed := g; m.Graph == unitDistanceKind {
		if g, err = r.readGraph(ctx, pointsFile); err != nil {
			return err
		}
		if !g.HasPoints() {
			return textio.Errorf(r.path(pointsFile), 0, "holds no points")
		}
		if difference := CompareEdges(g, listed); !difference.None() {
			return textio.Errorf(r.path(edgesFile), 0, "is not the graph of %s: %s", pointsFile, difference.Lines()[0])
		}
	}
	if g.Order() != m.Vertices || g.EdgeCount() != m.Edges {
		return textio.Errorf(r.path(manifestFile), 0, "claims %d vertices and %d edges, but the graph has %d and %d", m.Vertices, m.Edges, g.Order(), g.EdgeCount())
	}
	r.result = Certificate{Graph: g, ChromaticNumber: m.ChromaticNumber, Proof: m.Proof, Engine: m.Engine, Cubes: m.Cubes, Critical: m.Critical, Spare: -1}
	return checkUnitEdges(ctx, g)
}

func (r *rechecking) colorings(ctx context.Context) error {
	c := &r.result
	err := r.readColorings(ctx, coloringFile, min(1, c.Graph.Order()), func(_ int, colors coloring.Coloring) error {
		c.Coloring = colors
		return checkColoring(c.Graph, colors, c.ChromaticNumber, -1)
	})
	if err != nil || !c.Critical {
		return err
	}
	return r.readColorings(ctx, criticalFile, c.Graph.Order(), func(v int, colors coloring.Coloring) error {
		return checkColoring(c.Graph, colors, c.ChromaticNumber-1, v)
	})
}

// readColorings checks that a file holds that many colorings, and each of them.
func (r *rechecking) readColorings(ctx context.Context, name string, count int, check func(index int, colors coloring.Coloring) error) error {
	path := r.path(name)
	return readText(path, maxColorings, func(text *bufio.Reader) error {
		lines, index := bufio.NewScanner(text), 0
		lines.Buffer(nil, 1<<16+16*r.result.Graph.Order())
		for line := 1; lines.Scan() && ctx.Err() == nil; line++ {
			var colors coloring.Coloring
			for word := range strings.FieldsSeq(lines.Text()) {
				color, err := strconv.ParseUint(word, 10, 7)
				if err != nil {
					return textio.Errorf(path, line, "%.20q is not a color", word)
				}
				colors = append(colors, int8(color)-1)
			}
			if colors == nil {
				continue
			}
			if index == count {
				return textio.Errorf(path, line, "is one coloring too many")
			}
			if err := check(index, colors); err != nil {
				return textio.Errorf(path, line, "%v", err)
			}
			index++
		}
		switch {
		case errors.Is(lines.Err(), bufio.ErrTooLong):
			return textio.Errorf(path, 0, "has a line that is too long for a coloring of the graph")
		case lines.Err() == nil && index < count:
			return textio.Errorf(path, 0, "holds %d of %d colorings", index, count)
		}
		return lines.Err()
	})
}

// formula rebuilds the clauses, which the proof is checked against. It compares
// the file with them for the sake of those who give it to other checkers.
func (r *rechecking) formula(context.Context) (err error) {
	c, path := &r.result, r.path(formulaFile)
	if c.ChromaticNumber == 0 { // the coloring has shown that the graph is empty
		return nil
	}
	for _, v := range r.manifest.Clique {
		c.clique = append(c.clique, v-1)
	}
	if r.clauses, err = buildFormula(c.Graph, c.ChromaticNumber-1, c.clique); err != nil {
		return textio.Errorf(r.path(manifestFile), 0, "%v", err)
	}
	return readFile(path, func(file io.Reader) error {
		f, err := cnf.Read(path, file)
		if err != nil {
			return err
		}
		for i, clause := range r.clauses[:min(len(r.clauses), f.Len())] {
			if !slices.EqualFunc(f.Clause(i), clause, func(a cnf.Lit, b int32) bool { return int32(a) == b }) {
				return textio.Errorf(path, 0, "clause %d is not %v, which the graph and the clique give", i+1, clause)
			}
		}
		if f.Len() != len(r.clauses) {
			return textio.Errorf(path, 0, "has %d clauses, but the graph and the clique give %d", f.Len(), len(r.clauses))
		}
		return nil
	})
}

// proof checks the LRAT proof, and that the DRAT proof, if there is one, is the same without its hints.
func (r *rechecking) proof(ctx context.Context) error {
	c, path := &r.result, r.path(lratFile)
	if c.Proof != Kept || c.ChromaticNumber == 0 {
		return nil
	}
	checker := lrat.New(c.Graph.Order()*(c.ChromaticNumber-1), r.clauses)
	expected, actual := &wordHash{Hash: sha256.New(), ctx: ctx}, &wordHash{Hash: sha256.New(), ctx: ctx}
	parser := &lrat.Parser{To: &printer{ctx: ctx, checker: checker, drat: expected}}
	err := readText(path, maxProof, func(text *bufio.Reader) error {
		_, err := text.WriteTo(parser)
		if err == nil {
			err = parser.Close()
		}
		if err != nil && !errors.As(err, new(*textio.Error)) {
			return textio.Errorf(path, parser.Line(), "%v", err)
		}
		return err
	})
	if err != nil {
		return err
	}
	if !checker.Refuted() {
		return textio.Errorf(path, 0, "%v", errUnfinished)
	}
	err = readText(r.path(dratFile), maxProof, func(text *bufio.Reader) error {
		_, err := text.WriteTo(actual)
		return err
	})
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err == nil && !bytes.Equal(expected.Sum(nil), actual.Sum(nil)):
		return textio.Errorf(r.path(dratFile), 0, "is not %s without its hints", lratFile)
	}
	return err
}

// wordHash is a hash of the words of a text, whatever the space between them.
type wordHash struct {
	hash.Hash
	ctx    context.Context
	inWord bool
	packed []byte
}

func (h *wordHash) Write(text []byte) (int, error) {
	h.packed = h.packed[:0]
	for _, char := range text {
		if char > ' ' && !h.inWord {
			h.packed = append(h.packed, ' ')
		}
		if h.inWord = char > ' '; h.inWord {
			h.packed = append(h.packed, char)
		}
	}
	h.Hash.Write(h.packed)
	return len(text), h.ctx.Err()
}
