package textio

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
)

func readText(data []byte, limit int64) (string, error) {
	r, err := Text("f", iotest.OneByteReader(bytes.NewReader(data)), limit)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(r)
	return string(text), err
}

func writing(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

func TestEncodings(t *testing.T) {
	for _, data := range []string{
		"a\nb", "a\r\nb", "a\rb", "\xef\xbb\xbfa\r\nb",
		"\xff\xfea\x00\r\x00\n\x00b\x00", "\xfe\xff\x00a\x00\n\x00b", "a\x00\n\x00b\x00", "\x00a\x00\n\x00b",
	} {
		if got, err := readText([]byte(data), 100); got != "a\nb" || err != nil {
			t.Errorf("%q read as %q, %v", data, got, err)
		}
	}
}

func TestCompression(t *testing.T) {
	text := strings.Repeat("1 2 0\n", 1000)
	for _, name := range []string{"f.gz", "f.xz", "f.zst"} {
		var packed bytes.Buffer
		if err := Pack(name, &packed, writing(text)); err != nil || packed.Len() > 500 {
			t.Fatalf("%s: %d bytes, %v", name, packed.Len(), err)
		}
		if got, err := readText(packed.Bytes(), 6000); got != text || err != nil {
			t.Errorf("%s: read back %d bytes, %v", name, len(got), err)
		}
		if _, err := readText(packed.Bytes(), 5999); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%s past the limit: %v", name, err)
		}
		if _, err := readText(packed.Bytes()[:packed.Len()-6], 6000); err == nil {
			t.Errorf("%s: a cut file was accepted", name)
		}
	}
}

func TestFailedWriteKeepsOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "f")
	if err := WriteFile(path, writing("old")); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("failure")
	err := WriteFile(path, func(w io.Writer) error {
		return errors.Join(writing(strings.Repeat("new", 1e5))(w), failure)
	})
	kept, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if !errors.Is(err, failure) || string(kept) != "old" || len(entries) != 1 {
		t.Errorf("error %v, %d bytes kept, %d files", err, len(kept), len(entries))
	}
}
