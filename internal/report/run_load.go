package report

import (
	"fmt"
	"math"

	"netsim/internal/report/chart"
	"netsim/internal/report/scan"
)

// mostIntervals is about what a figure's width can show.
const mostIntervals = 150

// spread is a weighted mean, and the extremes behind it.
type spread struct{ sum, weight, low, high float64 }

func (s *spread) add(x, weight float64) {
	if math.IsNaN(x) || !(weight > 0) {
		return
	}
	if s.weight == 0 {
		s.low, s.high = x, x
	}
	s.sum, s.weight, s.low, s.high = s.sum+x*weight, s.weight+weight, min(s.low, x), max(s.high, x)
}

func (s *spread) point(x, factor float64) chart.Point {
	p := chart.At(x, factor*s.sum/s.weight)
	if s.low < s.high {
		p.Low, p.High = factor*s.low, factor*s.high
	}
	return p
}

// track is a column of a table, gathered by time or by carrier.
type track struct {
	value   float64
	spreads []spread
}

func (t *track) add(i int, weight float64) {
	for len(t.spreads) <= i {
		t.spreads = append(t.spreads, spread{})
	}
	t.spreads[i].add(t.value, weight)
}

func (t *track) series(name string, look int, style chart.Style, factor float64, x func(i int) float64) chart.Series {
	s := chart.Series{Name: name, Look: look, Style: style}
	for i := range t.spreads {
		if t.spreads[i].weight > 0 {
			s.Points = append(s.Points, t.spreads[i].point(x(i), factor))
		}
	}
	return s
}

func (r *run) overTime() error {
	var rate, used, backlog, cells [2]track
	var middle track
	var start, end float64
	var cell int64
	var bytes [2]int64
	into := scan.Into{"cell": &cell, "start_s": &start, "end_s": &end}
	for d, dir := range directions() {
		into[dir.key+"_throughput_mbps"], into[dir.key+"_prb_utilisation"] = &rate[d].value, &used[d].value
		into[dir.key+"_backlog_bytes"] = &bytes[d]
	}
	var first, step, joined float64
	err := scan.Rows(r.path("timeseries"), into, func() {
		if step == 0 {
			first, step = start, end-start
			joined = math.Ceil(math.Round(r.summary.DurationS/step) / mostIntervals)
		}
		i := math.Round((start-first)/step) / joined
		if !(i >= 0 && i <= mostIntervals) || cell < 0 || cell >= r.summary.Cells {
			return
		}
		middle.value = (start + end) / 2
		middle.add(int(i), end-start)
		for d := range rate {
			backlog[d].value, cells[d].value = float64(bytes[d]), rate[d].value
			for _, t := range []*track{&rate[d], &used[d], &backlog[d]} {
				t.add(int(i), end-start)
			}
			cells[d].add(int(cell), end-start)
		}
	})
	s := r.section("Load over time")
	if len(middle.spreads) == 0 || !r.active(0) && !r.active(1) {
		s.note("There was no traffic.")
		return err
	}
	caption := fmt.Sprintf("Means over %s ms.", number(math.Round(1000*step*joined), 3))
	if r.summary.Cells > 1 || joined > 1 {
		caption += fmt.Sprintf(" The band spans the lowest and highest of any cell in any %s ms.", number(math.Round(1000*step), 3))
	}
	plot := func(t *track, d int, label string, factor float64, include ...float64) *chart.XY {
		return &chart.XY{
			X:      chart.Axis{Label: "Time from the start of the warm-up (s)", Tight: true, Include: []float64{first, end}},
			Y:      chart.Axis{Label: label, Include: include},
			Series: []chart.Series{t.series("", d, chart.Curve, factor, func(i int) float64 { return middle.spreads[i].point(0, 1).Y })},
		}
	}
	for d, dir := range directions() {
		if !r.active(d) {
			continue
		}
		s.add(dir.key+"-throughput-over-time", dir.name+" throughput", caption, plot(&rate[d], d, dir.name+" cell throughput (Mbit/s)", 1, 0))
		s.add(dir.key+"-prbs-over-time", dir.name+" PRBs used", caption, plot(&used[d], d, dir.name+" data PRBs used (%)", 100, 0, 100))
		s.add(dir.key+"-backlog-over-time", dir.name+" backlog", caption+" Steady growth means overload.",
			plot(&backlog[d], d, dir.name+" backlog per cell (kB)", 1e-3, 0))
	}
	if r.summary.Cells > 1 {
		s = r.section("Load per cell")
		for d, dir := range directions() {
			if r.active(d) {
				s.add(dir.key+"-throughput-per-cell", dir.name+" throughput", "Bytes delivered in each cell, over the measured time.",
					bars(&cells[d], d, "Cell (number)", dir.name+" cell throughput (Mbit/s)", 1))
			}
		}
	}
	return err
}

func bars(t *track, look int, of, label string, factor float64, include ...float64) *chart.XY {
	return &chart.XY{
		X:      chart.Axis{Label: of, Whole: true, Tight: true, Include: []float64{-0.4, float64(len(t.spreads)) - 0.6}},
		Y:      chart.Axis{Label: label, Include: include},
		Series: []chart.Series{t.series("", look, chart.Bars, factor, func(i int) float64 { return float64(i) })},
	}
}

func (r *run) perCarrier() error {
	var rate, prbs, cces track
	var carrier int64
	err := scan.Rows(r.path("carriers"), scan.Into{
		"carrier": &carrier, "dl_throughput_mbps": &rate.value, "dl_prb_utilisation": &prbs.value, "pdcch_cce_utilisation": &cces.value,
	}, func() {
		for _, t := range []*track{&rate, &prbs, &cces} {
			if carrier >= 0 && carrier < r.summary.Carriers {
				t.add(int(carrier), 1)
			}
		}
	})
	if len(rate.spreads) == 0 {
		return err
	}
	const of = "Carrier (number; 0 is the PCell)"
	s, mean := r.section("Load per carrier"), ""
	if r.summary.Cells > 1 {
		mean = " Mean over the cells."
	}
	s.add("dl-throughput-per-carrier", "Downlink throughput", "Bytes decoded, with RLC and MAC headers."+mean,
		bars(&rate, 0, of, "Downlink throughput (Mbit/s)", 1))
	s.add("dl-prbs-per-carrier", "Downlink PRBs used", "Share of each carrier's PRBs assigned, for new data or retransmissions."+mean, bars(&prbs, 0, of, "Downlink PRBs used (%)", 100, 100))
	s.add("cces-per-carrier", "PDCCH CCEs used", "Share of each carrier's control channel elements (CCEs) used. The PCell's also carry the uplink grants."+mean, bars(&cces, 0, of, "PDCCH CCEs used (%)", 100, 100))
	return err
}
