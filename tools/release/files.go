package main

import (
	"debug/buildinfo"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	module    = "github.com/spindle-udg/spindle"
	docFolder = "/usr/share/doc/spindle/"
)

// A file is one entry of a release.
type file struct {
	name      string // in an archive
	installed string // in a Debian package, or "" if that has no use for it
	mode      fs.FileMode
	content   []byte
}

// output runs a command in the repository's root, with the go command set to build for t.
func (r *release) output(t target, command ...string) ([]byte, error) {
	process := exec.Command(command[0], command[1:]...)
	process.Dir, process.Stderr = r.root, os.Stderr
	process.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.architecture, "GOAMD64=v1",
		"GOARM64=v8.0")
	output, err := process.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", strings.Join(command, " "), err)
	}
	return output, nil
}

func (r *release) build(t target) (program string, err error) {
	program = filepath.Join(r.scratch, t.system+"-"+t.architecture, "spindle")
	if t.system == "windows" {
		program += ".exe"
	}
	linking := "-ldflags=-s -w -X " + module + "/internal/host/version.given=" + r.given
	_, err = r.output(t, "go", "build", "-trimpath", linking, "-o", program, "./cmd/spindle")
	return program, err
}

// commonFiles returns what all targets share. A program for this machine makes some of it, and tells the version.
func (r *release) commonFiles(here target) (files []file, err error) {
	program, err := r.build(here)
	if err != nil {
		return nil, err
	}
	if err := r.identify(here, program); err != nil {
		return nil, err
	}
	for _, made := range [][3]string{
		{"man-page", "spindle.1", "/usr/share/man/man1/spindle.1.gz"},
		{"completion bash", "completions/spindle.bash", "/usr/share/bash-completion/completions/spindle"},
		{"completion zsh", "completions/_spindle", "/usr/share/zsh/vendor-completions/_spindle"},
		{"completion fish", "completions/spindle.fish", "/usr/share/fish/vendor_completions.d/spindle.fish"},
		{"completion powershell", "completions/spindle.ps1", ""},
	} {
		content, err := r.output(here, append([]string{program}, strings.Fields(made[0])...)...)
		if err != nil {
			return nil, err
		}
		files = append(files, file{made[1], made[2], 0o644, content})
	}
	sources := os.DirFS(r.root)
	for _, top := range []string{"README.md", "LICENSE", "CITATION.cff", "docs", "examples"} {
		err := fs.WalkDir(sources, top, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			content, err := fs.ReadFile(sources, name)
			files = append(files, file{name, docFolder + name, 0o644, content})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func (r *release) identify(here target, program string) error {
	said, err := r.output(here, program, "--version")
	if err != nil {
		return err
	}
	// What follows a + tells one program from another, and so differs between the targets.
	r.version, _, _ = strings.Cut(strings.TrimPrefix(strings.TrimSpace(string(said)), "spindle version v"), "+")
	info, err := buildinfo.ReadFile(program)
	if err != nil {
		return err
	}
	r.time = time.Now()
	for _, setting := range info.Settings {
		if setting.Key == "vcs.time" {
			r.time, err = time.Parse(time.RFC3339, setting.Value)
		}
	}
	return err
}

func (r *release) filesFor(t target) ([]file, error) {
	program, err := r.build(t)
	if err != nil {
		return nil, err
	}
	content, err := os.ReadFile(program)
	if err != nil {
		return nil, err
	}
	notices, err := r.notices(t)
	return []file{
		{filepath.Base(program), "/usr/bin/spindle", 0o755, content},
		{"NOTICES", docFolder + "copyright", 0o644, notices},
	}, err
}

var licenseName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)[^.]*(\.txt|\.md)?$`)

// notices gathers the licenses of all modules in the program. Most of them ask for that.
func (r *release) notices(t target) (text []byte, err error) {
	listing, err := r.output(t, "go", "list", "-deps", "-f", "{{with .Module}}{{.Path}} {{.Dir}}{{end}}",
		"./cmd/spindle")
	if err != nil {
		return nil, err
	}
	// The go command's own license is not installed everywhere, and x/sys has the same.
	text = []byte("Spindle is built from these modules, and from Go's standard library, whose license is that of " +
		"golang.org/x.\n")
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(listing)))) {
		name, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		before := len(text)
		for _, entry := range entries {
			if entry.IsDir() || !licenseName.MatchString(entry.Name()) {
				continue
			}
			license, err := os.ReadFile(filepath.Join(folder, entry.Name()))
			if err != nil {
				return nil, err
			}
			text = fmt.Appendf(text, "\n== %s: %s\n\n%s", name, entry.Name(), license)
		}
		if len(text) == before {
			return nil, fmt.Errorf("the module %s has no license file", name)
		}
	}
	return text, nil
}
