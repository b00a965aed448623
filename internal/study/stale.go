package study

import (
	"context"
	"fmt"
	"path/filepath"

	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
)

// The metadata that a merge adds to that of the first run.
const (
	designKey  = "netsim.study"
	missingKey = "netsim.missing"
	contentKey = "netsim.content" // tells which design and runs a merged table holds
)

// summaryMetadata returns nil if the folder has no summary that can be read.
func summaryMetadata(dir string) (metadata map[string]string) {
	_ = table.With(filepath.Join(dir, outdir.Summary), func(source *table.Source) error {
		metadata = source.Metadata()
		return nil
	})
	return metadata
}

// HasMergedTables reports whether a merge has written the folder's tables, however long ago.
func (f *Folder) HasMergedTables() bool { return summaryMetadata(f.Dir)[designKey] != "" }

// Merged reports whether the merged tables hold just the runs that are finished.
func (s *Status) Merged() bool { return summaryMetadata(s.folder.Dir)[contentKey] == s.content() }

// Stale says why the merged tables in dir are not what a merge would write now. It returns "" if
// they are, or if dir has no merged tables or no plan to compare them with. It does not merge,
// because a folder whose runs were deleted to save room would lose its results.
func Stale(ctx context.Context, dir string, sim Simulator) (warning string, err error) {
	if !IsFolder(dir) || summaryMetadata(dir)[designKey] == "" {
		return "", nil
	}
	f, err := Open(dir, sim)
	if err != nil {
		return fmt.Sprintf("the merged tables in %s may be out of date: %v", dir, err), nil
	}
	var status *Status
	// Only the slower look finds the damaged runs, which a merge leaves out.
	for _, verify := range []bool{false, true} {
		status, err = f.Status(ctx, Shard{}, verify)
		if err != nil || status.Merged() {
			return "", err
		}
	}
	return fmt.Sprintf("the merged tables are out of date: the study or its runs have changed since the last merge, "+
		"and %d of %d replications are now finished; to bring them up to date: %s", status.Finished, status.Total, f.MergeCommand()), nil
}

// Incomplete says how many replications the merged tables in dir lack, or returns "".
func Incomplete(dir string) (warning string) {
	missing := summaryMetadata(dir)[missingKey]
	if missing == "" || missing == "0" {
		return ""
	}
	return "the sweep was incomplete when it was merged; replications missing from its tables: " + missing
}
