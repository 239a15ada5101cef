package bindings

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/runtime/proof"
	"github.com/spindle-udg/spindle/runtime/textio"
)

func init() {
	kit.Module("proof", "Reads, checks and optimizes proofs of unsatisfiability.")
	kit.RegisterType(kit.Type[*proof.Proof]{
		Name:   "Proof",
		Doc:    "An immutable DRAT proof: lemmas and deletions. `#P` is the number of lemmas.",
		String: func(p *proof.Proof) string { return "proof with " + textio.Count(p.Lemmas(), "lemma", "lemmas") },
		Encode: encodeProof,
		Decode: decodeProof,
	})
	kit.Register(kit.Func{
		Name:    "proof.read",
		Params:  []string{"path: string", "F?: Formula -- needed for LRAT, which names clauses by number"},
		Returns: "Proof",
		Doc: "Reads a DRAT or LRAT proof, textual or binary, compressed or not. DRAT is not checked. " +
			"LRAT is checked against F, and loses its hints.",
		Example: `local file = io.open("short.drat", "w")
file:write("1 0\n0\n")
file:close()
print(proof.read("short.drat")) --> proof with 2 lemmas`,
		Run: readProof,
	}, kit.Func{
		Name:    "Proof:write",
		Params:  []string{"path: string"},
		Options: []string{"binary: boolean = false -- binary DRAT, about half the size"},
		Doc:     "Writes the proof as DRAT, compressed if the name ends in .gz, .xz or .zst.",
		Example: `sat.refute(sat.formula{{1}, {-1}}):write("short.drat.gz")
print(#proof.read("short.drat.gz")) --> 1`,
		Run: func(c *kit.Call) (any, error) {
			p, asBinary := kit.Self[*proof.Proof](c), c.Bool("binary")
			return nil, c.Files.WriteFile(c.String("path"), func(w io.Writer) error { return p.Write(w, asBinary) })
		},
	}, kit.Func{
		Name:    "Proof:__len",
		Params:  []string{"P: Proof"},
		Returns: "integer",
		Doc:     "Returns the number of lemmas, the empty clause included.",
		Example: `print(#sat.refute(sat.formula{{1}, {-1}})) --> 1`,
		Run:     func(c *kit.Call) (any, error) { return kit.Get[*proof.Proof](c, "P").Lemmas(), nil },
	})
}

func readProof(c *kit.Call) (any, error) {
	content, err := c.Files.Open(c.String("path"))
	if err != nil {
		return nil, err
	}
	defer content.Close()
	file, err := proof.Open(c.String("path"), content)
	if err != nil {
		return nil, err
	}
	if !file.IsLRAT() || !c.Has("F") {
		return file.ReadDRAT()
	}
	p := &proof.Proof{}
	return p, file.CheckLRAT(c.Context(), kit.Get[*formula](c, "F").clauses, p)
}

// An encoded proof is this version, binary DRAT, and a CRC-32 of both.
const proofEncodingVersion = 1

func encodeProof(p *proof.Proof) ([]byte, error) {
	data := bytes.NewBuffer([]byte{proofEncodingVersion})
	if err := p.Write(data, true); err != nil {
		return nil, err
	}
	return binary.LittleEndian.AppendUint32(data.Bytes(), crc32.ChecksumIEEE(data.Bytes())), nil
}

func decodeProof(_ context.Context, data []byte) (*proof.Proof, error) {
	end := len(data) - crc32.Size
	if end < 1 || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil, errors.New("the stored proof is damaged")
	}
	if data[0] != proofEncodingVersion {
		return nil, fmt.Errorf("the stored proof has version %d, which needs a newer Spindle", data[0])
	}
	return proof.Read("stored proof", bytes.NewReader(data[1:end]))
}
