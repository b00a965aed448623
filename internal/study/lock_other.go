//go:build !unix

package study

import "context"

// lock goes ahead at once: this system has no flock.
func lock(context.Context, string) (unlock func(), err error) { return func() {}, nil }
