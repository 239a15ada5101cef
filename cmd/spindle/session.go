package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spindle-udg/spindle/internal/host/files"
	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/host/progress"
	"github.com/spindle-udg/spindle/internal/lua51"
)

// sessionFlags are the flags of the commands that run Lua.
type sessionFlags struct {
	seed, jobs  uint64
	sandbox     bool
	read, write []string
}

// addTo adds --seed, --jobs and the flags of the sandbox.
func (f *sessionFlags) addTo(cmd *cobra.Command) {
	f.addSeed(cmd)
	f.addJobs(cmd)
	f.addSandbox(cmd)
}

func (f *sessionFlags) addSeed(cmd *cobra.Command) {
	f.seed = 1
	cmd.Flags().Var(rangeFlag{&f.seed, 0, 1 << 53}, "seed", "seed of all random choices")
}

func (f *sessionFlags) addJobs(cmd *cobra.Command) {
	cmd.Flags().Var(rangeFlag{&f.jobs, 1, 1 << 16}, "jobs", "cores to use (default all)")
}

func (f *sessionFlags) addSandbox(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.sandbox, "sandbox", false, "deny the script programs, the environment and files")
	flags.Var(foldersFlag{&f.read}, "allow-read", "a folder that the script may read; implies --sandbox")
	flags.Var(foldersFlag{&f.write}, "allow-write", "a folder that the script may read and write; implies --sandbox")
	_ = errors.Join(cmd.MarkFlagDirname("allow-read"), cmd.MarkFlagDirname("allow-write")) // both exist
}

// config returns the settings of a session on the command's streams. Its Folder is the working one.
func (f *sessionFlags) config(cmd *cobra.Command) kit.Config {
	display := progress.New(cmd.ErrOrStderr())
	config := kit.Config{
		Stdout: display.Beside(cmd.OutOrStdout()), Stderr: display.Beside(cmd.ErrOrStderr()), Stdin: cmd.InOrStdin(),
		Progress: display, RandomSeed: f.seed, Workers: int(f.jobs), Folder: ".",
	}
	if f.sandbox || len(f.read)+len(f.write) > 0 {
		config.Files.Sandbox = &files.Sandbox{Read: f.read, Write: f.write}
	}
	return config
}

// luaFailure turns an error from running Lua into a command's: exit 1 with the
// message, the code given to os.exit, or 130 when interrupted. Nil stays nil.
func luaFailure(session *kit.Session, err error) error {
	var exit *lua51.ExitError
	switch {
	case err == nil, errors.Is(err, context.Canceled):
		return err
	case errors.As(err, &exit):
		return exitWith(exit.Code, nil)
	}
	text := session.ErrorText(err)
	if strings.HasSuffix(text, files.ErrOutside.Error()) {
		text += "; --allow-read DIR and --allow-write DIR add folders"
	}
	if calls := kit.Traceback(err); len(calls) > 1 {
		text += "\nstack traceback:\n\t" + strings.Join(calls, "\n\t")
	}
	return exitWith(exitFailed, errors.New(text))
}

// rangeFlag is an integer flag with bounds.
type rangeFlag struct {
	value     *uint64
	low, high uint64
}

func (r rangeFlag) Type() string   { return "N" }
func (r rangeFlag) String() string { return strconv.FormatUint(*r.value, 10) }

func (r rangeFlag) Set(text string) error {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil || n < r.low || n > r.high {
		return fmt.Errorf("expected an integer from %d to %d", r.low, r.high)
	}
	*r.value = n
	return nil
}

// foldersFlag collects folders that exist.
type foldersFlag struct{ folders *[]string }

func (f foldersFlag) Type() string   { return "DIR" }
func (f foldersFlag) String() string { return "" }

func (f foldersFlag) Set(path string) error {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return errors.New("there is no such folder")
	}
	*f.folders = append(*f.folders, path)
	return nil
}
