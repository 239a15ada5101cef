package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

type releaseKey struct{}

// interruptible returns a context that the first Ctrl-C or SIGTERM cancels.
// The second ends the process, as it would without a handler.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	release := func() { signal.Stop(signals) }
	go func() {
		defer release()
		select {
		case <-signals:
			cancel()
		case <-ctx.Done():
		}
	}()
	return context.WithValue(ctx, releaseKey{}, release), cancel
}

// releaseSignals stops signals from cancelling a command's context, for a
// command that gives them a meaning of its own.
func releaseSignals(ctx context.Context) {
	if release, ok := ctx.Value(releaseKey{}).(func()); ok {
		release()
	}
}
