package rlc

// triggerStatus has a report sent as soon as t-StatusProhibit allows (5.2.3).
func (r *receiver) triggerStatus(now int64) {
	if now < r.prohibitEnd {
		r.statusAt = r.prohibitEnd
		return
	}
	r.statusDue = true
	r.statusAt = never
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
		if r.slot(w.ack).complete {
			continue
		}
		listed := r.nack(&w, w.ack)
		if !listed {
			break
		}
	}
	p.hasStatus = true
	p.spend(octets(8*p.room-w.spare), &r.Framing)
	r.statusDue = false
	r.prohibitEnd = now + int64(r.TStatusProhibit)
}

// nack adds a NACK for each gap of an incomplete PDU. It returns false if there was no room for any.
func (r *receiver) nack(w *statusWriter, count int64) bool {
	listed := len(w.nacks)
	bits := r.nackBits + r.rangeBits
	var gapFrom int64 // 0 stands for the start of the PDU
	first, end := r.segments.of(count)
	for i := first; i < end; i++ {
		p := r.segments.at(i)
		if !p.first {
			w.write(span{count: count, from: gapFrom, to: p.from}, bits)
		}
		gapFrom = p.to
		if i == end-1 && !p.last {
			w.write(span{count: count, from: gapFrom, to: never}, bits)
		}
	}
	if len(w.nacks) > listed {
		return true
	}
	// No segment has arrived, or no byte range fits. A NACK of the whole PDU takes fewer bits.
	return w.write(span{count: count, to: never}, r.nackBits)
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
