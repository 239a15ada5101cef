package textio

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

const (
	// maxWindow bounds the memory that a compressed header can ask for.
	maxWindow = 256 << 20
	// maxPipedZip bounds a zip archive that is held in memory, since its index is at its end.
	maxPipedZip = 256 << 20
	// Formulas and proofs shrink some tens of times with gzip and zip, and some hundreds with the others.
	maxDeflateRatio = 100
	maxRatio        = 2000
)

// unpack tells the compression by the first bytes. It looks into a zip archive
// only if source, the file behind r, is not nil.
func (in *Input) unpack(r *bufio.Reader, source io.Reader) (io.Reader, error) {
	head, _ := r.Peek(265) // a read error comes back on the first Read
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("\x1f\x8b"):
		in.ratio = max(in.ratio, maxDeflateRatio)
		return gzip.NewReader(r)
	case starts("BZh") && len(head) >= 6 && (head[4] == 0x31 || head[4] == 0x17):
		in.ratio = maxRatio
		return bzip2.NewReader(r), nil
	case starts("\xfd7zXZ\x00"):
		if err := in.Afford(xzWindow(head)); err != nil {
			return nil, err
		}
		in.ratio = maxRatio
		return xz.NewReader(r)
	case starts("\x28\xb5\x2f\xfd"):
		in.ratio = maxRatio
		// With one decoder there is no goroutine, so nothing needs closing.
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	case source != nil && (starts("PK\x03\x04") || starts("PK\x05\x06")):
		in.ratio = maxDeflateRatio
		return in.unzip(r, source)
	}
	return r, nil
}

// otherArchive names an archive that is not read, or returns "".
func otherArchive(head []byte) string {
	for kind, magic := range map[string]string{"7z": "7z\xbc\xaf\x27\x1c", "RAR": "Rar!\x1a\x07", "zip": "PK\x03\x04"} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return kind
		}
	}
	if len(head) >= 262 && string(head[257:262]) == "ustar" && head[99] == 0 {
		return "tar"
	}
	return ""
}

// xzWindow returns the dictionary size that the first block asks for. Its
// header, at byte 12, has a length, flags, up to two sizes, and the LZMA2 filter.
func xzWindow(head []byte) int64 {
	const flagsAt = 13
	if len(head) <= flagsAt {
		return 0
	}
	rest := head[flagsAt+1:]
	for sizes := head[flagsAt]>>7 + head[flagsAt]>>6&1; sizes > 0 && len(rest) > 0; rest = rest[1:] {
		if rest[0] < 0x80 {
			sizes--
		}
	}
	if len(rest) < 3 || rest[0] != 0x21 || rest[2] > 40 {
		return 0
	}
	return int64(2|rest[2]&1) << (rest[2]/2 + 11)
}

// unzip returns the content of an archive's one file.
func (in *Input) unzip(r io.Reader, source io.Reader) (io.Reader, error) {
	whole, seekable := source.(io.ReaderAt)
	if !seekable || in.size == 0 {
		data, err := io.ReadAll(io.LimitReader(r, maxPipedZip+1))
		if err != nil {
			return nil, err
		}
		if len(data) > maxPipedZip {
			return nil, fmt.Errorf("a piped zip archive is limited to %s: name the file instead", size(maxPipedZip))
		}
		whole, in.size = bytes.NewReader(data), int64(len(data))
	}
	in.packed.count, in.packed.at = 0, whole
	archive, err := zip.NewReader(&in.packed, in.size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no path is ever used
		return nil, errors.New("the zip archive is damaged or cut short")
	}
	file, err := onlyFile(archive)
	if err != nil {
		return nil, err
	}
	if file.UncompressedSize64 > uint64(in.limit) {
		return nil, in.tooLong()
	}
	in.Member = file.Name
	content, err := file.Open()
	if err != nil {
		return nil, fmt.Errorf("%w: unzip it first", err)
	}
	return in.unpack(bufio.NewReader(content), nil)
}

func onlyFile(archive *zip.Reader) (*zip.File, error) {
	var files []*zip.File
	for _, file := range archive.File {
		switch name := file.Name; {
		case name == "[Content_Types].xml" || name == "META-INF/manifest.xml":
			return nil, errors.New("this is a spreadsheet or an office document: save it as CSV")
		case strings.HasSuffix(name, "/"), strings.HasPrefix(name, "__MACOSX/"), path.Base(name) == ".DS_Store":
		default:
			files = append(files, file)
		}
	}
	switch {
	case len(files) == 0:
		return nil, errors.New("the zip archive is empty")
	case len(files) > 1:
		return nil, fmt.Errorf("the zip archive holds %d files, such as %.60q and %.60q: unzip the one to read",
			len(files), files[0].Name, files[1].Name)
	case files[0].Flags&1 != 0:
		return nil, errors.New("the zip archive is encrypted: unzip it first")
	}
	return files[0], nil
}
