package outdir

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// Fresh makes a new folder in parent, named after name and the time. Programs that call it at
// the same moment get different folders.
func Fresh(parent, name string, now time.Time) (string, error) {
	name = regexp.MustCompile(`[^A-Za-z0-9_]+`).ReplaceAllString(name, "-")
	stem := strings.TrimLeft(fmt.Sprintf("%.60s-%s", strings.Trim(name, "-"), now.Format("20060102-150405")), "-")
	dir := filepath.Join(parent, stem)
	removeKilled(parent)
	err := os.MkdirAll(parent, 0o777)
	for n := 2; err == nil; n++ {
		if err = os.Mkdir(dir, 0o777); err == nil {
			return dir, nil
		}
		if errors.Is(err, fs.ErrExist) {
			dir, err = filepath.Join(parent, fmt.Sprintf("%s-%d", stem, n)), nil
		}
	}
	return "", cannotWrite(parent, err)
}

// freshName is how the name of a folder from Fresh ends.
var freshName = regexp.MustCompile(`\d{8}-\d{6}(-\d+)?$`)

// removeKilled removes the fresh folders that hold nothing but what a killed run left. No later
// command would name them.
func removeKilled(parent string) {
	for _, name := range list(parent) {
		if !freshName.MatchString(name) {
			continue
		}
		dir := filepath.Join(parent, name)
		if inside := list(dir); len(inside) == 1 && abandoned(filepath.Join(dir, inside[0])) {
			RemoveAbandoned(dir)
			_ = os.Remove(dir)
		}
	}
}
