// Package version names this build of Spindle.
package version

import "runtime/debug"

// String returns the module's version as the go command stamped it: a tag, or
// for a build from a clone a pseudo-version that holds the commit.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "v0.0.0-devel"
}
