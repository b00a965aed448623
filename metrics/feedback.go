package metrics

import (
	"cmp"

	"netsim/internal/air"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

// verdict is how one occasion's feedback went.
type verdict struct {
	sizeError, mappingError   bool
	acks, acksLost, falseACKs int32
	fault                     cause // of any answer that was read wrongly
	mistaken                  cause // of an ACK that the UE gave for another block
}

func (c *cell) Feedback(f *air.Feedback) {
	var v verdict
	s, sent := &c.summary, f.Sent != nil && len(f.Sent.Intent.Answered) > 0 && f.Sent.UCI.ACKBits > 0
	if f.Sent != nil {
		switch rule := f.Sent.UCI.Withheld; {
		case rule == uci.LoneNACK && f.Expected != nil:
			s.RealLostToLoneNACK++
		case rule == uci.ImplausibleDAI && f.Expected != nil:
			s.RealLostToImplausible++
		}
		if rule := f.Sent.UCI.Withheld; rule == uci.LoneNACK || rule == uci.ImplausibleDAI {
			s.HARQACKDropped++
		}
	}
	switch {
	case f.Expected != nil:
		s.HARQACKExpected++
		// On another channel the UE rightly uses another size, and the eNB hears none of it.
		if sent && (f.Sent.UCI.Format == pucch.OnPUSCH) == (f.Expected.Format == pucch.OnPUSCH) {
			v.sizeError = f.Sent.UCI.ACKBits != f.Expected.ACKBits
			v.mappingError = !v.sizeError && misplaced(f)
		}
		v.fault = c.diagnose(f, &v)
		for i := range f.Read {
			c.answered(f.UE, &f.Read[i], &v)
		}
		if v.acksLost == 0 {
			v.fault = cmp.Or(v.mistaken, v.fault)
		}
	case sent:
		s.HARQACKSpurious++
	}
	if v.sizeError {
		s.CodebookSizeErrors++
	} else if v.mappingError {
		s.CodebookMappingErrors++
	}
	s.ACKs += int64(v.acks)
	s.ACKsLost += int64(v.acksLost)
	s.FalseACKs += int64(v.falseACKs)
	if c.traces.feedback.on(c) {
		c.traceFeedback(f, &v)
	}
	c.traceReportsBesideACK(f)
}

// misplaced reports whether the two sides put a DCI that both know at different positions of the codebook.
func misplaced(f *air.Feedback) bool {
	theirs, ours := f.Sent.UCI.Positions, f.Expected.Positions
	if len(theirs) == 0 || len(ours) == 0 {
		return false
	}
	for i, j := 0, 0; i < len(theirs) && j < len(ours); {
		switch a, b := f.Sent.Intent.Answered[i].Order(), f.Read[j].Order(); {
		case a < b:
			i++
		case a > b:
			j++
		default:
			if theirs[i] != ours[j] {
				return true
			}
			i, j = i+1, j+1
		}
	}
	return false
}

// diagnose goes through what can befall feedback, in the order in which it happens.
func (c *cell) diagnose(f *air.Feedback, v *verdict) cause {
	onPUSCH := f.Expected.Format == pucch.OnPUSCH
	var sent uci.Rule
	if f.Sent != nil {
		sent = f.Sent.UCI.Withheld
	}
	switch {
	case sent == uci.LoneNACK || sent == uci.ImplausibleDAI:
		return withheld
	case f.Elsewhere && f.Sent.OnPUSCH() && !onPUSCH, (f.Elsewhere || sent == uci.Silent) && onPUSCH && !f.SamePUSCH:
		// The two sides disagreed on the PUSCH. If nothing misled the UE, the eNB failed to detect it.
		return cmp.Or(c.ulProcess(f.UE, f.Subframe).misled(f.Subframe), pucchNoise)
	case v.sizeError:
		return codebookSize
	case v.mappingError:
		return codebookOrder
	case f.Elsewhere || sent == uci.Silent:
	case f.Corrupted && f.Collided && onPUSCH:
		return puschCollision
	case f.Corrupted && f.Collided:
		return pucchCollision
	case f.Corrupted:
		return pucchNoise
	}
	return c.diagnoseDisagreement(f)
}

// diagnoseDisagreement is for feedback that arrived as it was sent, or never came where the eNB listened. It finds no
// cause if nothing went wrong, so an ACK that is lost all the same stops the run as a loss without a cause.
func (c *cell) diagnoseDisagreement(f *air.Feedback) cause {
	misledByGrant := noCause
	if f.SamePUSCH && f.Sent.UCI.ACKBits > 0 && !f.Sent.UCI.CodedLike(f.Expected) {
		misledByGrant = c.ulProcess(f.UE, f.Subframe).at(f.Subframe).control
	}
	switch {
	case f.FalseDCI:
		return falseGrant
	case misledByGrant != noCause:
		return misledByGrant // the UE used the right PRBs, but not the UL DAI of the eNB's grant
	case f.Elsewhere && c.sc.HARQACK.Format == "auto":
		return missedGrant // with it went the ARI
	case f.Expected.Bundles(f.Read):
		return bundling
	case f.Corrupted:
		return pucchNoise // the eNB found nothing of the UE's, and took noise for an answer
	}
	return noCause
}

// answered compares what the eNB read for a DCI with what the UE has.
func (c *cell) answered(ue int, d *uci.DCI, v *verdict) {
	p, recognised := c.dlProcess(ue, int(d.Carrier), d.Process), false
	for cw, answer := range d.Answers {
		if answer == uci.Unused {
			continue
		}
		w := &p[cw]
		recognised = recognised || w.missed && answer == uci.DTX
		if w.fault == noCause {
			v.acks++
			if answer != uci.ACK {
				v.acksLost++
				w.fault = v.fault
				w.first = cmp.Or(w.first, v.fault)
			}
		}
		if answer != uci.ACK {
			continue
		}
		c.summary.DLBlocksAcknowledged++
		why := v.fault
		if w.heard && w.fault != dataChannel && !w.received && (why == bundling || why == noCause) {
			why = w.fault // the UE did send ACK, for the block that it took this for
			v.mistaken = why
		}
		if !w.received {
			v.falseACKs++
		}
		c.closed(ue, w, why)
	}
	if recognised {
		c.summary.DLMissesRecognised++
	}
}
