package explain

import (
	"errors"

	"netsim/internal/report/scan"
)

// event starts each row of the traces. The rows' fields are described in package metrics.
type event struct {
	t, cell, ue int64
	cause       string
}

func (e *event) columns(more scan.Into) scan.Into {
	more["subframe"], more["cell"], more["ue"], more["cause"] = &e.t, &e.cell, &e.ue, &e.cause
	return more
}

// codeword is a row of trace_dl.
type codeword struct {
	event
	carrier, process, dai, rv, feedback, sn int64
	dci, outcome                            string
	repeat, needless                        bool
}

func eachCodeword(dir string, visit func(*codeword)) error {
	var w codeword
	return scan.Rows(arrow(dir, "trace_dl"), w.columns(scan.Into{
		"carrier": &w.carrier, "process": &w.process, "dai": &w.dai, "rv": &w.rv, "feedback_subframe": &w.feedback,
		"rlc_sn": &w.sn, "dci": &w.dci, "outcome": &w.outcome, "retransmission": &w.repeat, "needless": &w.needless,
	}), func() { visit(&w) })
}

// feedback is a row of trace_harq_ack.
type feedback struct {
	event
	expected, sent                           view
	choices                                  [4]int64
	sentACKs, sentNACKs                      int64
	readACKs, readNACKs, readDTX, readErased int64
	acksLost, falseACKs                      int64
	withheld                                 string
	falseDCI, collided, size, mapping        bool
}

// view is what one side takes the feedback to be.
type view struct {
	dcis, resource, bits int64
	format               string
}

func eachFeedback(dir string, visit func(*feedback)) error {
	var f feedback
	into := f.columns(scan.Into{
		"sent_acks": &f.sentACKs, "sent_nacks": &f.sentNACKs, "read_acks": &f.readACKs, "read_nacks": &f.readNACKs,
		"read_dtx": &f.readDTX, "read_erased": &f.readErased, "acks_lost": &f.acksLost, "false_acks": &f.falseACKs,
		"withheld": &f.withheld, "false_dci": &f.falseDCI, "collided": &f.collided, "size_error": &f.size, "mapping_error": &f.mapping,
		"expected_choice0": &f.choices[0], "expected_choice1": &f.choices[1], "expected_choice2": &f.choices[2], "expected_choice3": &f.choices[3],
	})
	for side, v := range map[string]*view{"expected_": &f.expected, "sent_": &f.sent} {
		into[side+"dcis"], into[side+"resource"], into[side+"bits"], into[side+"format"] = &v.dcis, &v.resource, &v.bits, &v.format
	}
	return scan.Rows(arrow(dir, "trace_harq_ack"), into, func() { visit(&f) })
}

// uplink is a row of trace_ul.
type uplink struct {
	event
	channel, what, outcome string
	process, owner, sn     int64
	used, awaited          prbs
	overlapped             bool
}

type prbs struct{ first, count int64 }

func eachUplink(dir string, visit func(*uplink)) error {
	var u uplink
	return scan.Rows(arrow(dir, "trace_ul"), u.columns(scan.Into{
		"channel": &u.channel, "what": &u.what, "outcome": &u.outcome, "process": &u.process, "phich_owner": &u.owner, "overlapped": &u.overlapped,
		"rlc_sn": &u.sn, "first_prb": &u.used.first, "prbs": &u.used.count, "awaited_first_prb": &u.awaited.first, "awaited_prbs": &u.awaited.count,
	}), func() { visit(&u) })
}

// rlcEvent is a row of trace_rlc.
type rlcEvent struct {
	event
	direction, kind string
	sn, bytes       int64
}

func eachRLC(dir string, visit func(*rlcEvent)) error {
	var e rlcEvent
	return scan.Rows(arrow(dir, "trace_rlc"), e.columns(scan.Into{
		"direction": &e.direction, "event": &e.kind, "sn": &e.sn, "bytes": &e.bytes,
	}), func() { visit(&e) })
}

// story is a UE's events in a stretch of time.
type story struct {
	ue, cell int64
	stretch
	sequel int64 // how much longer its RLC is followed

	dl       []codeword
	feedback []feedback
	ul       []uplink
	rlc      []rlcEvent
	reports  []report

	// What the cell's other UEs did that may have crossed its path.
	falseDCIs []codeword
	strays    []feedback
	overlaps  []uplink
}

// read fills stories in one pass over the traces.
func read(dir string, stories ...*story) error {
	err := errors.Join(
		eachCodeword(dir, func(w *codeword) {
			for _, s := range stories {
				sortInto(s, &w.event, w, &s.dl, &s.falseDCIs, w.dci == "false")
			}
		}),
		eachFeedback(dir, func(f *feedback) {
			for _, s := range stories {
				sortInto(s, &f.event, f, &s.feedback, &s.strays, f.collided || f.sent.resource != f.expected.resource)
			}
		}),
		eachUplink(dir, func(u *uplink) {
			for _, s := range stories {
				sortInto(s, &u.event, u, &s.ul, &s.overlaps, u.overlapped)
			}
		}),
		eachRLC(dir, func(e *rlcEvent) {
			for _, s := range stories {
				if e.ue == s.ue && (stretch{s.from, s.to + s.sequel}).has(e.t) {
					s.rlc = append(s.rlc, *e)
				}
			}
		}))
	if err != nil {
		return refuse("%w", err)
	}
	return nil
}

func sortInto[T any](s *story, e *event, row *T, own, others *[]T, crossing bool) {
	switch {
	case e.cell != s.cell:
	case e.ue == s.ue && s.has(e.t):
		*own = append(*own, *row)
	case e.ue != s.ue && crossing && s.widened(reach).has(e.t):
		*others = append(*others, *row)
	}
}

// only keeps the rows of which something holds.
func only[T any](rows []T, holds func(*T) bool) (kept []T) {
	for i := range rows {
		if holds(&rows[i]) {
			kept = append(kept, rows[i])
		}
	}
	return kept
}

// keep leaves out the directions that are not wanted.
func (s *story) keep(dl, ul bool) {
	if !dl {
		s.dl, s.feedback = nil, nil
	}
	if !ul {
		s.ul = nil
	}
	s.rlc = only(s.rlc, func(e *rlcEvent) bool { return dl && e.direction == "dl" || ul && e.direction == "ul" })
}
