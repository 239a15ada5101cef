package textio

import (
	"archive/zip"
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// Extension returns the lower-case ending of path that names its format,
// looking past the ending of a compressor: ".vtx" for "a.VTX.gz".
func Extension(path string) string {
	path = strings.ToLower(path)
	switch ending := filepath.Ext(path); ending {
	case ".gz", ".bz2", ".xz", ".zst", ".zip":
		return filepath.Ext(strings.TrimSuffix(path, ending))
	default:
		return ending
	}
}

// WriteFile replaces path by what write produces, compressed if the name ends
// in .gz, .xz, .zst or .zip. If write fails or the process dies, the old file stays
// whole. A device or a pipe is written in place.
//
// The atomic-writer libraries either commit a file whose producer failed or
// leave out Windows.
func WriteFile(path string, write func(io.Writer) error) error {
	if path == "" {
		return errors.New("cannot write a file whose name is empty")
	}
	target, mode := path, fs.FileMode(0o666)
	if info, err := os.Stat(path); err == nil {
		if !info.Mode().IsRegular() {
			return writeInPlace(path, write)
		}
		if target, err = filepath.EvalSymlinks(path); err != nil {
			return writeError(path, err)
		}
		mode = info.Mode().Perm()
	}
	draft := filepath.Join(filepath.Dir(target), fmt.Sprintf(".draft-%016x", rand.Uint64()))
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return writeError(path, err)
	}
	defer os.Remove(draft)
	defer file.Close()
	if err := Pack(path, file, write); err != nil {
		return writeError(path, err)
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return writeError(path, err)
	}
	return writeError(path, os.Rename(draft, target))
}

func writeInPlace(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return writeError(path, err)
	}
	return writeError(path, errors.Join(Pack(path, file, write), file.Close()))
}

// writeError names the user's path in place of the draft's.
func writeError(path string, err error) error {
	var onPath *fs.PathError
	if errors.As(err, &onPath) {
		return fmt.Errorf("cannot write %s: %w", path, onPath.Err)
	}
	return err
}

// Pack passes what write produces to w, buffered, and compressed as name asks.
func Pack(name string, w io.Writer, write func(io.Writer) error) (err error) {
	var packer io.WriteCloser
	switch strings.ToLower(filepath.Ext(name)) {
	case ".gz":
		packer = gzip.NewWriter(w)
	case ".xz":
		packer, err = xz.NewWriter(w)
	case ".zst":
		packer, err = zstd.NewWriter(w, zstd.WithEncoderConcurrency(1))
	case ".zip":
		packer, err = newZipWriter(name, w)
	case ".bz2":
		err = Errorf(name, 0, "bzip2 can be read but not written: use .gz, .xz or .zst")
	}
	if err != nil {
		return err
	}
	if packer != nil {
		w = packer
	}
	buffer := bufio.NewWriterSize(w, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil || packer == nil {
		return err
	}
	return packer.Close()
}

// newZipWriter starts an archive of one file: a.vtx for the name a.vtx.zip.
func newZipWriter(name string, w io.Writer) (io.WriteCloser, error) {
	archive := zip.NewWriter(w)
	file, err := archive.Create(strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)))
	return struct {
		io.Writer
		io.Closer
	}{file, archive}, err
}
