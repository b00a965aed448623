package metrics

import (
	"netsim/internal/air"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
)

type reportEvent struct {
	At      where
	Report  reportKind    `col:"report" doc:"What was sent. An RLC status report is named after the direction of the data that it answers."`
	Channel reportChannel `col:"channel" doc:"What carried it."`
	Outcome reportOutcome `col:"outcome" null:"0" doc:"What the receiver made of it. Null for a scheduling request (SR)."`
	Carrier int32         `col:"carrier" null:"-1" doc:"The carrier that a CSI report describes. An aperiodic report has a row for each."`
	CQI     int32         `col:"cqi" null:"-1" doc:"The wideband CQI that the UE sent."`
	Rank    int32         `col:"rank" null:"0" doc:"The rank that the UE sent."`
}

type reportKind uint8

const (
	schedulingRequest reportKind = iota
	periodicCSI
	aperiodicCSI
	dlRLCStatus
	ulRLCStatus
)

func (reportKind) Labels() []string {
	return []string{"sr", "periodic-csi", "aperiodic-csi", "dl-rlc-status", "ul-rlc-status"}
}

type reportChannel uint8

const (
	viaPUCCH reportChannel = iota
	viaPUSCH
	viaPDSCH
)

func (reportChannel) Labels() []string { return []string{"pucch", "pusch", "pdsch"} }

type reportOutcome uint8

const (
	reportDecoded reportOutcome = iota + 1
	reportLost
	reportMisread
	reportNotAwaited
)

func (reportOutcome) Labels() []string {
	return []string{"none", "decoded", "lost", "misread", "not-awaited"}
}

// reporter is what the trace of reports knows of a UE context.
type reporter struct {
	config     rrc.UE
	csiAt      int64 // the latest subframe in which the eNB awaited CSI
	csiOutcome reportOutcome
}

// addReporter notes the periodic PUCCH resources of a cell's newest UE context. They tell who has
// sent an SR or CSI without HARQ-ACK.
func (c *cell) addReporter(group int) {
	if c.traces.reports.Writer == nil {
		return
	}
	if c.owners == nil {
		c.owners = map[pucch.Resource][]int{}
	}
	ue := len(c.reporters)
	config := c.cfg.NewUE(group, ue)
	c.reporters = append(c.reporters, reporter{config: config, csiAt: -1})
	for _, p := range []pucch.Periodic{config.PUCCH.SR, config.PUCCH.CSI} {
		if p.Period > 0 {
			c.owners[p.Resource] = append(c.owners[p.Resource], ue)
		}
	}
}

// heardSubframe is the uplink subframe that the eNB is decoding now.
func (c *cell) heardSubframe() int64 { return air.Subframe.Count(c.sim.Now()) - air.DecodingDelay }

// noteCSI keeps what the eNB made of a CSI report, which the air tells before it shows the report.
func (c *cell) noteCSI(e air.Event, ue int) {
	if !c.traces.reports.on(c) {
		return
	}
	r := &c.reporters[ue]
	r.csiAt = c.heardSubframe()
	switch e {
	case air.CSILost:
		r.csiOutcome = reportLost
	case air.CSIWrong:
		r.csiOutcome = reportMisread
	default:
		r.csiOutcome = reportDecoded
	}
}

func (c *cell) traceReport(t int64, ue int, kind reportKind, channel reportChannel, outcome reportOutcome) {
	tr := &c.traces.reports
	tr.row = reportEvent{At: c.where(t, ue), Report: kind, Channel: channel, Outcome: outcome, Carrier: -1, CQI: -1}
	tr.Append(&tr.row)
}

func (c *cell) traceCSI(n int64, ue int, kind reportKind, channel reportChannel, report *csi.Report) {
	tr := &c.traces.reports
	tr.row = reportEvent{
		At: c.where(n, ue), Report: kind, Channel: channel, Outcome: reportNotAwaited,
		Carrier: int32(report.Carrier), CQI: int32(report.Wideband), Rank: int32(report.Rank),
	}
	if r := &c.reporters[ue]; r.csiAt == n {
		tr.row.Outcome = r.csiOutcome
	}
	tr.Append(&tr.row)
}

func (c *cell) tracePeriodicCSI(n int64, ue int, channel reportChannel, bits uint8) {
	report := csi.FromPeriodic(c.reporters[ue].config.ReportedCarrier(n), bits)
	c.traceCSI(n, ue, periodicCSI, channel, &report)
}

// traceLoneReport traces a PUCCH that has an SR or CSI, and no HARQ-ACK.
func (c *cell) traceLoneReport(m *uci.Message) {
	if !c.traces.reports.on(c) || m.Format != pucch.F1 && m.Format != pucch.F2 {
		return
	}
	n := c.heardSubframe()
	for _, ue := range c.owners[m.Resource] {
		own := &c.reporters[ue].config.PUCCH
		if m.Format == pucch.F1 && own.SR.Due(n) || m.Format == pucch.F2 && own.CSI.Due(n) {
			c.tracePUCCHReports(n, ue, m)
		}
	}
}

// traceReportsBesideACK traces the SR and the CSI that share a PUCCH with HARQ-ACK.
func (c *cell) traceReportsBesideACK(f *air.Feedback) {
	if c.traces.reports.on(c) && f.Sent != nil && f.Sent.UCI.ACKBits > 0 && !f.Sent.OnPUSCH() {
		c.tracePUCCHReports(f.Subframe, f.UE, &f.Sent.UCI)
	}
}

func (c *cell) tracePUCCHReports(n int64, ue int, m *uci.Message) {
	srBit, csiBits := m.SRAndCSI(&uci.Heard{Bits: m.Bits})
	if srBit || m.Resource == c.reporters[ue].config.PUCCH.SR.Resource {
		c.traceReport(n, ue, schedulingRequest, viaPUCCH, 0)
	}
	if m.CSIBits > 0 {
		c.tracePeriodicCSI(n, ue, viaPUCCH, csiBits)
	}
}

func (c *cell) tracePUSCHReports(r *air.PUSCHResult) {
	tx := r.Sent
	if !c.traces.reports.on(c) || tx == nil {
		return
	}
	for i := range tx.AperiodicCSI {
		c.traceCSI(r.Subframe, r.UE, aperiodicCSI, viaPUSCH, &tx.AperiodicCSI[i])
	}
	if tx.CSIBits > 0 && len(tx.AperiodicCSI) == 0 {
		c.tracePeriodicCSI(r.Subframe, r.UE, viaPUSCH, tx.PeriodicCSI)
	}
	needless := tx.Intent.Retransmission && c.ulProcess(r.UE, r.Subframe).received
	if hasStatus(tx.PDU) && !needless {
		c.traceReport(r.Subframe, r.UE, dlRLCStatus, viaPUSCH, outcomeOfBlock(r.Decoded))
	}
}

// tracePDSCHReport traces the RLC status report of a downlink block that the UE did not yet have.
func (c *cell) tracePDSCHReport(t int64, ue int, block *mac.PDU, outcome air.Outcome) {
	if hasStatus(block) {
		c.traceReport(t, ue, ulRLCStatus, viaPDSCH, outcomeOfBlock(outcome == air.Decoded))
	}
}

func hasStatus(block *mac.PDU) bool {
	return block != nil && block.Channels[mac.DefaultBearer].HasStatus()
}

func outcomeOfBlock(decoded bool) reportOutcome {
	if decoded {
		return reportDecoded
	}
	return reportLost
}
