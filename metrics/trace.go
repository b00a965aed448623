package metrics

import (
	"slices"

	"netsim/internal/air"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/results/table"
)

// traces are the event tables. They cover the measured time, and only ever read.
type traces struct {
	dl       trace[dlEvent]
	feedback trace[feedbackEvent]
	ul       trace[ulEvent]
	rlc      trace[rlcEvent]
	reports  trace[reportEvent]
}

type trace[T any] struct {
	*table.Writer[T]
	row T
}

func (t *trace[T]) open(r *Recorder, name string) {
	if slices.Contains(r.sc.Trace, name) || slices.Contains(r.sc.Trace, "all") {
		t.Writer = stream[T](r, "trace_"+name)
	}
}

func (t *trace[T]) on(c *cell) bool { return t.Writer != nil && c.measuring }

func (r *Recorder) openTraces() {
	r.traces.dl.open(r, "dl")
	r.traces.feedback.open(r, "harq_ack")
	r.traces.ul.open(r, "ul")
	r.traces.rlc.open(r, "rlc")
	r.traces.reports.open(r, "reports")
}

// where starts every trace row.
type where struct {
	Subframe int64 `col:"subframe" doc:"Milliseconds from the start of the warm-up."`
	Cell     int32 `col:"cell" doc:"The cell."`
	UE       int32 `col:"ue" doc:"The UE."`
}

func (c *cell) where(t int64, ue int) where { return where{t, c.index, c.ues[ue].row.UE} }

type dlEvent struct {
	At       where
	Carrier  int32     `col:"carrier" doc:"0 is the PCell."`
	DCI      air.Fate  `col:"dci" doc:"What became of the DCI. It is displaced if the UE kept a false one instead."`
	CCE      int32     `col:"cce" doc:"Its first CCE."`
	Level    int32     `col:"aggregation_level" null:"0" doc:"Its CCEs."`
	DAI      int32     `col:"dai" doc:"Its DAI field, from 0."`
	ARI      int32     `col:"ari" doc:"Its resource indicator."`
	Process  int32     `col:"process" doc:"The HARQ process."`
	Codeword int32     `col:"codeword" doc:"There is a row for each codeword, and one for a false DCI."`
	PRBs     int32     `col:"prbs" doc:"PRBs assigned."`
	Bits     int32     `col:"bits" doc:"Size of the transport block."`
	RV       int32     `col:"rv" doc:"Redundancy version."`
	Repeat   bool      `col:"retransmission" doc:"The eNB had sent the block before."`
	Needless bool      `col:"needless" doc:"The UE already had it."`
	Cause    cause     `col:"cause" doc:"Root cause of the retransmission."`
	Outcome  dlOutcome `col:"outcome" doc:"What the UE did with it: nothing, decoded it, failed to, or failed only because its soft buffer held another block or a false DCI's noise."`
	Feedback int64     `col:"feedback_subframe" doc:"The subframe that answers it."`
	SN       int32     `col:"rlc_sn" null:"-1" doc:"Sequence number of the block's last RLC PDU, which is its new one if it has any."`
}

type dlOutcome air.Outcome

func (dlOutcome) Labels() []string { return []string{"not-tried", "decoded", "failed", "mixed"} }

func (c *cell) traceDL(t int64, a *air.SentAssignment, cw int, fate air.Fate, why cause, needless bool) {
	tr := &c.traces.dl
	w := &a.Codewords[cw]
	block := a.Blocks[cw]
	tr.row = dlEvent{
		c.where(t, a.UE), int32(a.Carrier), fate, int32(a.CCE), int32(a.Level), int32(a.DAI), int32(a.ARI), int32(a.Process), int32(cw),
		int32(a.PRBs), int32(w.TBS), int32(w.RV), block.Retransmission, needless, why, dlOutcome(a.Outcomes[cw]), c.cfg.Timing.FeedbackSubframe(a.Carrier, t),
		lastSN(block.PDU),
	}
	tr.Append(&tr.row)
}

func lastSN(b *mac.PDU) int32 {
	if b == nil || len(rlcPDUs(b)) == 0 {
		return -1
	}
	return int32(rlcPDUs(b)[len(rlcPDUs(b))-1].SN)
}

type feedbackEvent struct {
	At        where
	Expected  feedbackSide `prefix:"expected_" about:"The eNB's view"`
	Sent      feedbackSide `prefix:"sent_" about:"The UE's view"`
	Choices   choices      `prefix:"expected_" about:"Under channel selection"`
	Answers   answers
	Withheld  rule  `col:"withheld" doc:"Why the UE sent no HARQ-ACK for the DCIs that it had."`
	FalseDCI  bool  `col:"false_dci" doc:"One of the UE's DCIs was false."`
	Collided  bool  `col:"collided" doc:"Another UE sent where the eNB listened."`
	Size      bool  `col:"size_error" doc:"The two sizes differ."`
	Mapping   bool  `col:"mapping_error" doc:"They agree, but a DCI's place does not."`
	ACKs      int32 `col:"acks" doc:"ACKs that the UE had for real DCIs."`
	ACKsLost  int32 `col:"acks_lost" doc:"Those that the eNB did not read as ACK."`
	FalseACKs int32 `col:"false_acks" doc:"Codewords that it read as ACK wrongly."`
	Cause     cause `col:"cause" doc:"Root cause of the last two."`
}

type feedbackSide struct {
	DCIs     int32        `col:"dcis" doc:"DCIs in the window."`
	Format   pucch.Format `col:"format" doc:"The PUCCH format, or the PUSCH."`
	Resource int32        `col:"resource" null:"-1" doc:"The PUCCH resource, numbered through all pools. Under channel selection the eNB's is that of all ACKs."`
	Bits     int32        `col:"bits" doc:"HARQ-ACK bits."`
}

type choices struct {
	A int32 `col:"choice0" null:"-1" doc:"The first resource on which the eNB listened."`
	B int32 `col:"choice1" null:"-1" doc:"The second."`
	C int32 `col:"choice2" null:"-1" doc:"The third."`
	D int32 `col:"choice3" null:"-1" doc:"The fourth."`
}

func choicesOf(m *uci.Message) choices {
	r := [4]int32{-1, -1, -1, -1}
	for i := range r {
		if m != nil && m.Format == pucch.Selection && m.Points>>(4*i)&15 != 0 {
			r[i] = int32(m.Resources[i])
		}
	}
	return choices{r[0], r[1], r[2], r[3]}
}

type answers struct {
	SentACKs   int32 `col:"sent_acks" doc:"Codewords for which the UE had ACK, before any bundling."`
	SentNACKs  int32 `col:"sent_nacks" doc:"Those for which it had NACK."`
	ReadACKs   int32 `col:"read_acks" doc:"Codewords that the eNB read as ACK."`
	ReadNACKs  int32 `col:"read_nacks" doc:"Those that it read as NACK."`
	ReadDTX    int32 `col:"read_dtx" doc:"Those for which it heard no answer."`
	ReadErased int32 `col:"read_erased" doc:"Those of which it learnt nothing: a CRC failed, or channel selection could not carry them."`
}

func tally(dcis []uci.DCI) (n [uci.ACK + 1]int32) {
	for i := range dcis {
		for _, answer := range dcis[i].Answers {
			n[answer]++
		}
	}
	return n
}

type rule uci.Rule

func (rule) Labels() []string { return []string{"no", "lone-nack", "implausible-dai", "silent-state"} }

func side(dcis []uci.DCI, m *uci.Message) feedbackSide {
	s := feedbackSide{DCIs: int32(len(dcis)), Resource: -1}
	if m != nil && m.ACKBits > 0 {
		s.Format = m.Format
		s.Bits = int32(m.ACKBits)
		if m.Format != pucch.OnPUSCH {
			s.Resource = int32(m.Resource)
		}
	}
	return s
}

func (c *cell) traceFeedback(f *air.Feedback, v *verdict) {
	tr := &c.traces.feedback
	read := tally(f.Read)
	tr.row = feedbackEvent{
		At: c.where(f.Subframe, f.UE), Expected: side(f.Read, f.Expected), Sent: side(nil, nil), Choices: choicesOf(f.Expected),
		Answers:  answers{0, 0, read[uci.ACK], read[uci.NACK], read[uci.DTX], read[uci.Erased]},
		FalseDCI: f.FalseDCI, Collided: f.Collided, Size: v.sizeError, Mapping: v.mappingError,
		ACKs: v.acks, ACKsLost: v.acksLost, FalseACKs: v.falseACKs,
	}
	if f.Sent != nil {
		sent := tally(f.Sent.Intent.Answered)
		tr.row.Sent = side(f.Sent.Intent.Answered, &f.Sent.UCI)
		tr.row.Withheld = rule(f.Sent.UCI.Withheld)
		tr.row.Answers.SentACKs, tr.row.Answers.SentNACKs = sent[uci.ACK], sent[uci.NACK]
	}
	if v.acksLost+v.falseACKs > 0 {
		tr.row.Cause = v.fault
	}
	tr.Append(&tr.row)
}

type ulEvent struct {
	At      where
	Channel ulChannel `col:"channel" doc:"A grant, a look at the PHICH, or a PUSCH that was sent or awaited."`
	Process int32     `col:"process" doc:"The HARQ process."`
	What    ulWhat    `col:"what" doc:"What the eNB sent on the PDCCH or PHICH, or the UE on the PUSCH."`
	Outcome ulOutcome `col:"outcome" doc:"What the receiver made of it."`
	First   int32     `col:"first_prb" null:"-1" doc:"First PRB."`
	PRBs    int32     `col:"prbs" null:"0" doc:"PRBs."`
	Bits    int32     `col:"bits" null:"0" doc:"Size of the transport block."`
	SN      int32     `col:"rlc_sn" null:"-1" doc:"Sequence number of the block's last RLC PDU, which is its new one if it has any."`
	Awaited awaited
	Owner   int32 `col:"phich_owner" null:"-1" doc:"The UE for which the PHICH was meant."`
	Overlap bool  `col:"overlapped" doc:"Another UE sent on some of the PRBs."`
	Cause   cause `col:"cause" doc:"Root cause of a repeat, a misreading, or a PUSCH that was not as awaited."`
}

type awaited struct {
	First int32 `col:"awaited_first_prb" null:"-1" doc:"First PRB of the PUSCH that the eNB awaited."`
	PRBs  int32 `col:"awaited_prbs" null:"0" doc:"Its PRBs."`
}

type ulChannel uint8

const (
	onPDCCH ulChannel = iota
	onPHICH
	onPUSCH
)

func (ulChannel) Labels() []string { return []string{"grant", "phich", "pusch"} }

// ulWhat begins with the values of harq.Signal.
type ulWhat uint8

const (
	newData ulWhat = iota + 3
	adaptive
	nonAdaptive
	csiOnly
)

func (ulWhat) Labels() []string {
	return []string{"nothing", "ack", "nack", "new", "adaptive-repeat", "non-adaptive-repeat", "csi"}
}

// ulOutcome begins with the values of harq.Signal, and goes on with those of air.Fate.
type ulOutcome uint8

const (
	firstFate ulOutcome = 3
	ulDecoded ulOutcome = iota + 6
	ulFailed
	ulUnscheduled
	ulUnused
)

func (ulOutcome) Labels() []string {
	return slices.Concat(harq.Silence.Labels(), air.Heard.Labels(), []string{"decoded", "failed", "unbidden", "unused"})
}

func (c *cell) traceUL(t, pusch int64, ue int, e ulEvent) {
	tr := &c.traces.ul
	tr.row = e
	if e.Awaited.PRBs == 0 {
		tr.row.Awaited.First = -1
	}
	tr.row.At = c.where(t, ue)
	tr.row.Process = int32(c.cfg.Timing.ULProcess(pusch))
	tr.Append(&tr.row)
}

func (c *cell) traceGrant(t int64, g *air.Grant, fate air.Fate) {
	if !c.traces.ul.on(c) {
		return
	}
	e := ulEvent{What: newData, Outcome: firstFate + ulOutcome(fate), First: int32(g.First), PRBs: int32(g.PRBs), Bits: int32(g.TBS), SN: -1, Owner: -1}
	switch {
	case fate == air.False:
		e.What = ulWhat(harq.Silence)
	case g.Retransmission:
		e.What = adaptive
	case !g.HasData():
		e.What = csiOnly
	}
	c.traceUL(t, g.Subframe, g.UE, e)
}

func (c *cell) tracePHICH(r *air.PHICHReading, why cause) {
	if !c.traces.ul.on(c) {
		return
	}
	e := ulEvent{Channel: onPHICH, What: ulWhat(r.Sent), Outcome: ulOutcome(r.Read), First: -1, SN: -1, Owner: -1, Cause: why}
	if r.Owner >= 0 {
		e.Owner = c.ues[r.Owner].row.UE
	}
	c.traceUL(r.SentAt, r.Subframe, r.UE, e)
}

func (c *cell) tracePUSCH(r *air.PUSCHResult, why cause) {
	if !c.traces.ul.on(c) {
		return
	}
	e := ulEvent{Channel: onPUSCH, Outcome: ulUnused, First: int32(r.Awaited.First), PRBs: int32(r.Awaited.PRBs), SN: -1, Owner: -1, Overlap: r.Overlap, Cause: why}
	e.Awaited = awaited{e.First, e.PRBs}
	if tx := r.Sent; tx != nil {
		e.First, e.PRBs = int32(tx.PUSCH.First), int32(tx.PUSCH.PRBs)
		e.Bits = int32(tx.PUSCH.TBS)
		e.SN = lastSN(tx.PDU)
		switch {
		case tx.PDU == nil:
			e.What = csiOnly
		case !tx.Intent.Retransmission:
			e.What = newData
		case tx.Intent.Granted:
			e.What = adaptive
		default:
			e.What = nonAdaptive
		}
		switch {
		case !r.AsAwaited:
			e.Outcome = ulUnscheduled
		case tx.PDU == nil:
			e.Outcome = firstFate + ulOutcome(air.Heard)
		case r.Decoded:
			e.Outcome = ulDecoded
		default:
			e.Outcome = ulFailed
		}
	}
	c.traceUL(r.Subframe, r.Subframe, r.UE, e)
}

type rlcEvent struct {
	At        where
	Direction direction `col:"direction" doc:"That of the data."`
	Event     rlcKind   `col:"event" doc:"What happened."`
	SN        int32     `col:"sn" null:"-1" doc:"The PDU's sequence number."`
	Bytes     int64     `col:"bytes" null:"-1" doc:"Bytes dropped, or delivered of the flow."`
	Cause     cause     `col:"cause" doc:"The root cause."`
}

type rlcKind uint8

const (
	retransmitted rlcKind = iota
	skipped
	bytesDropped
	linkFailed
	flowEnded
)

func (rlcKind) Labels() []string {
	return []string{"retransmission", "skipped", "dropped", "link-failure", "flow-ended"}
}

func (b *bearer) trace(kind rlcKind, sn int, bytes int64, why cause) {
	c := b.cell
	if tr := &c.traces.rlc; tr.on(c) && !c.ending {
		tr.row = rlcEvent{where{air.Subframe.Count(c.sim.Now()), c.index, b.user.row.UE}, b.direction, kind, int32(sn), bytes, why}
		tr.Append(&tr.row)
	}
}
