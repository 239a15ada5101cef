package version

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"
	"testing"
)

func TestOnlyACleanStampStandsAlone(t *testing.T) {
	for _, c := range [][3]string{
		{"v1.2.0", "", "v1.2.0"},
		{"v1.2.0", "v1.2.0", "v1.2.0"},
		{"v0.0.0-20260101000000-0123456789ab", "", "v0.0.0-20260101000000-0123456789ab"},
		{"v1.2.0+dirty", "", "v1.2.0+dirty.F"},
		{"v1.2.0+dirty", "v1.2.0", "v1.2.0+F"},
		{"", "", "v0.0.0-devel+F"},
		{"", "v1.2.0", "v1.2.0+F"},
	} {
		if got := describe(c[0], c[1], func() string { return "F" }); got != c[2] {
			t.Errorf("stamped %q and given %q: got %q, want %q", c[0], c[1], got, c[2])
		}
	}
	if !regexp.MustCompile(`^v\d.*[-+.][0-9a-f]{12}$|^v[\d.]+$`).MatchString(String()) {
		t.Errorf("this build is called %q", String())
	}
}

func TestEmbeddersVersionIsNotOurs(t *testing.T) {
	ours := &debug.Module{Path: module, Version: "v1.2.0"}
	info := &debug.BuildInfo{Main: debug.Module{Path: "example.org/theirs", Version: "v9.0.0"},
		Deps: []*debug.Module{ours}}
	if got := stamp(info); got != "v1.2.0" {
		t.Errorf("got %q", got)
	}
	ours.Replace = &debug.Module{Path: "../spindle"}
	if got := stamp(info); got != "" {
		t.Errorf("a replaced module is called %q", got)
	}
}

func TestFingerprintsDiffer(t *testing.T) {
	padding, seen := strings.Repeat("\x00", 1<<16), map[string]bool{}
	for _, program := range []string{
		"Go\x00\x00a/b/c/d" + padding, "Go\x00\x00a/b/c/e" + padding,
		`Go build ID: "a/b/c/f"`, `Go build ID: "a/b/c/g"`,
		padding + "built without an ID", padding + "and another",
	} {
		path := filepath.Join(t.TempDir(), "program")
		if err := os.WriteFile(path, []byte(program), 0o666); err != nil {
			t.Fatal(err)
		}
		seen[fingerprint(path)] = true
	}
	if len(seen) != 6 {
		t.Errorf("six programs have the fingerprints %v", seen)
	}
}
