package report

import (
	"cmp"
	"fmt"
	"slices"

	"netsim/internal/report/chart"
	"netsim/internal/report/scan"
)

// loss is a row of causes.arrow.
type loss struct {
	direction, layer, cause string
	count, prbs             int64
}

func (r *run) causes() error {
	var row loss
	var losses []loss
	err := scan.Rows(r.path("causes"), scan.Into{
		"direction": &row.direction, "layer": &row.layer, "cause": &row.cause, "count": &row.count, "prbs": &row.prbs,
	}, func() {
		if row.count > 0 {
			losses = append(losses, row)
		}
	})
	s := r.section("Where the capacity went",
		"Each retransmission and loss has one root cause: the first thing that went wrong. netsim explain shows episodes of any of them.")
	for d, dir := range directions() {
		own := slices.DeleteFunc(slices.Clone(losses), func(l loss) bool { return l.direction != dir.key })
		if shares := r.spending(d, own); shares != nil {
			caption := "Shares of the PRBs of all downlink subframes and carriers."
			if d == 1 {
				caption = "Shares of the PCell's uplink PRBs. First transmissions are the assigned PRBs less the rows below; they include RLC status and CSI reports."
			}
			s.add(dir.key+"-capacity", dir.name+" PRBs", caption+" RLC retransmissions count as first transmissions.", spendingPlot(dir, shares))
		}
		if plot := causePlot(dir, own); plot != nil {
			s.add(dir.key+"-causes", dir.name+" root causes", "Retransmissions and losses by the first thing that went wrong. Causes that never occurred are left out.", plot)
		}
	}
	if plot := r.controlErrors(); plot != nil {
		s.add("control-errors", "Control errors", "Each kind of error against the occasions on which it could happen, such as DCIs sent or feedback awaited. The counts are at the right.", plot)
	}
	g := grid{Title: "causes.arrow", Text: 3, Head: []string{"Direction", "Layer", "Cause", "Count", "PRBs"}}
	for _, l := range losses {
		g.Rows = append(g.Rows, []string{l.direction, l.layer, l.cause, fmt.Sprint(l.count), map[bool]string{true: fmt.Sprint(l.prbs)}[l.prbs >= 0]})
	}
	if len(losses) == 0 {
		s.note("Nothing was retransmitted or lost.")
	} else {
		s.Tables = []grid{g}
	}
	return err
}

// supply returns the PRBs of all cells in the measured time: the downlink's, or the uplink's with the PUCCH.
func (r *run) supply(d int) (prbs int64, band int) {
	if r.scenario == nil {
		return 0, 0
	}
	cfg, err := r.scenario.Cell()
	if err != nil {
		return 0, 0
	}
	first, length := r.scenario.Warmup.Milliseconds(), r.scenario.Duration.Milliseconds()
	for i := range min(length, 10) { // the frame repeats after ten subframes
		for k := range cfg.Carriers {
			if d == 0 && cfg.Timing.HasDL(k, first+i) || d == 1 && k == 0 && cfg.Timing.HasUL(first+i) {
				prbs += (length - i + 9) / 10 * int64(cfg.Carriers[k].PRBs)
			}
		}
	}
	return prbs * r.summary.Cells, cfg.Carriers[0].PRBs
}

// portion is a use of the band.
type portion struct {
	name  string
	share float64
	kind  int
}

// The kinds of portion.
const (
	useful = iota
	wasted
	other
)

// spending divides a direction's band among its uses. It returns nil if the band's size is unknown.
func (r *run) spending(d int, losses []loss) []portion {
	prbs, band := r.supply(d)
	used := r.side(d).PRBUtilisation
	if prbs == 0 || !(used >= 0) {
		return nil
	}
	control := float64(d) * float64(r.summary.PUCCHPRBs) / float64(band)
	portions := []portion{{"First transmissions", used * (1 - control), useful}}
	for _, l := range losses {
		if what := map[string]string{"harq": "Repeats: ", "unused-pusch": "Unused: "}[l.layer]; what != "" {
			share := float64(l.prbs) / float64(prbs)
			portions = append(portions, portion{what + l.cause, share, wasted})
			portions[0].share = max(0, portions[0].share-share)
		}
	}
	slices.SortStableFunc(portions[1:], func(a, b portion) int { return cmp.Compare(b.share, a.share) })
	if d == 1 {
		portions = append(portions, portion{"PUCCH", control, other})
	}
	return append(portions, portion{"Not assigned", (1 - used) * (1 - control), other})
}

func spendingPlot(dir direction, portions []portion) *chart.Rows {
	c := &chart.Rows{
		Value:  chart.Axis{Label: dir.name + " PRBs (%)", Include: []float64{100}},
		Series: []chart.Series{useful: {Style: chart.Bars}, wasted: {Style: chart.Bars, Look: 1}, other: {Style: chart.Bars, Colour: chart.Grey}},
	}
	for i, p := range portions {
		c.Names, c.Notes = append(c.Names, p.name), append(c.Notes, number(100*p.share, 3)+"%")
		c.Series[p.kind].Points = append(c.Series[p.kind].Points, chart.At(float64(i), 100*p.share))
	}
	return c
}

func causePlot(dir direction, losses []loss) *chart.Rows {
	c := &chart.Rows{Value: chart.Axis{Label: dir.name + " events (count per run)", Log: true, Include: []float64{1, 10}}}
	slices.SortStableFunc(losses, func(a, b loss) int { return cmp.Compare(b.count, a.count) })
	layers := []string{"harq", "rlc", "unused-pusch"}
	series := []chart.Series{{Name: "HARQ retransmissions"}, {Name: "RLC retransmissions", Look: 1}, {Name: "Unused PUSCH occasions", Look: 2}}
	for _, l := range losses {
		if i := slices.Index(layers, l.layer); i >= 0 {
			if !slices.Contains(c.Names, l.cause) {
				c.Names = append(c.Names, l.cause)
			}
			series[i].Points = append(series[i].Points, chart.At(float64(slices.Index(c.Names, l.cause)), float64(l.count)))
		}
	}
	if c.Series = slices.DeleteFunc(series, func(s chart.Series) bool { return s.Points == nil }); len(c.Series) == 0 {
		return nil
	}
	return c
}

func (r *run) controlErrors() *chart.Rows {
	s := r.summary
	c := &chart.Rows{
		Frame: chart.Frame{Bounds: "never seen; drawn at one in all its occasions"},
		Value: chart.Axis{Label: "Rate (events per occasion)", Log: true}, Series: make([]chart.Series, 1),
	}
	for _, e := range []struct {
		name              string
		events, occasions int64
	}{
		{"DL DCI missed", s.DL.Counts.DCIsMissed, s.DL.Counts.DCIsSent},
		{"UL grant missed", s.UL.Counts.DCIsMissed, s.UL.Counts.DCIsSent},
		{"Wrong codebook size", s.CodebookSizeErrors, s.HARQACKExpected},
		{"Wrong codebook order", s.CodebookMappingErrors, s.HARQACKExpected},
		{"PUCCH collision", s.PUCCHCollisions, s.HARQACKExpected},
		{"ACK lost", s.ACKsLost, s.ACKs},
		{"PHICH misread", s.PHICHACKToNACK + s.PHICHNACKToACK, s.PHICHRead},
		{"CQI lost or wrong", s.CQILost + s.CQIErrors, s.CQIReports},
	} {
		if e.occasions == 0 {
			continue
		}
		p := chart.At(float64(len(c.Names)), float64(max(e.events, 1))/float64(e.occasions))
		if e.events == 0 {
			p.Bound = chart.Below
		}
		c.Names, c.Notes = append(c.Names, e.name), append(c.Notes, fmt.Sprint(e.events))
		c.Series[0].Points = append(c.Series[0].Points, p)
	}
	if c.Names == nil {
		return nil
	}
	return c
}
