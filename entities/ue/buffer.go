package ue

import (
	"netsim/internal/lte/pucch"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// The timers of 36.321 5.4.5, in subframes.
const (
	periodicBSRTimer = 10
	retxBSRTimer     = 320
)

// bufferReporter fills uplink blocks, and tells the eNB of the rest by buffer status reports (BSR) and scheduling
// requests (SR) (36.321 5.4.4, 5.4.5).
type bufferReporter struct {
	mux     *mac.Mux
	sr      pucch.Periodic
	freeBSR bool // it takes no room in a block

	reported    int // bytes, in the last BSR
	reportedAt  tti.Index
	lastBlockAt tti.Index
}

// nextSR is the first SR occasion from t on at which the UE would ask for a grant, or Never. It asks when it has data
// that it has not reported, or has waited too long since it did.
func (b *bufferReporter) nextSR(t tti.Index) tti.Index {
	if b.mux.Backlog() == 0 {
		return tti.Never
	}
	if b.reported > 0 {
		t = max(t, b.lastBlockAt+retxBSRTimer)
	}
	return b.sr.Next(t)
}

// build fills a block of so many bytes. A BSR goes with data that the eNB does not know of, with the last of the data,
// and periodically.
func (b *bufferReporter) build(t tti.Index, bytes int, pdu *mac.PDU) {
	withBSR := b.reported == 0 || b.mux.Backlog() <= bytes || t >= b.reportedAt+periodicBSRTimer
	if withBSR && !b.freeBSR {
		bytes -= mac.BSRBytes
	}
	b.mux.Build(t, bytes, pdu)
	b.lastBlockAt = t
	if withBSR {
		b.reported = b.mux.Backlog()
		b.reportedAt = t
		pdu.HasBSR = true
		pdu.BSR = b.reported
	}
}
