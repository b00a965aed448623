package harq

import "testing"

// The first six rows are Table 1 of the RAN1 contribution on UL HARQ behaviour.
func TestDecide(t *testing.T) {
	const ack, nack = false, true
	for _, row := range []struct {
		grant         GrantKind
		phich, limit  bool
		want          UEAction
		wantLocalNACK bool
	}{
		{ForRetransmission, ack, false, RetransmitAdaptive, false},
		{ForRetransmission, nack, false, RetransmitAdaptive, false},
		{ForNewData, ack, false, SendNew, false},
		{ForNewData, nack, false, SendNew, false},
		{NoGrant, ack, false, Wait, false},
		{NoGrant, nack, false, RetransmitNonAdaptive, false},

		{ForRetransmission, ack, true, SendNew, false},
		{ForRetransmission, nack, true, SendNew, true},
		{ForNewData, ack, true, SendNew, false},
		{ForNewData, nack, true, SendNew, true},
		{NoGrant, ack, true, Wait, false},
		{NoGrant, nack, true, Wait, true},
	} {
		if got, local := Decide(row.grant, row.phich, row.limit); got != row.want || local != row.wantLocalNACK {
			t.Errorf("%+v: got %v, %v", row, got, local)
		}
	}
}

func TestRVOrder(t *testing.T) {
	rv := uint8(0)
	for _, want := range []uint8{2, 3, 1, 0} {
		if rv = NextRV(rv); rv != want {
			t.Fatalf("got RV %d, want %d", rv, want)
		}
	}
}
