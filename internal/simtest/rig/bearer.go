package rig

import (
	"netsim/internal/mac"
	"netsim/internal/rlc"
	"netsim/internal/tti"
)

// PollRetransmit is the bearers' t-PollRetransmit, in subframes.
const PollRetransmit = 80

// End is one end of a bearer in acknowledged mode.
type End struct {
	Mux     *mac.Mux
	channel *mac.LogicalChannel
	user    user
}

// NewEnd returns an end that has nothing to send. Any two can be each other's peers.
func (r *Rig) NewEnd() *End {
	profile := rlc.NewProfile(rlc.Config{
		AM: true, SNBits: 10, TReordering: 35, TStatusProhibit: 10, TPollRetransmit: PollRetransmit,
		PollPDU: 64, PollBytes: 750_000, MaxRetx: 4, Framing: mac.Framing,
	})
	e := &End{}
	e.channel = mac.NewLogicalChannel(r.Clock(), rlc.New(profile, &e.user, &e.user, &e.user))
	e.Mux = mac.NewMux([mac.LogicalChannels]*mac.LogicalChannel{mac.DefaultBearer: e.channel})
	e.Mux.OnChange = func() {}
	return e
}

// Clock is the cell's.
func (r *Rig) Clock() tti.Clock { return r.Air.Clock }

// SDUBytes is the size of every SDU.
const SDUBytes = 100

// Offer queues so many SDUs.
func (e *End) Offer(sdus int64) {
	e.user.waiting += sdus
	e.channel.Changed()
}

// Received counts the peer's SDUs that have been delivered at this end.
func (e *End) Received() int64 { return e.user.received }

// user is the layer above RLC. It counts in SDUs.
type user struct{ waiting, received int64 }

func (u *user) SDUSize() int64               { return SDUBytes }
func (u *user) Waiting() (bytes, sdus int64) { return u.waiting * SDUBytes, u.waiting }

func (u *user) Take(want int64) (bytes, sdus int64) {
	sdus = min(u.waiting, (want+SDUBytes-1)/SDUBytes)
	u.waiting -= sdus
	return sdus * SDUBytes, sdus
}

func (u *user) Deliver(from, to int64) { u.received += (to - from) / SDUBytes }
func (*user) Lose(_, _ int64)          {}
func (*user) Retransmit(int)           {}
func (*user) Skipped(int)              {}
func (*user) Failed()                  {}
