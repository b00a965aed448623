package rlc

import "testing"

func umBearer(t *testing.T) *bearer { return newBearer(t, testConfig(false, 10), 100) }

func TestUMLosesEverySDUThatALostPDUTouches(t *testing.T) {
	l := umBearer(t)
	l.a.data.offer(500)
	l.expect(l.send(l.a, 155), "0 0-150")
	lost := l.block(l.a, 105)
	l.expect(lost, "1 150-250")
	l.expect(l.send(l.a, 1000), "2 250-500")
	l.a.LocalNACK(l.now, lost)
	equal(t, "backlog", l.a.Backlog(), 0)

	l.wait(34)
	equal(t, "delivered", l.a.data.delivered, 100)
	l.wait(1)
	l.b.Receive(l.now, lost) // too late
	equal(t, "skipped", l.b.skipped, []int{1})
	equal(t, "lost SDUs", l.a.data.lostSDUs, []int{1, 2})
	l.checkDrained()
}

func TestUMReordersAndDropsDuplicates(t *testing.T) {
	l := umBearer(t)
	l.a.data.offer(300)
	p := []*Payload{l.block(l.a, oneSDU), l.block(l.a, oneSDU), l.block(l.a, oneSDU)}
	for _, i := range []int{2, 2, 1, 0, 1} {
		l.b.Receive(l.now, p[i])
		l.wait(8)
		Reset(l.a.Entity, l.b.Entity) // has no effect in UM
	}
	equal(t, "delivered", l.a.data.delivered, 300)
	equal(t, "idle", l.idle(), true)
}

// After a gap of 512 or more, new PDUs look old until their SNs come round to the window's upper edge.
func TestUMAfterALongLoss(t *testing.T) {
	for gap, lost := range map[int]int{511: 511, 512: 1024, 1000: 1024, 1024: 1024, 1030: 1030} {
		l := umBearer(t)
		l.a.data.offer(2000 * 100)
		l.send(l.a, oneSDU)
		for range gap {
			l.block(l.a, oneSDU)
		}
		l.drain(oneSDU)
		equal(t, "lost SDUs", len(l.a.data.lostSDUs), lost)
		equal(t, "skipped", len(l.b.skipped), lost)
	}
}

// A PDU that is 600 late passes for one 424 ahead. Once t-Reordering has expired, the real ones look old.
func TestUMWithAPDUMoreThanAWindowLate(t *testing.T) {
	l := umBearer(t)
	l.a.data.offer(2000 * 100)
	late := l.block(l.a, oneSDU)
	for range 599 {
		l.send(l.a, oneSDU)
	}
	l.b.Receive(l.now, late)
	l.wait(35)
	l.drain(oneSDU)
	equal(t, "lost SDUs", len(l.a.data.lostSDUs), 1+425)
}
