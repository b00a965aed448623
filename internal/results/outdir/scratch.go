package outdir

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

// scratchLockFile is held by the process that uses a scratch folder.
const scratchLockFile = ".partial.lock"

// scratchName has the machine and the process that made the folder.
var scratchName = regexp.MustCompile(`^\.partial@(.*)@(\d+)@[A-Z2-7]{10}$`)

// Scratch is a hidden folder for work in progress. If its process is killed, a later one removes it.
type Scratch struct {
	Dir  string
	lock *flock.Flock
}

// NewScratch makes a scratch folder in dir.
func NewScratch(dir string) (*Scratch, error) {
	path := filepath.Join(dir, fmt.Sprintf(".partial@%s@%d@%s", hostname(), os.Getpid(), rand.Text()[:10]))
	if err := os.Mkdir(path, 0o777); err != nil {
		return nil, cannotWrite(dir, err)
	}
	s := &Scratch{path, newLock(filepath.Join(path, scratchLockFile))}
	_, _ = s.lock.TryLock() // on a file system without locks, the name alone tells whose it is
	return s, nil
}

// Remove deletes the folder with all that is in it.
func (s *Scratch) Remove() {
	_ = s.lock.Unlock()
	_ = os.RemoveAll(s.Dir) // what stays behind passes for no result
}

// Publish turns the folder into a lasting one at path, by one rename.
func (s *Scratch) Publish(path string) error {
	_ = s.lock.Unlock()
	_ = os.Remove(s.lock.Path()) // an empty hidden file would do no harm
	return os.Rename(s.Dir, path)
}

// RemoveAbandoned removes the scratch folders in dir that no process uses any more.
// Clearing up is never worth a failure.
func RemoveAbandoned(dir string) {
	for _, name := range list(dir) {
		if path := filepath.Join(dir, name); abandoned(path) {
			_ = os.RemoveAll(path)
		}
	}
}

func abandoned(path string) bool {
	match := scratchName.FindStringSubmatch(filepath.Base(path))
	if match == nil {
		return false
	}
	if info, err := os.Lstat(path); err != nil || !info.IsDir() {
		return false
	}
	free, err := lockIsFree(filepath.Join(path, scratchLockFile))
	if err == nil && !free {
		return false
	}
	if match[1] != hostname() {
		// Some cluster file systems keep locks within each node, so a free lock proves little.
		return free && idleFor(path, 7*24*time.Hour)
	}
	// A process number can be in use again, as it always is in a container. The minute spares a
	// folder whose maker is just about to lock or to publish it.
	pid, _ := strconv.Atoi(match[2])
	return !alive(pid) || free && idleFor(path, time.Minute)
}

// lockIsFree fails if there is no such file, or if the file system has no locks.
func lockIsFree(path string) (bool, error) {
	lock := flock.New(path, flock.SetFlag(os.O_RDWR))
	defer func() { _ = lock.Unlock() }()
	return lock.TryLock()
}

// idleFor reports whether nothing in a folder has changed for that long.
func idleFor(dir string, d time.Duration) bool {
	idle := true
	err := filepath.Walk(dir, func(_ string, info os.FileInfo, err error) error {
		idle = idle && err == nil && time.Since(info.ModTime()) > d
		return err
	})
	return idle && err == nil
}

func hostname() string {
	host, _ := os.Hostname() // an empty name serves too
	return host
}

func alive(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
