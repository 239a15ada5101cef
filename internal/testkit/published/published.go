// Package published gives tests and benchmarks the published graphs and proofs,
// which lie outside the project, and the formulas that are derived from them.
// docs/testing.md says where the files come from.
package published

import (
	"bytes"
	_ "embed" // for the script
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/needs"
)

const variable = "SPINDLE_DATA"

//go:embed derive.lua
var deriveScript []byte

// sources holds the graph of each formula that Spindle derives. F4+ needs none.
var sources = map[string]string{
	"derived/F4plus.cnf": "",
	"derived/440-4.cnf":  "deneve/G440.k21",
	"derived/509-4.cnf":  "parts/509.vtx",
	"derived/510-4.cnf":  "heule/510.vtx",
	"derived/517-4.cnf":  "heule/517.vtx",
	"derived/529-4.cnf":  "heule/529.vtx",
	"derived/553-4.cnf":  "heule/553.vtx",
}

// Folder returns the folder that SPINDLE_DATA names, by default shared/data beside
// the module. A relative name starts at the module's root. The folder need not exist.
func Folder() string {
	folder := os.Getenv(variable)
	if folder == "" {
		folder = filepath.Join("..", "shared", "data")
	}
	if filepath.IsAbs(folder) {
		return folder
	}
	return filepath.Join(moduleRoot(), folder)
}

// Required reports whether a missing file is a failure: in .ci/run, if it has found the data.
func Required() bool { return needs.Strict() && os.Getenv(variable) != "" }

// Path returns the absolute path of a file such as "heule/529.vtx" or
// "derived/529-4.cnf". Without it the test is skipped.
func Path(t testing.TB, name string) string {
	t.Helper()
	path, err := Find(Folder(), name, t.TempDir())
	if errors.Is(err, fs.ErrNotExist) && !Required() {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	return path
}

// Find returns the path of a file in folder. A derived formula that is not there is written to scratch.
func Find(folder, name, scratch string) (string, error) {
	path := filepath.Join(folder, filepath.FromSlash(name))
	_, err := os.Stat(path)
	if err == nil {
		return path, nil
	}
	if _, derivable := sources[name]; derivable {
		return derive(folder, name, scratch)
	}
	return "", fmt.Errorf("published data is missing; docs/testing.md says what %s should hold: %w", variable, err)
}

// derive runs the command, since the packages that it needs are among those whose tests call this.
func derive(folder, name, scratch string) (string, error) {
	target := filepath.Join(scratch, filepath.Base(name))
	command := exec.Command("go", "run", "-pgo=off", "github.com/spindle-udg/spindle/cmd/spindle", "-", target)
	if sources[name] != "" {
		source, err := Find(folder, sources[name], scratch)
		if err != nil {
			return "", err
		}
		command.Args = append(command.Args, source)
	}
	command.Stdin = bytes.NewReader(deriveScript)
	if output, err := command.CombinedOutput(); err != nil {
		return "", fmt.Errorf("deriving %s: %w\n%s", name, err, output)
	}
	return target, nil
}

// moduleRoot returns the nearest folder with a go.mod, or else the working folder.
func moduleRoot() string {
	here, _ := os.Getwd() // Without one, no file will be found.
	for dir := here; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	return here
}
