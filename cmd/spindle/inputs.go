package main

import (
	"fmt"
	"io"
	"os"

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

// refuseOverwrite returns an error if output is one of the input files.
func refuseOverwrite(output string, inputs ...string) error {
	target, missing := os.Stat(output)
	for _, input := range inputs {
		if source, err := os.Stat(input); missing == nil && err == nil && target.Mode().IsRegular() && os.SameFile(source, target) {
			return fmt.Errorf("%s is an input and was left as it is; write to another file", output)
		}
	}
	return nil
}
