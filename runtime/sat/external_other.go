//go:build !unix

package sat

import "os/exec"

// tieToUs leaves cancellation to exec, which kills the solver itself.
func tieToUs(*exec.Cmd) {}
