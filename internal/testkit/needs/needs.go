// Package needs lets a test depend on a program or a service that the machine may lack.
//
// Such a test is skipped, and says why. Only .ci/run, which installs all that
// the tests need, sets SPINDLE_NO_SKIP to make it fail instead.
package needs

import (
	"os"
	"os/exec"
	"testing"
)

// Strict reports whether everything should be there.
func Strict() bool { return os.Getenv("SPINDLE_NO_SKIP") != "" }

// Missing ends a test that lacks something which .ci/run provides.
func Missing(t testing.TB, why any) {
	t.Helper()
	if Strict() {
		t.Fatal(why)
	}
	t.Skip(why)
}

// Program returns the path of a program that .ci/run installs.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, err)
	}
	return path
}
