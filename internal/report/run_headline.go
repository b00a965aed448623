package report

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"netsim/internal/report/scan"
	"netsim/internal/results/table"
	"netsim/metrics"
)

// mostHeadlineGroups keeps the headline short.
const mostHeadlineGroups = 8

// headline shows the cell's load, and what the users got: by group if several have traffic, since
// a figure that pools files and voice packets describes neither.
func (r *run) headline() error {
	groups, _, err := table.Read[metrics.Group](r.path("groups"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) { // the first release wrote no groups
		return err
	}
	groups = slices.DeleteFunc(groups, func(g metrics.Group) bool { return g.DL.Bytes.Offered+g.UL.Bytes.Offered == 0 })
	var cell headline
	for d, dir := range directions() {
		cell.add(dir.name+" cell throughput", r.side(d).ThroughputMbps, "Mbit/s")
		if r.active(d) {
			cell.add(dir.name+" PRBs used", 100*r.side(d).PRBUtilisation, "%")
		}
	}
	if err := r.addControlLoad(&cell); err != nil {
		return err
	}
	r.Headlines = []headline{cell}
	if len(groups) < 2 {
		r.addServices("All UEs", table.JSON(r.summary))
		return nil
	}
	r.Headlines[0].Title = "Cell"
	for _, g := range groups[:min(len(groups), mostHeadlineGroups)] {
		r.addServices(fmt.Sprintf("Group %s, %s", g.Name, count(g.UEs, "UE")), table.JSON(g))
	}
	if more := len(groups) - mostHeadlineGroups; more > 0 {
		r.Headlines = append(r.Headlines, headline{Title: fmt.Sprintf("%d more in groups.arrow", more)})
	}
	return nil
}

// addServices shows the measures that suit the traffic in a row of the summary or of the groups.
func (r *run) addServices(title string, row table.Object) {
	h := headline{Title: title}
	for _, dir := range directions() {
		value := func(column string) float64 { return numberIn(row, dir.key+"_"+column) }
		add := func(label, column, unit string) { h.add(dir.name+" "+label, value(column), unit) }
		switch {
		case value("bytes_offered") == 0:
		case !math.IsNaN(value("voip_outage")):
			h.add(dir.name+" VoIP UEs in outage", 100*value("voip_outage"), "%")
			add("mean packet delay", "flow_delay_mean_ms", "ms")
			add("95% packet delay", "flow_delay_p95_ms", "ms")
		case !math.IsNaN(value("flow_throughput_mean_mbps")):
			add("mean user-perceived throughput (UPT)", "flow_throughput_mean_mbps", "Mbit/s")
			add("5% UPT", "flow_throughput_p5_mbps", "Mbit/s")
			add("median UPT", "flow_throughput_p50_mbps", "Mbit/s")
			add("95% UPT", "flow_throughput_p95_mbps", "Mbit/s")
			add("mean flow delay", "flow_delay_mean_ms", "ms")
			add("95% flow delay", "flow_delay_p95_ms", "ms")
		default:
			add("throughput per cell", "throughput_mbps", "Mbit/s")
			add("edge UE (5%)", "edge_mbps", "Mbit/s")
		}
	}
	if h.Tiles != nil {
		r.Headlines = append(r.Headlines, h)
	}
}

// addControlLoad shows the busiest carrier, because a mean over the carriers would hide a PCell that blocks.
func (r *run) addControlLoad(h *headline) error {
	var cces track
	var carrier int64
	err := scan.Rows(r.path("carriers"), scan.Into{"carrier": &carrier, "pdcch_cce_utilisation": &cces.value}, func() {
		if carrier >= 0 && carrier < r.summary.Carriers {
			cces.add(int(carrier), 1)
		}
	})
	name, most := "", -1.0
	for i := range cces.spreads {
		if percent := cces.spreads[i].point(0, 100).Y; percent > most {
			name = fmt.Sprint("carrier ", i)
			if i == 0 {
				name = "PCell"
			}
			most = percent
		}
	}
	if name != "" {
		h.add("CCEs used on the busiest carrier ("+name+")", most, "%")
	}
	return err
}

// numberIn returns a row's value in a numeric column, or NaN.
func numberIn(row table.Object, column string) float64 { return table.Number(row.Get(column)) }
