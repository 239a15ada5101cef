package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/spindle-udg/spindle/internal/host/files"
)

// readInput passes a file to read, or standard input for the path "-".
func readInput[T any](cmd *cobra.Command, path string, read func(name string, r io.Reader) (T, error)) (value T, err error) {
	name, source := "stdin", cmd.InOrStdin()
	if path != "-" {
		file, err := new(files.Access).Open(path)
		if err != nil {
			return value, err
		}
		defer file.Close()
		name, source = path, file
	}
	value, err = read(name, cancellableReader{cmd.Context(), source})
	return value, cmp.Or(cmd.Context().Err(), err)
}

type cancellableReader struct {
	ctx    context.Context
	source io.Reader
}

func (r cancellableReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.source.Read(p)
}

// vetOutput finds out before the work whether output is an input or has no place.
func vetOutput(output string, inputs ...string) error {
	target, missing := os.Stat(output)
	if missing == nil && target.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder", output)
	}
	if _, err := os.Stat(filepath.Dir(output)); err != nil {
		return fmt.Errorf("cannot write %s: there is no folder %s", output, filepath.Dir(output))
	}
	for _, input := range inputs {
		if source, err := os.Stat(input); missing == nil && err == nil && target.Mode().IsRegular() && os.SameFile(source, target) {
			return fmt.Errorf("%s is an input and was left as it is; write to another file", output)
		}
	}
	return nil
}
