package report

import (
	"fmt"
	"math"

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

func runPage(f *folder) (*page, error) {
	rows, _, err := table.Read[metrics.Summary](f.path("summary"))
	if err != nil {
		return nil, err
	} else if len(rows) != 1 {
		return nil, fmt.Errorf("%s has %d rows, and a run's has one", f.path("summary"), len(rows))
	}
	s := &rows[0]
	r := &run{folder: f, summary: s, page: &page{
		Title: s.Name, Warnings: s.Warnings(), Scenario: f.metadata["netsim.scenario"],
		Subtitle: fmt.Sprintf("One run with seed %d: %s, %s, %s, %g s measured. One run has no intervals; a sweep's replications give them.",
			s.Seed, count(s.Cells, "cell"), count(s.Carriers, "carrier"), count(s.UEs, "UE"), s.DurationS),
	}}
	r.headline()
	for _, part := range []func() error{r.distributions, r.causes, r.overTime, r.perCarrier, r.maps} {
		if err := part(); err != nil {
			return nil, err
		}
	}
	r.allColumns()
	return r.page, nil
}

func (r *run) headline() {
	for d, dir := range directions() {
		s := r.side(d)
		edge, edgeMbps := "edge UE (5%)", s.EdgeMbps
		if !math.IsNaN(s.FlowThroughputP5Mbps) { // a UE with light traffic gets just what it was offered
			edge, edgeMbps = "slow flows (5%)", s.FlowThroughputP5Mbps
		}
		for _, t := range []struct {
			label, unit string
			value       float64
		}{
			{"cell throughput", "Mbit/s", s.ThroughputMbps},
			{edge, "Mbit/s", edgeMbps},
			{"PRBs used", "%", 100 * s.PRBUtilisation},
			{"mean flow delay", "ms", s.FlowDelayMeanMS},
			{"95% flow delay", "ms", s.FlowDelayP95MS},
		} {
			if !math.IsNaN(t.value) && (r.active(d) || t.label == "cell throughput") {
				r.Tiles = append(r.Tiles, tile{dir.name + " " + t.label, number(t.value, 3), t.unit})
			}
		}
	}
}

func (r *run) allColumns() {
	g := grid{Title: "summary.arrow", Text: 3, Head: []string{"Column", "Value", "Meaning"}}
	row := table.JSON(r.summary)
	for i, c := range table.Columns[metrics.Summary]() {
		text := fmt.Sprint(row[i].Value)
		if x, isFloat := row[i].Value.(float64); isFloat {
			text = number(x, 5)
		} else if row[i].Value == nil {
			text = number(math.NaN(), 0)
		}
		g.Rows = append(g.Rows, []string{c.Name, text, c.Doc})
	}
	r.section("Every number").Tables = []grid{g}
}
