package rlc

import (
	"testing"
	"unsafe"
)

func TestOverheadOfOnePDU(t *testing.T) {
	for _, c := range []struct {
		name     string
		am       bool
		snBits   int
		sduSize  int64
		block    int
		wantData int64
	}{
		{"smallest block, 10 bits", true, 10, 1500, 4, 1},
		{"smallest block, 16 bits", true, 16, 1500, 5, 1},
		{"too small", true, 16, 1500, 4, 0},
		{"an LI and a byte do not fit", true, 10, 1500, 1505, 1500},
		{"they just fit", true, 10, 1500, 1506, 1501},
		{"75376 bits: subheader 1, header 3, six LIs 9", true, 16, 1500, 9422, 9409},
		{"the same in UM with 10 bits", false, 10, 1500, 9422, 9410},
		{"three LIs are padded to 5 bytes", true, 10, 100, 400, 392},
		{"three long LIs take 6 bytes", true, 10, 2048, 7000, 6991},
	} {
		l := newBearer(t, testConfig(c.am, c.snBits), c.sduSize)
		l.a.data.offer(1e5)
		data := int64(0)
		for _, pdu := range l.block(l.a, c.block).PDUs {
			data += pdu.to - pdu.from
		}
		equal(t, c.name, data, c.wantData)
	}
}

func TestSizeOfStatusReports(t *testing.T) {
	// 15 bits + 12 per NACK + 30 per range, or 21 + 18 + 32; then a MAC subheader.
	for bits, want := range map[int][]int{10: {1 + 5, 1 + 9, 1 + 2}, 16: {1 + 8, 1 + 12, 1 + 3}} {
		l := newBearer(t, testConfig(true, bits), 1000)
		l.a.data.offer(300)
		l.block(l.a, 104)
		l.block(l.a, 104)
		l.send(l.a, 1000)
		l.wait(35)
		twoNACKs := l.send(l.b, 100).Bytes()
		l.send(l.a, 50)
		l.wait(35)
		oneWithRange := l.send(l.b, 100).Bytes()
		l.send(l.a, 1000)
		l.wait(10)
		equal(t, "bytes", []int{twoNACKs, oneWithRange, l.send(l.b, 100).Bytes()}, want)
	}
}

func TestIdleEntityIsSmall(t *testing.T) {
	src, profile := &endless{}, NewProfile(testConfig(true, 16))
	var e *Entity
	allocations := testing.AllocsPerRun(1, func() { e = New(profile, src, src, src) })
	if size := unsafe.Sizeof(*e); allocations > 1 || size > 640 || e.Deadline() != never {
		t.Errorf("%v allocations, %d bytes, deadline %d", allocations, size, e.Deadline())
	}
}
