//go:build unix

package sat

import (
	"os/exec"
	"syscall"
)

// tieToUs gives the solver a process group, so that cancelling also stops the
// children of a wrapper script.
func tieToUs(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
