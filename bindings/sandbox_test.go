package bindings

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// sandboxScene makes the folders write, read, code and private in the working
// folder, with links from the first to the last.
func sandboxScene(t *testing.T) *Session {
	t.Chdir(t.TempDir())
	for _, folder := range []string{"write/deep", "write/clean", "write-not", "read", "code", "private/inner"} {
		mustSucceed(t, os.MkdirAll(folder, 0o777))
		for name, text := range map[string]string{
			"data.lua": "return 'content'", "data.edge": "p edge 2 1\ne 1 2\n", "data.cnf": "p cnf 1 1\n1 0\n",
		} {
			mustSucceed(t, os.WriteFile(filepath.Join(filepath.Dir(folder+"/x"), name), []byte(text), 0o666))
			mustSucceed(t, os.WriteFile(filepath.Join(strings.Split(folder, "/")[0], name), []byte(text), 0o666))
		}
	}
	private, err := filepath.Abs("private")
	mustSucceed(t, err)
	for link, target := range map[string]string{
		"write/up": "../private", "write/absolute": private, "write/inner": "../private/inner",
		"write/to-read":  "../read",
		"write/link.lua": "../private/data.lua", "write/dangling.edge": "../private/new.edge",
		"write/deep/inside": "../clean",
	} {
		if err := os.Symlink(target, link); err != nil {
			t.Skipf("this system makes no links: %v", err)
		}
	}
	t.Setenv("SPINDLE_PRIVATE", "private")
	t.Setenv("LUA_PATH", "private/?.lua")
	s := openTestSession(t,
		Options{Folder: "code", Sandbox: &Sandbox{Read: []string{"read"}, Write: []string{"write"}}})
	mustSucceed(t, s.Set("private", private))
	return s
}

func filesOutsideSandbox(t *testing.T) map[string]string {
	contents := map[string]string{}
	mustSucceed(t, filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if path == "write" {
			return fs.SkipDir
		}
		data, _ := os.ReadFile(path) // a folder counts by its name
		contents[path] = string(data)
		return err
	}))
	return contents
}

func TestSandbox(t *testing.T) {
	source, err := os.ReadFile("testdata/sandbox/rules.lua")
	mustSucceed(t, err)
	s := sandboxScene(t)
	before := filesOutsideSandbox(t)
	if _, err := s.Run(t.Context(), "rules.lua", string(source)); err != nil {
		t.Error(err)
	}
	if after := filesOutsideSandbox(t); !maps.Equal(before, after) {
		t.Errorf("files outside the sandbox were\n%q\nand are\n%q", before, after)
	}
}

func TestSandboxNeedsItsFolders(t *testing.T) {
	for _, folder := range []string{"", "no-such-folder", "session.go"} {
		if _, err := NewSession(Options{Sandbox: &Sandbox{Write: []string{folder}}}); err == nil {
			t.Errorf("%q was taken for a folder", folder)
		}
	}
}
