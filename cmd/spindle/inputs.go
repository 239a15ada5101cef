package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/spindle-udg/spindle/internal/files"
)

// readInput passes a file to read, or standard input for the path "-".
func readInput[T any](cmd *cobra.Command, path string, read func(name string, r io.Reader) (T, error)) (value T, err error) {
	if path == "-" {
		return read("stdin", cmd.InOrStdin())
	}
	file, err := new(files.Access).Open(path)
	if err != nil {
		return value, err
	}
	defer file.Close()
	return read(path, file)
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
