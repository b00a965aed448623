package enb

import "netsim/internal/air"

// demand is the eNB's estimate of a UE's buffer, from its SRs and BSRs.
type demand struct {
	need       int   // bytes believed to wait, beyond those granted
	granted    int64 // bytes, ever
	reportedAt int64 // granted, as of the block that brought the newest BSR
	fullAt     int64 // and as of the newest block that had none
	asked      bool  // an SR is unanswered
	asking     bool  // it is in the uplink's list of that name
}

const (
	// requestBytes is what an SR is granted: a BSR and a usual status report.
	requestBytes = 64
	// blockOverhead is allowed for in each block: a BSR, and the headers of one more RLC PDU.
	blockOverhead = air.BSRBytes + 4
)

func (e *ENB) schedulingRequest(c *client) {
	if c.asked = true; !c.asking {
		c.asking, e.ul.asking = true, append(e.ul.asking, c)
	}
	e.expectMore(c, max(0, requestBytes-c.need))
}

func (e *ENB) expectMore(c *client, bytes int) {
	if c.need += bytes; c.need == 0 {
		e.ul.drained = append(e.ul.drained, c)
	} else if e.ul.join(&c.ul) {
		e.ul.enter(c)
	}
}

func payload(bits int) int { return max(1, bits/8-blockOverhead) }

// supply notes the grant of a block.
func (d *demand) supply(bits int) {
	d.granted, d.need, d.asked = d.granted+int64(payload(bits)), max(0, d.need-payload(bits)), false
}

// postpone notes that a block whose grant was missed will be filled after all those granted so far.
func (d *demand) postpone(p *ulProcess) {
	d.granted += int64(payload(p.Bits))
	p.granted = d.granted
}

// bufferStatus takes a decoded block's BSR, less what has been granted since that block was.
func (e *ENB) bufferStatus(c *client, p *ulProcess, bsr int) {
	switch {
	case bsr == air.NoBSR:
		c.fullAt = max(c.fullAt, p.granted)
	case p.granted > c.reportedAt && (bsr > 0 || !c.asked):
		c.reportedAt, c.need = p.granted, 0
		e.expectMore(c, max(0, bsr-int(c.granted-p.granted)))
	}
	// A block that empties the buffer has a BSR. If the last one granted has none, the UE is left
	// with data for which it may not send an SR until retxBSR-Timer expires.
	if c.need == 0 && c.fullAt == c.granted {
		e.expectMore(c, requestBytes)
	}
}
