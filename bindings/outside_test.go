package bindings

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestFromAnotherModule builds the program of docs/embedding.md as a module of
// its own, which cannot see our internal packages.
func TestFromAnotherModule(t *testing.T) {
	if testing.Short() {
		t.Skip("it links a program")
	}
	repository, err := filepath.Abs("..")
	mustSucceed(t, err)
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(repository, name))
		mustSucceed(t, err)
		return string(text)
	}
	firstBlock := func(language string) string {
		_, rest, _ := strings.Cut(read("docs/embedding.md"), "```"+language+"\n")
		block, _, _ := strings.Cut(rest, "```")
		return block
	}
	// Our own requirements stand in for those that go mod tidy would fetch.
	const ours = "github.com/spindle-udg/spindle"
	manifest := strings.Replace(read("go.mod"), ours, "example.com/embedder", 1) +
		fmt.Sprintf("\nrequire %s v0.0.0\nreplace %[1]s => %q\n", ours, repository)

	folder := t.TempDir()
	for name, text := range map[string]string{
		"go.mod": manifest, "go.sum": read("go.sum"), "main.go": firstBlock("go"),
	} {
		mustSucceed(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666))
	}
	command := exec.CommandContext(t.Context(), "go", "run", "-mod=mod", ".")
	command.Dir, command.Stderr = folder, t.Output()
	command.Env = append(os.Environ(), "GOWORK=off", "GOPROXY=off")
	if output, err := command.Output(); err != nil || string(output) != firstBlock("text") {
		t.Errorf("it printed %q (%v), want %q", output, err, firstBlock("text"))
	}
}
