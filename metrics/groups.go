package metrics

import "slices"

// Group is a row of groups.arrow: the UEs of one group of the scenario, in all cells.
// A figure that is undefined is NaN here, and null in files.
type Group struct {
	Name   string `col:"group" label:"true" doc:"The group's name in the scenario."`
	Bearer string `col:"bearer" label:"true" doc:"Null in the row that covers all of the group's traffic."`
	UEs    int64  `col:"ues" doc:"The group's UEs in all cells, those that came and went included."`

	DL GroupDirection `prefix:"dl_" about:"Downlink"`
	UL GroupDirection `prefix:"ul_" about:"Uplink"`
}

func (g *Group) directions() [2]*GroupDirection { return [2]*GroupDirection{&g.DL, &g.UL} }

// GroupDirection has those figures of Direction that can be told for some of the UEs.
type GroupDirection struct {
	ThroughputMbps float64 `col:"throughput_mbps" doc:"The group's bytes delivered above RLC, once each, per cell."`
	EdgeMbps       float64 `col:"edge_mbps" doc:"5th percentile of UE throughput, among the group's UEs with had_traffic."`

	FlowDelayMeanMS        float64 `col:"flow_delay_mean_ms" doc:"Mean delay of the group's completed flows, from arrival to last byte."`
	FlowDelayP50MS         float64 `col:"flow_delay_p50_ms" doc:"Median delay of the group's completed flows."`
	FlowDelayP95MS         float64 `col:"flow_delay_p95_ms" doc:"95th percentile of the delay of the group's completed flows."`
	FlowDelayP99MS         float64 `col:"flow_delay_p99_ms" doc:"99th percentile of the delay of the group's completed flows."`
	FlowThroughputMeanMbps float64 `col:"flow_throughput_mean_mbps" doc:"Mean user-perceived throughput (UPT) of the group's flows: size over delay. An unfinished flow counts with its rate so far, and one that lost bytes as 0."`
	FlowThroughputP5Mbps   float64 `col:"flow_throughput_p5_mbps" doc:"5th percentile of the UPT of the group's flows."`
	FlowThroughputP50Mbps  float64 `col:"flow_throughput_p50_mbps" doc:"Median UPT of the group's flows."`
	FlowThroughputP95Mbps  float64 `col:"flow_throughput_p95_mbps" doc:"95th percentile of the UPT of the group's flows."`
	VoIPOutage             float64 `col:"voip_outage" doc:"Share of the group's VoIP UEs of whose packets more than 2% were lost or took over 50 ms."`
	BLER                   float64 `col:"bler" doc:"Share of the group's transport blocks that were not decoded at their first transmission."`

	Bytes  Bytes
	Counts Counts
}

// Groups returns the rows of groups.arrow. A Summary that no run returned has none.
func (s *Summary) Groups() []Group {
	if s.detail == nil {
		return nil
	}
	return slices.Clone(s.detail.groups)
}

// detail is what a run's Summary knows beyond its columns. It lies behind a pointer, so that
// summaries can be compared with ==.
type detail struct {
	groups []Group

	busiestCarrier int     // the carrier with the largest share of its CCEs used
	busiestCCEs    float64 // that share
}

// groupTotals gathers one group's figures.
type groupTotals struct {
	ues   int64
	sides [2]groupSide
}

// groupSide is one direction of a group. All but its bytes cover the measured time only.
type groupSide struct {
	experience
	delivered int64
	bytes     Bytes
	counts    Counts
}

// retire takes in a UE that has left, or has seen the end of the run.
func (g *groupSide) retire(b *bearer, row *ueDirection) {
	addFields(&g.bytes, &row.Bytes)
	if !b.cell.measuring {
		return
	}
	addFields(&g.counts, &row.Counts)
	g.delivered += b.measured
	g.addUE(row)
}

func (c *Counts) bler() float64 { return ratio(c.FirstTransmissionsFailed, c.TransportBlocks) }

func (r *Recorder) groupRows() []Group {
	rows := make([]Group, len(r.groups))
	for i := range rows {
		rows[i].Name = r.sc.UEs[i].Name
		rows[i].UEs = r.groups[i].ues
		for d, side := range rows[i].directions() {
			g := &r.groups[i].sides[d]
			*side = GroupDirection{
				ThroughputMbps:         mbps(g.delivered, r.sc.Duration) / float64(len(r.cells)),
				EdgeMbps:               g.ueRate.quantile(0.05),
				FlowDelayMeanMS:        g.flowDelay.value(),
				FlowDelayP50MS:         g.flowDelay.quantile(0.5),
				FlowDelayP95MS:         g.flowDelay.quantile(0.95),
				FlowDelayP99MS:         g.flowDelay.quantile(0.99),
				FlowThroughputMeanMbps: g.flowRate.value(),
				FlowThroughputP5Mbps:   g.flowRate.quantile(0.05),
				FlowThroughputP50Mbps:  g.flowRate.quantile(0.5),
				FlowThroughputP95Mbps:  g.flowRate.quantile(0.95),
				VoIPOutage:             g.outage.value(),
				BLER:                   g.counts.bler(),
				Bytes:                  g.bytes,
				Counts:                 g.counts,
			}
		}
	}
	return rows
}
