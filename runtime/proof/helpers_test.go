package proof_test

import (
	"io"
	"os"
	"testing"
)

func mustRead[T any](t testing.TB, path string, read func(string, io.Reader) (T, error)) T {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	value, err := read(path, file)
	if err != nil {
		t.Fatal(err)
	}
	return value
}
