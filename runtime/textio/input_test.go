package textio

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func packed(name, text string) string {
	var data strings.Builder
	_ = Pack(name, &data, writing(text))
	return data.String()
}

// zipOf takes names and contents in turn.
func zipOf(files ...string) string {
	var data strings.Builder
	archive := zip.NewWriter(&data)
	for i := 0; i < len(files); i += 2 {
		file, _ := archive.Create(files[i])
		_, _ = io.WriteString(file, files[i+1])
	}
	archive.Close()
	return data.String()
}

func onDisk(t *testing.T, data string) *os.File {
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, []byte(data), 0o666); err != nil {
		t.Fatal(err)
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	return file
}

func TestArchives(t *testing.T) {
	var tarred strings.Builder
	_ = tar.NewWriter(&tarred).WriteHeader(&tar.Header{Name: "a"})
	for data, want := range map[string]string{
		zipOf("d/", "", "d/a.vtx", "text", "__MACOSX/._a", "x", "d/.DS_Store", "x"): "d/a.vtx text",
		zipOf("../a.gz", packed("a.gz", "text")):                                    "../a.gz text",
		packed("d/a.cnf.zip", "text"):                                               "a.cnf text",
		zipOf("a", "", "b",
			""): `holds 2 files, such as "a" and "b"`,
		zipOf():                 "is empty",
		zipOf("a", "text")[:50]: "damaged or cut short",
		zipOf("[Content_Types].xml", "", "xl/a", ""): "save it as CSV",
		zipOf("a", strings.Repeat("a", 1001)):        "more than 1000 bytes, the limit",
		zipOf("a.zip", zipOf("a", "text")):           "this is a zip archive",
		packed("a.gz", tarred.String()):              "this is a tar archive",
	} {
		for _, r := range []io.Reader{bytes.NewBufferString(data), onDisk(t, data)} {
			var got string
			if in, err := Open("f", r, 1000); err != nil {
				got = err.Error()
			} else {
				text, _ := io.ReadAll(in)
				got = in.Member + " " + string(text)
			}
			if !strings.Contains(got, want) {
				t.Errorf("from a %T: got %q, want %q", r, got, want)
			}
		}
	}
}

func TestSwollenContent(t *testing.T) {
	const length = 3 * small
	text := strings.Repeat("1 0\n", length/4)
	for _, name := range []string{"f.gz", "f.zst"} {
		data := packed(name, text)
		in, err := Open("f", strings.NewReader(data), 1<<40)
		if err != nil {
			t.Fatal(err)
		}
		if n, err := io.Copy(io.Discard, in); err == nil ||
			!strings.Contains(err.Error(), "times its size") || n > 2*small {
			t.Errorf("%s: %v after %d bytes", name, err, n)
		}
		if got, _, err := ReadAll(t.Context(), "f", strings.NewReader(data), length); got != text {
			t.Errorf("%s: read %d bytes whole, %v", name, len(got), err)
		}
		if _, _, err := ReadAll(t.Context(), "f", strings.NewReader(data), length-1); err == nil {
			t.Errorf("%s passed the limit", name)
		}
	}
}

func TestLargeFileIsRefusedEarly(t *testing.T) {
	file := onDisk(t, "")
	if err := file.Truncate(1 << 26); err != nil {
		t.Fatal(err)
	}
	_, err := Open("f", file, 1<<25)
	if err == nil || err.Error() != "f: holds more than 32 MiB, the limit for this kind of file" {
		t.Errorf("got %v", err)
	}
	in, err := Open("f", file, 1<<26)
	if err != nil {
		t.Fatal(err)
	}
	in.capacity = 1 << 30
	if in.Afford(small) != nil || in.Afford(in.Foresee(small)) == nil {
		t.Errorf("%d bytes for the start of the file foretell %d", small, in.Foresee(small))
	}
}

func TestXZWindow(t *testing.T) {
	if got := xzWindow([]byte(packed("f.xz", "text"))); got != 8<<20 {
		t.Errorf("got %d, want the default of 8 MiB", got)
	}
}
