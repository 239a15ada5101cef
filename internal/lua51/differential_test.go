package lua51_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/needs"
)

var programCount = flag.Uint64("programs", 30, "how many generated programs to compare with lua5.1")

// referenceOutput runs a program with the real Lua 5.1.
func referenceOutput(t *testing.T, name, source string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), needs.Program(t, "lua5.1"), name)
	command.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(command.Dir, name), []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("lua5.1: %v\n%s", err, output[max(len(output)-500, 0):])
	}
	return string(output)
}

func compareOutput(t *testing.T, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got+"\n(end)", "\n"), strings.Split(want+"\n(end)", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Fatalf("line %d of the output is\n%q, want\n%q", i+1, gotLines[i], wantLines[i])
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// Each program in testdata must print its .out file, here and in lua5.1.
func TestPrograms(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.lua")
	if len(paths) == 0 {
		t.Fatal("no programs")
	}
	for _, path := range paths {
		name, source, want := filepath.Base(path), readFile(t, path), readFile(t, strings.TrimSuffix(path, "lua")+"out")
		t.Run(name, func(t *testing.T) { compareOutput(t, newMachine(t).output(name, source), want) })
		t.Run(name+" in lua5.1", func(t *testing.T) { compareOutput(t, referenceOutput(t, name, source), want) })
	}
}

func TestGeneratedPrograms(t *testing.T) {
	for seed := range *programCount {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			source := generatedProgram(seed)
			if testing.Verbose() {
				t.Log(source)
			}
			compareOutput(t, newMachine(t).output("generated.lua", source), referenceOutput(t, "generated.lua", source))
		})
	}
}
