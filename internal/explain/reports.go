package explain

import (
	"fmt"
	"os"
	"strings"

	"netsim/internal/report/scan"
)

// report is a row of trace_reports: a scheduling request (SR), a CSI report or an RLC status report.
type report struct {
	event
	kind, channel, outcome string
	carrier, cqi, rank     int64
}

// hasReports is false for a run that asked for its traces by name, or that the first release wrote.
func hasReports(dir string) bool {
	_, err := os.Stat(arrow(dir, "trace_reports"))
	return err == nil
}

// readReports adds the reports that serve the wanted directions. Episodes of a root cause go without them.
func (s *story) readReports(dir string, q *Question) error {
	var r report
	err := scan.Rows(arrow(dir, "trace_reports"), scan.Into{
		"subframe": &r.t, "ue": &r.ue, "report": &r.kind, "channel": &r.channel, "outcome": &r.outcome,
		"carrier": &r.carrier, "cqi": &r.cqi, "rank": &r.rank,
	}, func() {
		if r.ue == s.ue && s.has(r.t) && q.wants(r.serves()) {
			s.reports = append(s.reports, r)
		}
	})
	if err != nil {
		return refuse("%w", err)
	}
	return nil
}

// serves returns the direction of the data that a report is about.
func (r *report) serves() string {
	if r.kind == "sr" || r.kind == "ul-rlc-status" {
		return "ul"
	}
	return "dl"
}

// reportRungs joins the carriers of one aperiodic report.
func (s *story) reportRungs() (rungs []rung) {
	for _, parts := range grouped(s.reports, func(r *report) report { return report{event: r.event, kind: r.kind, outcome: r.outcome} }) {
		switch first := &parts[0]; first.kind {
		case "sr":
			rungs = append(rungs, rung{t: first.t, arrow: up("SR"), ue: "asks for an uplink grant"})
		case "periodic-csi", "aperiodic-csi":
			rungs = append(rungs, csiRung(parts))
		default:
			rungs = append(rungs, first.statusRung())
		}
	}
	return rungs
}

func csiRung(parts []report) rung {
	first := &parts[0]
	var carriers, cqis, ranks []int64
	for _, part := range parts {
		carriers = append(carriers, part.carrier)
		cqis = append(cqis, part.cqi)
		ranks = append(ranks, part.rank)
	}
	r := rung{t: first.t, enb: "reads it", arrow: up("CSI")}
	r.ue = fmt.Sprintf("%s CSI on the %s\nCC %s: CQI %s, rank %s",
		strings.TrimSuffix(first.kind, "-csi"), strings.ToUpper(first.channel), ranges(carriers), ranges(cqis), ranges(ranks))
	switch first.outcome {
	case "lost":
		r.enb = "does not get it"
		r.arrow = upLost("CSI")
	case "not-awaited":
		r.enb = "awaits no CSI"
		r.arrow = upLost("CSI")
	case "misread":
		r.enb = "reads another value"
		r.part("the eNB takes a CSI report that the UE did not send")
	}
	return r
}

func (r *report) statusRung() rung {
	sender := strings.ToUpper(r.serves()) + " RLC status report"
	receiver, downward, upward := "gets it", down("status"), up("status")
	if r.outcome == "lost" {
		receiver, downward, upward = "does not decode its block", downLost("status"), upLost("status")
	}
	if r.channel == "pdsch" {
		return rung{t: r.t, enb: sender, arrow: downward, ue: receiver}
	}
	return rung{t: r.t, enb: receiver, arrow: upward, ue: sender}
}
