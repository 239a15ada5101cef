package main

import (
	"context"
	"os"
	"path/filepath"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/prompt/repl"
)

func init() {
	interactive = func(ctx context.Context, session *kit.Session) error {
		return repl.Run(ctx, session, repl.Options{
			Banner:      "Spindle. help() lists the modules, :help explains the prompt, Ctrl-D leaves.",
			HistoryFile: historyFile(),
		})
	}
}

func historyFile() string {
	if path, set := os.LookupEnv("SPINDLE_HISTORY"); set {
		return path
	}
	if home, err := os.UserHomeDir(); err == nil {
		return filepath.Join(home, ".spindle_history")
	}
	return ""
}
