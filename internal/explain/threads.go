package explain

import "slices"

// A busy UE has hundreds of events around an episode. These leave only those that belong to it.

// longestDelay is that from a grant or a PHICH to its PUSCH (36.213 Table 8-2).
const longestDelay = 7

// before returns the transmission that a repeat follows, or nil if the story lacks it.
func (s *story) before(w *codeword) (last *codeword) {
	for i := range s.dl {
		if v := &s.dl[i]; v.t < w.t && v.dci != "false" && v.carrier == w.carrier && v.process == w.process {
			last = v
		}
	}
	return last
}

// followOccasion keeps the feedback of subframe n, its DCIs, and what it led to.
func (s *story) followOccasion(n int64, cause string) {
	sequels := only(s.dl, func(w *codeword) bool {
		if w.cause != cause {
			return false
		}
		last := s.before(w)
		return last != nil && last.feedback == n
	})
	// A false DCI that was answered earlier may have spoilt a process.
	near := func(w *codeword) bool {
		return len(only(sequels, func(v *codeword) bool {
			return v.carrier == w.carrier && v.process == w.process && (v.t == w.t || cause == "false-grant" && w.dci == "false" && w.t < v.t)
		})) > 0
	}
	s.dl = only(s.dl, func(w *codeword) bool { return w.feedback == n || near(w) })
	s.feedback = only(s.feedback, func(f *feedback) bool { return f.t == n })
	// HARQ-ACK on a PUSCH shares its fate, and depends on its grant.
	if pusch := only(s.ul, func(u *uplink) bool { return u.t == n && u.channel == "pusch" }); pusch != nil {
		s.ul = only(s.ul, func(u *uplink) bool { return u.process == pusch[0].process && stretch{n - longestDelay, n}.has(u.t) })
	} else {
		s.ul = nil
	}
	s.keepRLC("dl", cause)
}

func (s *story) followRepeat(w *codeword) {
	if last := s.before(w); last != nil {
		s.followOccasion(last.feedback, w.cause)
		return
	}
	s.dl = only(s.dl, func(v *codeword) bool { return v.t == w.t && v.carrier == w.carrier })
	s.feedback, s.ul, s.rlc = nil, nil, nil
}

// followProcess keeps an uplink process from its PUSCH before an event to the one after.
func (s *story) followProcess(e event, process int64) {
	around := s.stretch
	s.ul = only(s.ul, func(u *uplink) bool { return u.process == process })
	for _, u := range s.ul {
		if u.channel == "pusch" && u.t < e.t {
			around.from = u.t - longestDelay
		} else if u.channel == "pusch" && u.t > e.t {
			around.to = min(around.to, u.t)
		}
	}
	s.ul = only(s.ul, func(u *uplink) bool { return around.has(u.t) })
	s.dl, s.feedback = nil, nil
	s.keepRLC("ul", e.cause)
}

// followPDU keeps the transmissions of the blocks that ended in a PDU, and their answers. Bytes
// that UM lost belong to the last PDU that it did without.
func (s *story) followPDU(e *rlcEvent) {
	s.keep(e.direction == "dl", e.direction == "ul")
	sn, skippedAt := e.sn, e.t
	for _, r := range s.rlc {
		if e.kind == "dropped" && r.kind == "skipped" && r.cause == e.cause && r.t <= e.t {
			sn, skippedAt = r.sn, r.t
		}
	}
	s.rlc = only(s.rlc, func(r *rlcEvent) bool { return r.cause == e.cause && (r.t == e.t || r.t == skippedAt) })
	s.dl = only(s.dl, func(w *codeword) bool { return sn >= 0 && w.sn == sn })
	s.feedback = only(s.feedback, func(f *feedback) bool {
		return slices.ContainsFunc(s.dl, func(w codeword) bool { return w.feedback == f.t })
	})
	held := only(s.ul, func(u *uplink) bool { return sn >= 0 && u.sn == sn })
	s.ul = only(s.ul, func(u *uplink) bool {
		return slices.ContainsFunc(held, func(v uplink) bool {
			return v.process == u.process && (stretch{v.t, v.t}).widened(longestDelay).has(u.t)
		})
	})
}

// keepRLC keeps what RLC paid, for a cause, for the blocks that are left in the story.
func (s *story) keepRLC(direction, cause string) {
	s.rlc = only(s.rlc, func(r *rlcEvent) bool {
		held := slices.ContainsFunc(s.dl, func(w codeword) bool { return w.sn == r.sn })
		if direction == "ul" {
			held = slices.ContainsFunc(s.ul, func(u uplink) bool { return u.sn == r.sn })
		}
		return r.direction == direction && r.cause == cause && r.sn >= 0 && held
	})
}
