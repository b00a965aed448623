package study

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"

	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
)

// Merge rebuilds the merged tables from the runs that are finished and sound. The others are
// faults in the report, and no error. If no run is finished, it writes nothing.
func (f *Folder) Merge(ctx context.Context) (*Report, error) {
	// Of two merges at once, the later one must also be the one that saw more runs.
	unlock, err := outdir.Lock(ctx, filepath.Join(f.runsDir(), "merge.lock"))
	if err != nil {
		return nil, err
	}
	defer unlock()
	outdir.RemoveAbandoned(f.runsDir())
	outcomes, err := f.survey(ctx, Shard{}, f.verify)
	if err != nil {
		return nil, err
	}
	report := &Report{Status: f.newStatus(outcomes), design: &f.Plan.Design}
	if report.Finished == 0 {
		return report, nil
	}
	staging, err := outdir.Begin(f.Dir, outdir.Results())
	if err != nil {
		return nil, err
	}
	defer staging.Abort()

	runsOf := map[string][]*run{}
	for _, r := range report.runs {
		for _, name := range r.tables {
			runsOf[name] = append(runsOf[name], r)
		}
	}
	names := slices.Sorted(maps.Keys(runsOf))
	// The summary has by far the most columns, so it starts first.
	names = append([]string{outdir.Summary}, slices.DeleteFunc(names, func(n string) bool { return n == outdir.Summary })...)
	metadata, err := f.metadata(report.Status)
	if err != nil {
		return nil, err
	}
	err = inParallel(ctx, min(runtime.GOMAXPROCS(0), 4), len(names), func(i int) error {
		return f.mergeTable(ctx, names[i], runsOf[names[i]], staging.Path(names[i]), metadata)
	})
	if err != nil {
		return nil, err
	}
	if f.Plan.Capacity != nil {
		err = report.addCapacity(outcomes, staging.Path("capacity.arrow"), metadata)
	} else {
		err = report.addComparison(outcomes, staging.Path(outdir.Summary), staging.Path("comparison.arrow"), metadata)
	}
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	report.addWarnings(outcomes)
	if err := report.writeWarnings(staging.Path(outdir.SweepWarnings), metadata); err != nil {
		return nil, err
	}
	return report, staging.Commit()
}

// metadata is that of the first run, with the design and what was and was not merged.
func (f *Folder) metadata(s *Status) (metadata map[string]string, err error) {
	design, err := json.Marshal(f.Plan.Design)
	if err != nil {
		return nil, err
	}
	err = table.With(filepath.Join(f.runDir(s.runs[0]), outdir.Summary), func(source *table.Source) error {
		metadata = source.Metadata()
		metadata[designKey] = string(design)
		metadata[missingKey] = strconv.Itoa(s.Total - s.Finished)
		metadata[contentKey] = s.content()
		return nil
	})
	return metadata, err
}

// mergeTable reads each run's file twice, one at a time: first for its columns and labels,
// since a dictionary cannot grow once the file is begun, and then for its rows.
func (f *Folder) mergeTable(ctx context.Context, name string, runs []*run, path string, metadata map[string]string) error {
	each := func(use func(*run, *table.Source) error) error {
		for _, r := range runs {
			err := table.With(filepath.Join(f.runDir(r), name), func(s *table.Source) error { return use(r, s) })
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
		}
		return nil
	}
	var union table.Union
	if err := each(func(_ *run, s *table.Source) error { return union.Add(s) }); err != nil {
		return err
	}
	lead := f.Plan.newLead(name, union.Has)
	out, err := table.Assemble(path, append(slices.Clip(lead.columns), union.Columns...), metadata)
	if err != nil {
		return err
	}
	err = each(func(r *run, s *table.Source) error { return out.Copy(lead.cells(r), s) })
	return cmp.Or(err, out.Close())
}
