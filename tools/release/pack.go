package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/goreleaser/nfpm/v2"
	"github.com/goreleaser/nfpm/v2/deb"
	"github.com/goreleaser/nfpm/v2/files"
)

func (r *release) tarball(folder string, entries []file) ([]byte, error) {
	var content bytes.Buffer
	archive := tar.NewWriter(&content)
	for _, f := range entries {
		header := &tar.Header{Name: folder + "/" + f.name, Mode: int64(f.mode), Size: int64(len(f.content)),
			ModTime: r.time}
		if err := archive.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(f.content); err != nil {
			return nil, err
		}
	}
	if err := archive.Close(); err != nil {
		return nil, err
	}
	return gzipped(content.Bytes())
}

func gzipped(content []byte) ([]byte, error) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write(content)
	err = errors.Join(err, w.Close())
	return packed.Bytes(), err
}

func (r *release) zip(folder string, entries []file) ([]byte, error) {
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, f := range entries {
		header := &zip.FileHeader{Name: folder + "/" + f.name, Method: zip.Deflate, Modified: r.time}
		header.SetMode(f.mode)
		w, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := w.Write(f.content); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return content.Bytes(), err
}

func (r *release) deb(t target, entries []file) (_ []byte, err error) {
	info := &nfpm.Info{
		Name: "spindle", Version: r.version, Arch: t.architecture, MTime: r.time,
		Section: "math", Priority: "optional", Maintainer: "The Spindle authors", Homepage: "https://" + module,
		Description: "Lua workbench for unit-distance graphs\n" +
			"Spindle finds small unit-distance graphs that need five colors, and\ncertifies them.",
	}
	info.Suggests = []string{"bash-completion", "cadical"}
	for i, f := range entries {
		if f.installed == "" {
			continue
		}
		if strings.HasSuffix(f.installed, ".gz") && !strings.HasSuffix(f.name, ".gz") {
			if f.content, err = gzipped(f.content); err != nil {
				return nil, err
			}
		}
		source := filepath.Join(r.scratch, strconv.Itoa(i)) // nfpm takes only files.
		if err := os.WriteFile(source, f.content, 0o666); err != nil {
			return nil, err
		}
		info.Contents = append(info.Contents, &files.Content{
			Source: source, Destination: f.installed, FileInfo: &files.ContentFileInfo{Mode: f.mode, MTime: r.time},
		})
	}
	var content bytes.Buffer
	err = deb.Default.Package(nfpm.WithDefaults(info), &content)
	return content.Bytes(), err
}
