package main

import (
	"os"
	"path/filepath"
	"strings"
)

// warnOfStale names the exports and figures beside results that have just been replaced. They stay,
// because a user may have edited them, or named a file of their own so.
func warnOfStale(c *console, dir string) {
	var stale []string
	tables, _ := tablesAt(dir)
	for _, table := range tables {
		for _, format := range []string{"csv", "parquet"} {
			if name := strings.TrimSuffix(table, "arrow") + format; exists(name) {
				stale = append(stale, filepath.Base(name))
			}
		}
	}
	if len(tables) > 0 && exists(filepath.Join(dir, "figures")) {
		stale = append(stale, "figures/")
	}
	if stale != nil {
		c.log.Warn().Msgf("made from the earlier tables, until netsim export or report is run again: %s", strings.Join(stale, ", "))
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
