package air_test

import (
	"testing"

	"netsim/internal/air"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
	"netsim/internal/mac"
	"netsim/internal/simtest/rig"
	"netsim/internal/tti"
)

type puschFates struct {
	rig.Counter
	latest air.PUSCHFate
}

func (o *puschFates) PUSCH(r *air.PUSCHResult) { o.latest = r.PUSCHFate }

// The eNB fails to decode one block, and the UE then sends another where the eNB awaits its retransmissions.
func TestAnotherBlockInAnUplinkSoftBuffer(t *testing.T) {
	for name, c := range map[string]struct {
		fixedRate bool
		spoils    bool
	}{"link model": {false, true}, "fixed error rate": {true, false}} {
		t.Run(name, func(t *testing.T) {
			r := rig.New(t, rig.Params(t, 1))
			fates := new(puschFates)
			r.Air.Observer = fates
			r.Air.Script = &air.Script{Steps: []air.Step{{Fault: air.FailPUSCH}}}
			if !c.fixedRate {
				r.Air.Errors.PUSCH = air.FromRadio
			}
			_, side := r.AddUE(12)
			params := pusch.Params{MCS: tbs.PUSCHMCS(16, 4)}
			params.Allocation = pusch.Allocation{First: 10, PRBs: 4}
			buffer := new(air.SoftBuffer)
			send := func(n tti.Index, block uint64) air.PUSCHFate {
				r.RunUntil(n)
				var out air.Uplink
				out.Begin(n)
				out.PUSCH = params
				out.PDU = &mac.PDU{Serial: block}
				side.Send(&out)
				r.Air.ENBSide().Receive(n, []air.AwaitedPUSCH{{Params: params, Buffer: buffer}}).Close()
				return fates.latest
			}
			send(0, 1)
			fate := send(8, 2)
			if fate.Mixed != c.spoils || fate.Decoded == c.spoils {
				t.Fatalf("the first attempt: %+v", fate)
			}
			for n := tti.Index(16); n <= 32 && !fate.Decoded; n += 8 {
				params.RV = harq.NextRV(params.RV)
				fate = send(n, 2)
			}
			if !fate.Decoded {
				t.Error("four transmissions did not outweigh the other block")
			}
		})
	}
}
