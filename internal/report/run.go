package report

import (
	"fmt"
	"math"
	"slices"

	"netsim/internal/results/table"
	"netsim/metrics"
)

// run is the result of one simulation.
type run struct {
	*folder
	*page
	summary *metrics.Summary
}

func (r *run) side(d int) *metrics.Direction {
	return [2]*metrics.Direction{&r.summary.DL, &r.summary.UL}[d]
}

// active reports whether a direction had traffic of its own. RLC's status reports are none.
func (r *run) active(d int) bool { return r.side(d).Bytes.Offered > 0 }

// readSummary returns a run's summary, and its row with just the columns that the file has.
func (f *folder) readSummary() (s *metrics.Summary, row table.Object, err error) {
	rows, _, err := table.Read[metrics.Summary](f.path("summary"))
	if err != nil {
		return nil, nil, err
	} else if len(rows) != 1 {
		return nil, nil, fmt.Errorf("%s has %d rows, and a run's has one", f.path("summary"), len(rows))
	}
	err = table.EachRow(f.path("summary"), func(o table.Object) error {
		row = slices.Clone(o)
		return nil
	})
	return &rows[0], row, err
}

func runPage(f *folder) (*page, error) {
	s, row, err := f.readSummary()
	if err != nil {
		return nil, err
	}
	warnings, err := f.runWarnings(s)
	if err != nil {
		return nil, err
	}
	r := &run{folder: f, summary: s, page: &page{
		Title: f.title(s.Name), Warnings: warnings, Scenario: f.metadata["netsim.scenario"],
		Subtitle: fmt.Sprintf("One run with seed %d: %s, %s, %s, %g s measured. One run has no intervals; a sweep's replications give them.",
			s.Seed, count(s.Cells, "cell"), count(s.Carriers, "carrier"), count(s.UEs, "UE"), s.DurationS),
	}}
	for _, part := range []func() error{r.headline, r.distributions, r.causes, r.overTime, r.perCarrier, r.maps} {
		if err := part(); err != nil {
			return nil, err
		}
	}
	r.allColumns(row)
	return r.page, nil
}

func (r *run) allColumns(row table.Object) {
	g := grid{Title: "summary.arrow", Text: 3, Head: []string{"Column", "Value", "Meaning"}}
	for _, c := range row {
		text := fmt.Sprint(c.Value)
		if x, isFloat := c.Value.(float64); isFloat {
			text = number(x, 5)
		} else if c.Value == nil {
			text = number(math.NaN(), 0)
		}
		g.Rows = append(g.Rows, []string{c.Name, text, describeNamed(c.Name).Doc})
	}
	r.section("Every number").Tables = []grid{g}
}
