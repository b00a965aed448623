package rlc

import "testing"

// With 10-bit SNs, a block of this size holds one SDU of 100 bytes.
const oneSDU = 1 + 2 + 100

func amBearer(t *testing.T) *bearer { return newBearer(t, testConfig(true, 10), 100) }

func TestLostPDUIsNACKedAndResegmented(t *testing.T) {
	l := amBearer(t)
	l.a.data.offer(300)
	l.expect(l.send(l.a, oneSDU), "0 0-100")
	l.expect(l.block(l.a, oneSDU), "1 100-200")
	l.expect(l.send(l.a, oneSDU), "2 200-300 poll")
	equal(t, "delivered", l.a.data.delivered, 100)

	l.wait(34) // the poll is not answered while HARQ may still fill the gap
	l.expect(l.send(l.b, 50), "")
	l.wait(1)
	l.expect(l.send(l.b, 50), "ACK 3 NACK 1")

	l.expect(l.send(l.a, 35), "1r 100-130")
	l.expect(l.block(l.a, 35), "1r 130-160")
	l.expect(l.send(l.a, 100), "1r 160-200 poll")
	l.expect(l.send(l.b, 50), "") // t-StatusProhibit
	l.wait(10)
	l.expect(l.send(l.b, 50), "ACK 3 NACK 1:130-160")
	l.expect(l.send(l.a, 100), "1r 130-160 poll")
	equal(t, "delivered", l.a.data.delivered, 300)
	equal(t, "retransmitted", l.a.retransmitted, []int{1, 1})
	l.drain(100)
}

func TestHARQFillsTheGapInTime(t *testing.T) {
	l := amBearer(t)
	l.a.data.offer(200)
	late := l.block(l.a, oneSDU)
	l.send(l.a, oneSDU)
	l.wait(24)
	l.b.Receive(l.now, late)
	l.expect(l.send(l.b, 50), "ACK 2")
	equal(t, "idle", l.idle(), true)
	equal(t, "retransmissions", len(l.a.retransmitted), 0)
}

func TestStatusThenRetransmissionThenNewData(t *testing.T) {
	l := amBearer(t)
	l.a.data.offer(200)
	l.b.data.offer(10)
	l.a.LocalNACK(l.now, l.block(l.a, oneSDU))
	l.send(l.b, 50)
	l.expect(l.send(l.a, l.a.Backlog()), "ACK 1 | 0r 0-100 | 1 100-200 poll")
}

func TestPollsByPDUsAndBytes(t *testing.T) {
	for _, c := range []struct {
		pdus  int
		bytes int64
		want  []int
	}{{4, 1e6, []int{3, 7, 9}}, {64, 250, []int{2, 5, 8, 9}}} {
		cfg := testConfig(true, 10)
		cfg.PollPDU, cfg.PollBytes = c.pdus, c.bytes
		l := newBearer(t, cfg, 100)
		l.a.data.offer(1000)
		var polls []int
		for range 10 {
			if pdu := l.block(l.a, oneSDU).PDUs[0]; pdu.poll {
				polls = append(polls, pdu.SN)
			}
		}
		equal(t, "polls", polls, c.want)
	}
}

func TestStatusIsCutToFit(t *testing.T) {
	l := amBearer(t)
	l.a.data.offer(600)
	for range 3 {
		l.block(l.a, oneSDU)
		l.send(l.a, oneSDU)
	}
	l.wait(70)
	l.expect(l.block(l.b, 2), "")
	l.expect(l.send(l.b, 6), "ACK 4 NACK 0 NACK 2") // 15 + 2*12 bits and a subheader
	l.drain(oneSDU)
}

func TestWindowStalls(t *testing.T) {
	for bits, window := range map[int]int{10: 512, 16: 32768} {
		l := newBearer(t, testConfig(true, bits), 100)
		l.a.data.offer(1e6)
		var last *Payload
		for range window {
			equal(t, "stalled", l.a.Stalled(), false)
			last = l.send(l.a, 10)
		}
		equal(t, "stalled, backlog, poll", []any{l.a.Stalled(), l.a.Backlog(), last.PDUs[0].poll}, []any{true, 0, true})
		l.expect(l.block(l.a, 1000), "")
		l.send(l.b, 10)
		equal(t, "stalled after the report", l.a.Stalled(), false)
		l.drain(10_000)
	}
}

// Nothing follows the end of a burst, so only t-PollRetransmit can recover it.
func TestEndOfBurstIsRecovered(t *testing.T) {
	for _, before := range []int{0, 1022, 1023, 1024} { // PDUs sent earlier, to cross the wrap
		for _, lost := range []string{"status", "data"} {
			l := amBearer(t)
			l.a.data.offer(int64(100 * before))
			l.drain(oneSDU)
			l.wait(10)

			l.a.data.offer(200)
			l.send(l.a, oneSDU)
			if last := l.block(l.a, oneSDU); lost == "status" {
				l.b.Receive(l.now, last)
				equal(t, "status", l.block(l.b, 50).HasStatus(), true)
			}
			equal(t, "deadline", l.a.Deadline(), l.now+80)
			l.drain(oneSDU)
			equal(t, "retransmitted", l.a.retransmitted, []int{(before + 1) % 1024})
		}
	}
}

func TestPollSurvivesACancelledRetransmission(t *testing.T) {
	l := amBearer(t)
	l.a.data.offer(100)
	l.a.LocalNACK(l.now, l.send(l.a, oneSDU))
	l.a.data.offer(1)
	l.expect(l.block(l.a, 4), "1 100-101") // too small for a segment, which would have polled
	l.expect(l.send(l.b, 50), "ACK 1")
	l.drain(oneSDU)
}

func TestLocalNACKQueuesOnlyWhatIsNeeded(t *testing.T) {
	l := amBearer(t)
	l.a.data.offer(100)
	p := l.block(l.a, oneSDU)
	l.a.LocalNACK(l.now, p)
	l.a.LocalNACK(l.now, p) // queued already
	l.drain(oneSDU)
	l.a.LocalNACK(l.now, p) // acknowledged
	equal(t, "backlog", l.a.Backlog(), 0)
	equal(t, "retransmitted", l.a.retransmitted, []int{0})
}

func TestOldCopyIsNotTakenForANewPDU(t *testing.T) {
	l := amBearer(t)
	l.a.data.offer(1024 * 100)
	old := l.send(l.a, oneSDU)
	l.drain(oneSDU)
	l.a.data.offer(30)
	l.b.Receive(l.now, old) // has the SN that b expects next
	l.expect(l.send(l.a, oneSDU), "0 102400-102430 poll")
	l.drain(oneSDU)
}

func TestOutageFailsTheLinkAndResetLeavesNothingBehind(t *testing.T) {
	l := amBearer(t)
	l.a.data.offer(100, 30, 100, 30, 100)
	l.b.data.offer(100)
	l.expect(l.send(l.a, 65), "0 0-62")
	l.expect(l.send(l.a, 105), "1 62-161") // two SDUs arrive, but are never acknowledged
	l.send(l.b, 50)                        // half an SDU the other way
	stale := l.block(l.a, 1000)
	for l.a.failures == 0 {
		l.wait(1)
		l.block(l.a, 1000)
	}
	equal(t, "time of failure", l.now, 5*80)
	equal(t, "retransmitted", l.a.retransmitted, []int{2, 2, 2, 2})

	l.a.data.offer(30)
	l.wait(100)
	equal(t, "backlog while failed", l.a.Backlog(), 0)
	l.expect(l.block(l.a, 1000), "")
	equal(t, "in flight", InFlight(l.a.Entity, l.b.Entity), 360-130)

	Reset(l.a.Entity, l.b.Entity)
	l.b.Receive(l.now, stale)
	l.a.LocalNACK(l.now, stale)
	equal(t, "delivered", l.a.data.delivered, 130)
	l.expect(l.send(l.a, oneSDU), "0 0-100")
	l.expect(l.send(l.b, oneSDU), "0 0-100 poll")
	l.drain(70)
	equal(t, "failures", l.a.failures, 1)
}

// 36.322 5.2.2.2: only a report that covers the polled PDU stops t-PollRetransmit.
func TestEarlierReportLeavesThePollTimerRunning(t *testing.T) {
	l := amBearer(t)
	l.a.data.offer(100)
	l.expect(l.send(l.a, oneSDU), "0 0-100 poll")
	l.a.data.offer(100)
	l.expect(l.block(l.a, oneSDU), "1 100-200 poll")
	l.wait(20)
	l.expect(l.send(l.b, 50), "ACK 1")
	equal(t, "deadline", l.a.Deadline(), 80)
}
