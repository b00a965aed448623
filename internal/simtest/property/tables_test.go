package property

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"netsim/configs"
	"netsim/internal/simtest"
)

var directions = []string{"dl", "ul"}

func (r *run) checkTables() {
	for _, name := range []string{"summary", "ues", "carriers", "flows", "causes", "timeseries"} {
		for _, row := range r.table(name) {
			r.checkRanges(name, row)
		}
	}
	r.checkParts()
	for _, d := range directions {
		r.checkBytes(d)
		r.checkFlows(d)
		r.checkCauses(d)
	}
	s, carried := r.summary(), int64(0)
	for _, a := range r.auditors {
		carried += a.started - a.ended
	}
	r.equal("downlink blocks balance", carried+s.Int("dl_transport_blocks"),
		s.Int("dl_blocks_acknowledged")+s.Int("dl_blocks_given_up")+s.Int("dl_blocks_in_flight"))
}

func (r *run) equal(what string, got, want int64) {
	if got != want {
		r.add(what, "%d is not %d", got, want)
	}
}

var (
	signed = regexp.MustCompile(`_(db|m)$`)
	shares = regexp.MustCompile(`_(utilisation|share|outage)$`)
)

func (r *run) checkRanges(name string, row simtest.Row) {
	// No carrier has more than two layers of 6 bits in 168 REs a PRB.
	peakMbps := 0.0
	for _, k := range r.sc.Carriers() {
		peakMbps += float64(k.PRBs) * 168 * 2 * 6 / 1000
	}
	for _, c := range row {
		v, least, most := 0.0, 0.0, math.MaxFloat64
		switch value := c.Value.(type) {
		case int64:
			v = float64(value)
		case float64:
			v = value
		default:
			continue
		}
		switch {
		case signed.MatchString(c.Name):
			least = -most
		case strings.HasSuffix(c.Name, "cce_utilisation") && !r.sc.PDCCH.Blocking, strings.HasPrefix(c.Name, "pdcch_") && !r.sc.PDCCH.Blocking: // which then has no limit
		case shares.MatchString(c.Name):
			most = 1 + 1e-6 // powers are float32
		case strings.Contains(c.Name, "delay"):
			// A quantile is read from a histogram.
			least, most = 0.98, 1.02*float64((r.sc.Warmup+r.sc.Duration).Milliseconds())
		case strings.HasSuffix(c.Name, "_mbps") && name != "timeseries": // in which reordering comes out in bursts
			most = peakMbps * float64(r.sc.Warmup+r.sc.Duration) / float64(r.sc.Duration)
		}
		if v < least || v > most {
			r.add("absurd "+name+"."+c.Name, "%v is outside %v to %v", v, least, most)
		}
	}
}

// checkParts compares the summary with itself and with the sums of the other tables.
func (r *run) checkParts() {
	s := r.summary()
	for _, pair := range [][2]string{
		{"dl_dcis_missed", "dl_dcis_sent"}, {"ul_dcis_missed", "ul_dcis_sent"},
		{"dl_needless_retransmissions", "dl_harq_retransmissions"}, {"ul_needless_retransmissions", "ul_harq_retransmissions"},
		{"dl_flows_dropped", "dl_flows_unfinished"}, {"ul_flows_dropped", "ul_flows_unfinished"},
		{"acks_lost", "acks"}, {"false_acks", "dl_blocks_acknowledged"}, {"cqi_lost", "cqi_reports"}, {"cqi_errors", "cqi_reports"},
		{"codebook_size_errors", "harq_ack_expected"}, {"codebook_mapping_errors", "harq_ack_expected"},
		{"harq_ack_lost_to_drop_lone_nack", "harq_ack_dropped"}, {"harq_ack_lost_to_drop_implausible_dai", "harq_ack_dropped"},
		{"phich_nack_to_ack", "phich_read"}, {"phich_ack_to_nack", "phich_read"},
		{"ul_first_grants_missed", "ul_dcis_missed"}, {"ul_retransmission_grants_missed", "ul_dcis_missed"},
	} {
		if part, whole := s.Int(pair[0]), s.Int(pair[1]); part > whole {
			r.add(pair[0]+" exceeds "+pair[1], "%d of %d", part, whole)
		}
	}
	r.equal("kinds of uplink repeat", s.Int("ul_adaptive_retransmissions")+s.Int("ul_non_adaptive_retransmissions"), s.Int("ul_harq_retransmissions"))
	r.equal("rows of ues", int64(len(r.table("ues"))), s.Int("ues"))
	for _, name := range []string{"ues", "carriers", "timeseries"} {
		sums := map[string]int64{}
		for _, row := range r.table(name) {
			for _, c := range row {
				if v, ok := c.Value.(int64); ok {
					sums[c.Name] += v
				}
			}
		}
		for _, c := range s {
			if sum, ok := sums[c.Name]; ok {
				r.equal("sum of "+name+"."+c.Name, sum, s.Int(c.Name))
			}
		}
	}
}

func (r *run) checkBytes(d string) {
	for _, u := range r.table("ues") {
		r.equal(d+" bytes balance", u.Int(d+"_bytes_delivered")+u.Int(d+"_bytes_dropped")+u.Int(d+"_bytes_pending"), u.Int(d+"_bytes_offered"))
	}
	s, megabits, backlog := r.summary(), 0.0, map[int64]int64{}
	for _, row := range r.table("timeseries") {
		megabits += row.Float(d+"_throughput_mbps") * (row.Float("end_s") - row.Float("start_s"))
		backlog[row.Int("cell")] = row.Int(d + "_backlog_bytes")
	}
	var pending int64
	for _, bytes := range backlog {
		pending += bytes
	}
	r.equal(d+" backlog at the end", pending, s.Int(d+"_bytes_pending"))
	measured := int64(math.Round(s.Float(d+"_throughput_mbps") * s.Float("duration_s") * float64(s.Int("cells")) * 1e6 / 8))
	r.equal(d+" throughput of the intervals", int64(math.Round(megabits*1e6/8)), measured)
	if r.sc.Warmup == 0 {
		r.equal(d+" throughput against bytes delivered", measured, s.Int(d+"_bytes_delivered"))
	}
}

// checkFlows sees that flows end whole and in order. The queues themselves panic at an SDU that
// comes twice, out of order or in part.
func (r *run) checkFlows(d string) {
	statuses, latest := map[string]int64{}, map[int64]float64{}
	for _, f := range r.table("flows") {
		if f.Text("direction") != d {
			continue
		}
		status, size, delivered, dropped := f.Text("status"), f.Int("size_bytes"), f.Int("delivered_bytes"), f.Int("dropped_bytes")
		statuses[status]++
		if settled := delivered + dropped; settled > size || status != "unfinished" && (settled < size || (dropped > 0) != (status == "dropped")) {
			r.add("bytes of a flow", "%v", f)
		}
		if status == "completed" {
			if f.Float("arrival_s") < latest[f.Int("ue")] {
				r.add("flows out of order", "%v", f)
			}
			latest[f.Int("ue")] = f.Float("arrival_s")
		}
	}
	r.equal(d+" flows completed", statuses["completed"], r.summary().Int(d+"_flows_completed"))
	r.equal(d+" flows unfinished", statuses["unfinished"]+statuses["dropped"], r.summary().Int(d+"_flows_unfinished"))
}

func (r *run) checkCauses(d string) {
	sums, never := map[string]int64{}, impossible(r.sc, d, slices.ContainsFunc(r.table("ues"), func(ue simtest.Row) bool { return ue.Bool("spatial_bundling") }))
	for _, row := range r.table("causes") {
		if row.Text("direction") != d || row.Int("count") == 0 {
			continue
		}
		layer, cause := row.Text("layer"), row.Text("cause")
		sums[layer] += row.Int("count")
		if never[cause] || layer == "dropped-bytes" && cause != "full-queue" && r.sc.RLC.Mode == "am" {
			r.add("impossible cause: "+d+" "+cause, "%d at layer %s", row.Int("count"), layer)
		}
	}
	s := r.summary()
	r.equal(d+" causes of HARQ repeats", sums["harq"], s.Int(d+"_harq_retransmissions"))
	r.equal(d+" causes of RLC repeats", sums["rlc"], s.Int(d+"_rlc_retransmissions"))
	r.equal(d+" causes of dropped bytes", sums["dropped-bytes"], s.Int(d+"_bytes_dropped"))
	if d == "ul" {
		r.equal("causes of unused occasions", sums["unused-pusch"], s.Int("ul_unused_occasions"))
	}
}

// impossible tells which causes the scenario has switched off.
func impossible(sc *configs.Scenario, d string, anyUEBundles bool) map[string]bool {
	off := func(rate configs.Auto[float64]) bool { return rate.Or(1) == 0 }
	e, ack := &sc.Errors, &sc.HARQACK
	allHeard := off(e.DCIMiss) && sc.SCells.DeactivationTimer.Word != ""
	agreed := allHeard && off(e.FalseGrant)
	inStep := agreed && off(e.PHICHACKToNACK) && off(e.PHICHNACKToACK) && e.PUSCH.Word == ""
	return map[string]bool{
		"data-channel":      d == "dl" && off(e.PDSCH) || d == "ul" && off(e.PUSCH),
		"missed-grant":      allHeard,
		"false-grant":       off(e.FalseGrant),
		"pucch-noise":       off(e.PUCCH) && e.PUSCH.Word == "",
		"pucch-collision":   inStep,
		"pusch-collision":   inStep,
		"codebook-size":     inStep,
		"codebook-order":    inStep,
		"bundling":          d == "ul" || ack.Format == "auto" && !anyUEBundles && sc.PCell.Frame == "fdd",
		"withheld-feedback": !ack.DropLoneNACK && !ack.DropImplausibleDAI,
		"phich-nack-to-ack": off(e.PHICHNACKToACK),
		"phich-ack-to-nack": off(e.PHICHACKToNACK),
	}
}
