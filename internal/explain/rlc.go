package explain

import (
	"fmt"
	"strings"
)

// rlcRungs returns the events of RLC's senders or of its receivers, a subframe's like ones joined.
func (s *story) rlcRungs(senders bool) (rungs []rung) {
	for _, alike := range grouped(s.rlc, func(e *rlcEvent) rlcEvent { return rlcEvent{event: e.event, direction: e.direction, kind: e.kind} }) {
		e := &alike[0]
		var numbers []int64
		var bytes int64
		for _, each := range alike {
			numbers, bytes = append(numbers, each.sn), bytes+each.bytes
		}
		text, atSender := "", true
		switch e.kind {
		case "retransmission":
			text = "queues SN " + ranges(numbers) + " again"
		case "skipped":
			text, atSender = "does without SN "+ranges(numbers), false
		case "dropped":
			text, atSender = "drops "+count(bytes, "byte"), e.cause == "full-queue"
		case "link-failure":
			text = "gives up, and is reset"
		default:
			text, atSender = fmt.Sprintf("ends %s, of which it has %s", count(len(alike), "flow"), count(bytes, "byte")), false
		}
		r := rung{t: e.t, ue: strings.ToUpper(e.direction) + " RLC " + text + because(e.cause)}
		if atSender == (e.direction == "dl") {
			r.enb, r.ue = r.ue, ""
		}
		if atSender == senders {
			rungs = append(rungs, r)
		}
	}
	return rungs
}
