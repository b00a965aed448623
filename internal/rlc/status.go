package rlc

// triggerStatus has a report sent as soon as t-StatusProhibit allows (5.2.3).
func (r *receiver) triggerStatus(now int64) {
	if now < r.prohibitEnd {
		r.statusAt = r.prohibitEnd
		return
	}
	r.statusDue, r.statusAt = true, never
}

// statusEstimate returns bytes enough for the whole report. It is exact unless PDUs are partly received.
func (r *receiver) statusEstimate() int64 {
	// A segment splits one gap into at most two, each with a byte range.
	segments := int64(r.segments.n)
	return octets(r.statusBits + (r.missing+segments)*r.nackBits + 2*segments*r.rangeBits)
}

// report adds a status report to p, cut short if it does not fit (5.2.3).
func (r *receiver) report(now int64, p *Payload) {
	w := statusWriter{status: &p.status, spare: 8*p.room - r.statusBits}
	if w.spare < 0 {
		return
	}
	w.nacks = w.nacks[:0]
	for w.ack = r.low; w.ack < r.reportable; w.ack++ {
		if !r.slot(w.ack).complete && !r.nack(&w, w.ack) {
			break
		}
	}
	p.hasStatus = true
	p.spend(octets(8*p.room - w.spare))
	r.statusDue, r.prohibitEnd = false, now+int64(r.TStatusProhibit)
}

// nack lists the gaps of an incomplete PDU, and reports whether it is now listed at all.
func (r *receiver) nack(w *statusWriter, count int64) bool {
	listed := len(w.nacks)
	bits := r.nackBits + r.rangeBits
	gap := span{count: count}
	for i, j := r.segments.of(count); i < j; i++ {
		p := r.segments.at(i)
		if gap.to = p.from; !p.first {
			w.write(gap, bits)
		}
		if gap.from, gap.to = p.to, never; i == j-1 && !p.last {
			w.write(gap, bits)
		}
	}
	// Asking for all of a PDU takes fewer bits than asking for a part.
	return len(w.nacks) > listed || w.write(span{count: count, to: never}, r.nackBits)
}

// statusWriter fills a report up to a size.
type statusWriter struct {
	*status
	spare int64 // bits
}

func (w *statusWriter) write(nack span, bits int64) bool {
	if bits > w.spare {
		return false
	}
	w.nacks = append(w.nacks, nack)
	w.spare -= bits
	return true
}
