package ul

import (
	"testing"

	"netsim/entities/enb/internal/control"
	"netsim/internal/air"
	"netsim/internal/lte/harq"
	"netsim/internal/mac"
	"netsim/internal/simtest/rig"
	"netsim/internal/tti"
)

// bench follows one UE's block, from the grant that answers its SR in subframe 0.
type bench struct {
	*Scheduler
	ue    *UE
	first air.Grant
	n     tti.Index // of the next occasion
}

func newBench(t *testing.T, mode harq.ULMode) *bench {
	r := rig.New(t, rig.Params(t, 1))
	r.ENB.ULHARQ.Mode = mode
	b := &bench{Scheduler: New(control.New(r.ENB, r.Air.ENBSide()), &r.Cell.Uplink), n: 4}
	config, _ := r.AddUE(20)
	b.ue = b.NewUE(b.Channels.NewUE(config), r.NewEnd().Mux)
	b.Reset(b.ue.UE)
	b.OnSR(b.ue)
	b.Begin(0)
	b.Retransmit()
	b.Schedule()
	b.first = b.Out.Grants[0]
	return b
}

// hear passes an occasion, and returns the eNB's answer.
func (b *bench) hear(heard air.HeardPUSCH) *air.Downlink {
	b.OnPUSCH(b.n+4, b.n, b.ue, &b.Agenda.Subframe(b.n).PUSCHs[0], heard)
	b.Agenda.Close(b.n)
	b.Out.Clear()
	b.Begin(b.n + 4)
	b.Retransmit()
	b.n += 8
	return &b.Out
}

func TestSilentPUSCHIsAnswered(t *testing.T) {
	for _, c := range []struct {
		name         string
		mode         harq.ULMode
		begun, grant bool
		rv           uint8
	}{
		{"a first grant is sent again", harq.Adaptive, false, true, 0},
		{"likewise under the non-adaptive mode", harq.NonAdaptive, false, true, 0},
		{"a retransmission is fetched", harq.Adaptive, true, true, 2},
		{"the non-adaptive mode sends another NACK", harq.NonAdaptive, true, false, 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			b := newBench(t, c.mode)
			if c.begun {
				b.hear(air.HeardPUSCH{Energy: true})
			}
			out := b.hear(air.HeardPUSCH{})
			if len(out.PHICHs) != 1 || out.PHICHs[0].NACK == c.grant || (len(out.Grants) == 1) != c.grant {
				t.Fatalf("the answer is %+v", out)
			}
			awaited := b.Agenda.Subframe(b.n).PUSCHs[0]
			if awaited.RV != c.rv || awaited.MCS != b.first.MCS || awaited.PRBs != b.first.PRBs {
				t.Errorf("the eNB awaits %+v", awaited.Params)
			}
			for _, g := range out.Grants {
				if g.Params != awaited.Params || g.NDI != b.first.NDI || g.Retransmission != c.begun {
					t.Errorf("the grant is %+v", g)
				}
			}
		})
	}
}

func TestBlockThatNeverBeginsReturnsToTheEstimate(t *testing.T) {
	b := newBench(t, harq.Adaptive)
	for range rig.MaxTransmissions {
		b.hear(air.HeardPUSCH{})
	}
	if len(b.Out.Grants) > 0 || len(b.Agenda.Subframe(b.n).PUSCHs) > 0 || !b.ue.harq.busy.Empty() {
		t.Errorf("the block goes on: %+v", b.Out)
	}
	if b.ue.buffer.bytes < b.first.Bytes() || !b.ue.service.Queued() {
		t.Errorf("the estimate is %d bytes", b.ue.buffer.bytes)
	}
}

func TestARetransmissionLeavesAFade(t *testing.T) {
	const size, best = 6, 4 // PRBs of a subband, and the best of them
	for _, c := range []struct {
		mode   harq.ULMode
		fadeDB float32
		moves  bool
	}{{harq.Adaptive, 10, true}, {harq.Adaptive, 1, false}, {harq.NonAdaptive, 10, false}} {
		b := newBench(t, c.mode)
		b.ue.sounding = sounding{due: tti.Never, trust: mac.Fresh}
		b.ue.sounding.subbandDB[b.first.First/size] = -c.fadeDB
		b.ue.sounding.subbandDB[best] = 3
		out := b.hear(air.HeardPUSCH{Energy: true})
		if moves := len(out.Grants) > 0; moves != c.moves || moves && out.Grants[0].First != best*size {
			t.Errorf("%+v: the grants are %+v", c, out.Grants)
		}
	}
}
