package ul

import (
	"testing"

	"netsim/internal/lte/tbs"
)

// holding is a block with room for so many bytes of data.
func holding(bytes int) tbs.MCS { return tbs.MCS{TBS: 8 * (bytes + blockOverhead)} }

func expectBytes(t *testing.T, b *bufferEstimate, want int) {
	t.Helper()
	if b.bytes != want {
		t.Errorf("the estimate is %d bytes, want %d", b.bytes, want)
	}
}

func TestBSRIsReducedByLaterGrants(t *testing.T) {
	var b bufferEstimate
	first := b.onGrant(holding(100))
	second := b.onGrant(holding(200))
	b.onGrant(holding(300))
	b.onBSR(second, 1000)
	expectBytes(t, &b, 700)
	b.onBSR(first, 5000) // older, and late after retransmissions
	expectBytes(t, &b, 700)
	b.onGrant(holding(900))
	expectBytes(t, &b, 0)
	b.onLost(holding(900))
	expectBytes(t, &b, 900+blockOverhead)
}

func TestEmptyBSRDoesNotCancelANewerSR(t *testing.T) {
	var b bufferEstimate
	block := b.onGrant(holding(100))
	b.onSR(64)
	b.onBSR(block, 0)
	expectBytes(t, &b, 64)
	b.onBSR(b.onGrant(holding(10)), 0)
	expectBytes(t, &b, 0)
}

func TestDataIsStrandedIfTheLastBlockHasNoBSR(t *testing.T) {
	var b bufferEstimate
	first := b.onGrant(holding(100))
	last := b.onGrant(holding(100))
	b.onFullBlock(first)
	if b.stranded() {
		t.Error("stranded while a block that may bring a BSR is still to come")
	}
	b.onFullBlock(last)
	if !b.stranded() {
		t.Error("not stranded after the last block")
	}
}
