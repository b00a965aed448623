package main

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"netsim/internal/results/outdir"
	"netsim/internal/study"
)

// warnOfStaleTables is for every command that reads a sweep's merged tables. It logs and returns
// a warning if they are out of date.
func warnOfStaleTables(ctx context.Context, c *console, dir string) (warning string, err error) {
	warning, err = study.Stale(ctx, dir, simulator())
	if warning != "" {
		c.log.Warn().Msg(warning)
	}
	return warning, err
}

// warnOfStale names the exports and figures beside results that have just been replaced. They stay,
// because a paper or a script may use them.
func warnOfStale(c *console, dir string) {
	var stale []string
	for _, table := range outdir.Results().Writes { // also the tables that only the earlier results had
		for _, format := range []string{"csv", "parquet"} {
			if name := strings.TrimSuffix(table, "arrow") + format; exists(filepath.Join(dir, name)) {
				stale = append(stale, name)
			}
		}
	}
	if exists(filepath.Join(dir, outdir.Figures)) {
		stale = append(stale, outdir.Figures+"/")
	}
	if stale != nil {
		c.log.Warn().Msgf("made from the earlier tables, until netsim export or report is run again: %s", strings.Join(stale, ", "))
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
