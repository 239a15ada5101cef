// Package version names this build of Spindle.
package version

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
)

const module = "github.com/spindle-udg/spindle"

// given is set by the linker, for a release from sources that have no tag.
var given string

// String returns the module's version as the go command stamped it: a tag, or for a
// build from a clone a pseudo-version that holds the commit. Where that does not
// determine the sources, a fingerprint of the program follows, as in v0.0.0-devel+5e1c09a2b7d4.
func String() string { return once() }

var once = sync.OnceValue(func() string {
	info, _ := debug.ReadBuildInfo()
	return describe(stamp(info), given, func() string {
		program, _ := os.Executable() // The fingerprint is then "unknown".
		return fingerprint(program)
	})
})

// stamp returns Spindle's version in a program, which may be somebody else's, or "".
func stamp(info *debug.BuildInfo) string {
	if info == nil {
		return ""
	}
	for _, m := range slices.Concat(info.Deps, []*debug.Module{&info.Main}) {
		if m.Path == module && m.Replace == nil && m.Version != "(devel)" {
			return m.Version
		}
	}
	return ""
}

func describe(stamp, given string, fingerprint func() string) string {
	name := cmp.Or(given, stamp, "v0.0.0-devel")
	switch {
	case strings.Contains(name, "+"): // as in +dirty
		return name + "." + fingerprint()
	case name != stamp:
		return name + "+" + fingerprint()
	}
	return name
}

// fingerprint hashes a program. The go command leaves a hash of its own near the
// start, the build ID, which spares every start the reading of the whole file.
func fingerprint(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return "unknown"
	}
	defer file.Close()
	head := make([]byte, 32<<10)
	length, _ := io.ReadFull(file, head) // A short file has a short head.
	hash := sha256.New()
	if id := regexp.MustCompile(`(?:Go\x00\x00|Go build ID: ")[\w-]+(?:/[\w-]+){3}`).Find(head[:length]); id != nil {
		hash.Write(id)
	} else {
		hash.Write(head[:length])
		_, _ = io.Copy(hash, file) // What can be read will do.
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:6])
}
