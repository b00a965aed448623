package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// interruptContext ends at Ctrl-C, SIGTERM or SIGHUP, so that the command can clear up.
// A second Ctrl-C or SIGTERM ends the program at once.
func interruptContext() context.Context {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // under nohup it is, and listening for it would undo that
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, func() {
		signal.Ignore(syscall.SIGHUP) // when a terminal closes, both the shell and the system send one
		stop()
	})
	return ctx
}
