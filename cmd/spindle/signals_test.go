//go:build unix

package main

import (
	"bufio"
	"bytes"
	"context"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"
)

func TestSignalStopsScript(t *testing.T) {
	for code, signal := range map[string]os.Signal{
		"while true do pcall(function() while true do end end) end": os.Interrupt,
		"io.read()": syscall.SIGTERM,
	} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		var stderr bytes.Buffer
		command := exec.CommandContext(ctx, "spindle", "-e", "print('started') "+code)
		command.Stderr = &stderr
		_, inputErr := command.StdinPipe()
		stdout, outputErr := command.StdoutPipe()
		if err := command.Start(); err != nil || inputErr != nil || outputErr != nil {
			t.Fatal(err, inputErr, outputErr)
		}
		bufio.NewScanner(stdout).Scan()
		if err := command.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if err := command.Wait(); command.ProcessState.ExitCode() != exitInterrupted ||
			stderr.String() != "spindle: interrupted\n" {
			t.Errorf("%s: %v, %q", code, err, &stderr)
		}
	}
}
