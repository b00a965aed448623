package metrics

import (
	"math"
	"strings"
)

// finishDetail adds what the means over all flows, carriers and groups hide.
func (r *Recorder) finishDetail() {
	s := &r.summary
	for d, t := range s.directions() {
		t.FlowDelayP50MS = r.overall[d].flowDelay.quantile(0.5)
		t.FlowDelayP99MS = r.overall[d].flowDelay.quantile(0.99)
		t.FlowThroughputP50Mbps = r.overall[d].flowRate.quantile(0.5)
		t.FlowThroughputP95Mbps = r.overall[d].flowRate.quantile(0.95)
		t.BLER = t.Counts.bler()
	}
	s.PCellCCEUtilisation = r.cceUtilisation(0)
	s.detail = &detail{groups: r.groupRows(), busiestCCEs: math.NaN()}
	for carrier := range r.cfg.Carriers {
		share := r.cceUtilisation(carrier)
		if share > s.detail.busiestCCEs || math.IsNaN(s.detail.busiestCCEs) {
			s.detail.busiestCarrier = carrier
			s.detail.busiestCCEs = share
		}
	}
	write(r, "groups", s.detail.groups)
}

// cceUtilisation is the share of one carrier's CCEs that were used, over all cells.
func (r *Recorder) cceUtilisation(carrier int) float64 {
	var used int64
	for _, c := range r.cells {
		used += c.carriers[carrier].cces
	}
	return ratio(used, r.supply(carrier, r.sc.Warmup).cces*int64(len(r.cells)))
}

type warningRow struct {
	About   warningSource `col:"about" doc:"Whether it was known from the scenario, or found in the result."`
	Subject string        `col:"subject" doc:"The warning up to its first colon, which names its kind or its key."`
	Text    string        `col:"warning" doc:"The warning as it was printed."`
}

type warningSource uint8

const (
	aboutScenario warningSource = iota
	aboutResult
)

func (warningSource) Labels() []string { return []string{"scenario", "result"} }

// writeWarnings keeps the texts, because not every warning can be worked out from the columns.
func (r *Recorder) writeWarnings(s *Summary) {
	if r.path == nil {
		return
	}
	var rows []warningRow
	add := func(about warningSource, warnings []string) {
		for _, text := range warnings {
			text = strings.ToValidUTF8(text, "\uFFFD") // it may quote a file's path
			subject, _, _ := strings.Cut(text, ":")
			rows = append(rows, warningRow{about, subject, text})
		}
	}
	add(aboutScenario, r.sc.Warnings())
	add(aboutResult, s.Warnings())
	write(r, "warnings", rows)
}
