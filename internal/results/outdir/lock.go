package outdir

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

const (
	folderLockFile = ".netsim.lock"
	lockRetry      = 20 * time.Millisecond
)

// newLock opens its file for writing, as NFS demands, and lets the umask decide who else may.
func newLock(path string) *flock.Flock {
	return flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
}

// Lock waits until no other process holds the file at path, whose content it never changes. The
// system frees the lock if its holder dies. On a file system without locks it goes ahead.
func Lock(ctx context.Context, path string) (unlock func(), err error) {
	lock := newLock(path)
	_, err = lock.TryLockContext(ctx, lockRetry)
	if ctx.Err() != nil {
		return nil, errors.Join(ctx.Err(), lock.Unlock())
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Op == "open" {
		return nil, err
	}
	return func() { _ = lock.Unlock() }, nil
}

// lockFolder keeps other processes from changing a folder's files and its record, and leaves no
// file behind. Where it cannot lock it goes ahead, and the writing itself reports any real fault.
func lockFolder(dir string) (unlock func()) {
	path := filepath.Join(dir, folderLockFile)
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return func() {}
	}
	for {
		lock := newLock(path)
		if err := lock.Lock(); err != nil {
			return func() { removeIfEmpty(path) }
		}
		if stillNamed(lock) {
			return func() { removeAndUnlock(lock) }
		}
		_ = lock.Unlock() // the last holder removed this file, so it excludes nobody
	}
}

func stillNamed(lock *flock.Flock) bool {
	held, err := lock.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(lock.Path())
	return err == nil && os.SameFile(held, named)
}

// removeAndUnlock removes the file while it is held, so that whoever waits for it starts afresh.
// Windows removes no open file, so there the last process to close it does.
func removeAndUnlock(lock *flock.Flock) {
	removed := removeIfEmpty(lock.Path())
	_ = lock.Unlock()
	if !removed {
		removeIfEmpty(lock.Path())
	}
}

// removeIfEmpty spares a file with content, which no lock of netsim's has.
func removeIfEmpty(path string) (removed bool) {
	info, err := os.Lstat(path)
	return err == nil && info.Size() == 0 && os.Remove(path) == nil
}
