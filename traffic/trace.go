package traffic

import (
	"sort"
	"time"

	"netsim/sim"
)

func trace() Model {
	return Model{
		Name:  "trace",
		Doc:   "Replays the arrivals of a CSV table, or of a pcap or pcapng capture. Each row or packet is a flow.",
		Keys:  []string{"file", "file_sha256", "ue_address", "stagger", "sdu_size", "queue_limit"},
		start: startTrace,
		flows: traceFlows,
	}
}

// traceFlows counts the rows of the busiest UE.
func traceFlows(s *Spec, in time.Duration) (float64, string) {
	most := 0
	for rest := s.Arrivals.Rows; len(rest) > 0; {
		rows := s.Arrivals.Of(int(rest[0].UE))
		most, rest = max(most, sort.Search(len(rows), func(i int) bool { return rows[i].At >= in })), rest[len(rows):]
	}
	return float64(most), "file"
}

func startTrace(s *source) {
	if s.Arrivals == nil {
		panic("traffic: a trace has not been read; validate the scenario first")
	}
	rows := s.Arrivals.Of(s.member)
	if len(rows) == 0 {
		return
	}
	repeat(s.sim, rows[0].At+span(s.random.Float64()*float64(s.Stagger)), func() sim.Time {
		row := rows[0]
		s.queue.Offer(row.Bytes)
		if rows = rows[1:]; len(rows) == 0 {
			return horizon
		}
		return rows[0].At - row.At
	})
}
