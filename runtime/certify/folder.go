package certify

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// The files of a certificate.
const (
	manifestFile = "certificate.json"
	pointsFile   = "graph.vtx"
	edgesFile    = "graph.edge"
	coloringFile = "coloring.txt"
	formulaFile  = "formula.cnf"
	lratFile     = "proof.lrat"
	dratFile     = "proof.drat"
	criticalFile = "critical.txt"

	draftPrefix = ".certificate-draft-"
)

// allFiles has the manifest last: a folder is a certificate once that is there.
var allFiles = []string{pointsFile, edgesFile, coloringFile, formulaFile, lratFile, dratFile, criticalFile, manifestFile}

const (
	formatName    = "spindle-certificate"
	formatVersion = 1

	unitDistanceKind = "unit-distance"
	abstractKind     = "abstract"
)

// manifest is the content of certificate.json.
type manifest struct {
	Format          string          `json:"format"`
	Version         int             `json:"version"`
	Graph           string          `json:"graph"`
	Vertices        int             `json:"vertices"`
	Edges           int             `json:"edges"`
	ChromaticNumber int             `json:"chromatic_number"`
	Clique          []int32         `json:"clique"` // from 1
	Proof           Proof           `json:"proof"`
	Engine          coloring.Engine `json:"engine"`
	Cubes           int             `json:"cubes"`
	Critical        bool            `json:"critical"`
}

// draft gathers the files in a hidden folder inside the target, which keeps them
// on its file system and within a sandbox. An earlier certificate stays whole
// until the new one is, and no mixture of the two ever has a manifest.
type draft struct {
	target, path string
	madeTarget   bool
}

func newDraft(target string) (*draft, error) {
	entries, err := os.ReadDir(target)
	d := &draft{target: target, madeTarget: errors.Is(err, fs.ErrNotExist)}
	if d.madeTarget {
		err = os.MkdirAll(target, 0o777)
	}
	if err != nil {
		return nil, d.failure(err)
	}
	var stale, taken []string
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, draftPrefix) {
			stale = append(stale, name)
		} else if slices.Contains(allFiles, name) {
			taken = append(taken, name)
		}
	}
	// A draft that holds a manifest died while it replaced the files.
	hasManifest := func(folder string) bool {
		_, err := readManifest(filepath.Join(target, folder))
		return err == nil
	}
	if len(taken) > 0 && !hasManifest(".") {
		if !slices.ContainsFunc(stale, hasManifest) {
			return nil, fmt.Errorf("%s is not a certificate, and writing one there would replace its %s", target, taken[0])
		}
		if err := d.removeFiles(); err != nil {
			return nil, d.failure(err)
		}
	}
	for _, name := range stale {
		_ = os.RemoveAll(filepath.Join(target, name)) // it only takes up room
	}
	d.path, err = os.MkdirTemp(target, draftPrefix)
	return d, d.failure(err)
}

func (d *draft) failure(err error) error {
	if err == nil {
		return nil
	}
	var onPath *fs.PathError
	if errors.As(err, &onPath) {
		err = onPath.Err
	}
	return fmt.Errorf("cannot write a certificate to %s: %w", d.target, err)
}

func (d *draft) discard() {
	_ = os.RemoveAll(d.path)
	if d.madeTarget {
		_ = os.Remove(d.target) // fails, as it should, unless the folder is empty
	}
}

func (d *draft) write(name string, content func(io.Writer) error) error {
	return textio.WriteFile(filepath.Join(d.path, name), content)
}

// writeProof checks a whole refutation while it writes it.
func (d *draft) writeProof(ctx context.Context, r coloring.Refutation) error {
	return d.write(lratFile, func(asLRAT io.Writer) error {
		return d.write(dratFile, func(asDRAT io.Writer) error { return checkAndPrint(ctx, r, asLRAT, asDRAT) })
	})
}

// commit writes all but the proof, and moves the files into place.
func (d *draft) commit(c *Certificate) error {
	g := c.Graph
	files := map[string]func(io.Writer) error{
		edgesFile:    func(w io.Writer) error { return g.Write(edgesFile, w) },
		coloringFile: func(w io.Writer) error { return writeColorings(w, c.Coloring) },
		manifestFile: c.writeManifest,
	}
	if g.HasPoints() {
		files[pointsFile] = func(w io.Writer) error { return g.Write(pointsFile, w) }
	}
	if c.ChromaticNumber > 0 {
		files[formulaFile] = (&coloring.Problem{Graph: g, Colors: c.ChromaticNumber - 1, Clique: c.clique}).Encode().Write
	}
	if c.Critical {
		files[criticalFile] = func(w io.Writer) error { return writeColorings(w, c.witnesses...) }
	}
	for _, name := range allFiles {
		if content := files[name]; content != nil {
			if err := d.write(name, content); err != nil {
				return err
			}
		}
	}
	if err := d.removeFiles(); err != nil {
		return d.failure(err)
	}
	for _, name := range allFiles {
		err := os.Rename(filepath.Join(d.path, name), filepath.Join(d.target, name))
		if err != nil && (files[name] != nil || !errors.Is(err, fs.ErrNotExist)) {
			return d.failure(err)
		}
	}
	return nil
}

// removeFiles removes the certificate in the target, the manifest first.
func (d *draft) removeFiles() error {
	for _, name := range slices.Backward(allFiles) {
		if err := os.Remove(filepath.Join(d.target, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (c *Certificate) writeManifest(w io.Writer) error {
	m := manifest{
		Format: formatName, Version: formatVersion, Graph: abstractKind, Vertices: c.Graph.Order(), Edges: c.Graph.EdgeCount(),
		ChromaticNumber: c.ChromaticNumber, Clique: []int32{}, Proof: c.Proof, Engine: c.Engine, Cubes: c.Cubes, Critical: c.Critical,
	}
	if c.Graph.HasPoints() {
		m.Graph = unitDistanceKind
	}
	for _, v := range c.clique {
		m.Clique = append(m.Clique, v+1)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(m)
}

// writeColorings prints one coloring a line, with colors from 1, and 0 for an absent vertex.
func writeColorings(w io.Writer, colorings ...coloring.Coloring) error {
	out := bufio.NewWriter(w) // Flush reports any error
	for _, colors := range colorings {
		for v, color := range colors {
			if v > 0 {
				_ = out.WriteByte(' ')
			}
			_, _ = out.WriteString(strconv.Itoa(int(color) + 1))
		}
		_ = out.WriteByte('\n')
	}
	return out.Flush()
}
