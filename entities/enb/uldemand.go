package enb

import "netsim/internal/air"

// demand is the eNB's estimate of a UE's buffer, from its SRs and BSRs.
type demand struct {
	need       int   // bytes believed to wait, beyond those granted
	granted    int64 // bytes, ever
	reportedAt int64 // granted, as of the block that brought the newest BSR
	asked      bool  // an SR is unanswered
}

const (
	// requestBytes is what an SR is granted: a BSR and a usual status report.
	requestBytes = 64
	// blockOverhead is allowed for in each block: a BSR, and the headers of one more RLC PDU.
	blockOverhead = air.BSRBytes + 4
)

func (e *ENB) schedulingRequest(c *client) {
	c.asked = true
	e.expectMore(c, max(0, requestBytes-c.need))
}

func (e *ENB) expectMore(c *client, bytes int) {
	if c.need += bytes; c.need > 0 {
		e.ul.join(c)
	}
}

// supply notes the grant of a block.
func (d *demand) supply(bits int) {
	payload := max(1, bits/8-blockOverhead)
	d.granted, d.need, d.asked = d.granted+int64(payload), max(0, d.need-payload), false
}

// bufferStatus takes a decoded block's BSR, less what has been granted since that block was.
func (e *ENB) bufferStatus(c *client, p *ulProcess, bsr int) {
	switch {
	case bsr == air.NoBSR:
		// A block that empties the buffer has a BSR. If the last one granted has none, the UE is left
		// with data for which it may not send an SR until retxBSR-Timer expires.
		if p.granted == c.granted && c.need == 0 {
			e.expectMore(c, requestBytes)
		}
	case p.granted > c.reportedAt && (bsr > 0 || !c.asked):
		c.reportedAt, c.need = p.granted, 0
		e.expectMore(c, max(0, bsr-int(c.granted-p.granted)))
	}
}
