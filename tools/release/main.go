// Release builds the archives and Debian packages of Spindle, and their checksums.
//
//	go run -C tools/release . [-targets linux/amd64,...] [-version v1.2.3] [-out DIR]
//
// It is a module of its own, so that the packaging library is no dependency of Spindle.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"time"
)

const allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

var versionForm = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`)

type release struct {
	root, out, scratch string
	given              string    // the version, where no tag gives it
	version            string    // as in the names of files
	time               time.Time // of every file, so that a commit always gives the same bytes
	checksums          strings.Builder
}

type target struct{ system, architecture string }

func main() {
	log.SetFlags(0)
	var r release
	targets := flag.String("targets", allTargets, "the systems to build for")
	flag.StringVar(&r.given, "version", "", "the version, such as v1.2.3 (default: the tag or the commit)")
	flag.StringVar(&r.out, "out", "dist", "the folder to write to; a relative one starts at the repository's root")
	flag.Parse()
	if flag.NArg() > 0 || r.given != "" && !versionForm.MatchString(r.given) {
		log.Fatal("release takes only flags, and a version is written as in v1.2.3")
	}
	if err := r.run(strings.Split(*targets, ",")); err != nil {
		log.Fatal(err)
	}
}

func (r *release) run(names []string) (err error) {
	var targets []target
	for _, name := range names {
		system, architecture, found := strings.Cut(name, "/")
		if !found {
			return fmt.Errorf("a target is written as in linux/amd64, not %q", name)
		}
		targets = append(targets, target{system, architecture})
	}
	if r.root, err = filepath.Abs(filepath.Join("..", "..")); err != nil {
		return err
	}
	if _, err := os.Stat(filepath.Join(r.root, "cmd", "spindle")); err != nil {
		return fmt.Errorf("run it as: go run -C tools/release . (%w)", err)
	}
	if !filepath.IsAbs(r.out) {
		r.out = filepath.Join(r.root, r.out)
	}
	if err := os.MkdirAll(r.out, 0o777); err != nil {
		return err
	}
	if r.scratch, err = os.MkdirTemp("", "spindle-release"); err != nil {
		return err
	}
	defer os.RemoveAll(r.scratch)
	common, err := r.commonFiles(target{runtime.GOOS, runtime.GOARCH})
	if err != nil {
		return err
	}
	for _, t := range targets {
		if err := r.pack(t, common); err != nil {
			return fmt.Errorf("%s/%s: %w", t.system, t.architecture, err)
		}
	}
	return os.WriteFile(filepath.Join(r.out, "SHA256SUMS"), []byte(r.checksums.String()), 0o666)
}

func (r *release) pack(t target, common []file) error {
	own, err := r.filesFor(t)
	if err != nil {
		return err
	}
	files, stem := append(own, common...), fmt.Sprintf("spindle_%s_%s_%s", r.version, t.system, t.architecture)
	ending, archive := ".tar.gz", r.tarball
	if t.system == "windows" {
		ending, archive = ".zip", r.zip
	}
	content, err := archive(stem, files)
	if err != nil {
		return err
	}
	if err := r.publish(stem+ending, content); err != nil || t.system != "linux" {
		return err
	}
	if content, err = r.deb(t, files); err != nil {
		return err
	}
	return r.publish(fmt.Sprintf("spindle_%s_%s.deb", r.version, t.architecture), content)
}

func (r *release) publish(name string, content []byte) error {
	fmt.Fprintf(&r.checksums, "%x  %s\n", sha256.Sum256(content), name)
	fmt.Printf("%s (%.1f MB)\n", filepath.Join(r.out, name), float64(len(content))/1e6)
	return os.WriteFile(filepath.Join(r.out, name), content, 0o666)
}
