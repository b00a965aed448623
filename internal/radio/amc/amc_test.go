package amc

import (
	"math"
	"testing"

	"netsim/internal/lte/tbs"
	"netsim/internal/radio/bler"
	"netsim/internal/vector"
)

func TestCQIRisesWithSINRAndItsEstimateMapsBack(t *testing.T) {
	tables := New(bler.New(0))
	if low, high := tables.CQI(0), tables.CQI(1e4); low != 0 || high != tbs.MaxCQI {
		t.Errorf("CQIs range from %d to %d", low, high)
	}
	for cqi := range uint8(tbs.MaxCQI + 1) {
		sinr := float32(math.Pow(10, float64(tables.Estimate(cqi))/10))
		if one, wide := tables.CQI(sinr), tables.WidebandCQI(&vector.Row{sinr, sinr}, 2); one != cqi || wide != cqi {
			t.Errorf("the estimate of CQI %d gives %d, and %d as a wideband report", cqi, one, wide)
		}
	}
}

// The ladder must agree with a plain search of the whole MCS table.
func TestPickIsTheLargestBlockThatMeetsTheTarget(t *testing.T) {
	model := bler.New(0)
	tables := New(model)
	for _, c := range []struct {
		ladder *Ladder
		table  func(int) (int, int)
	}{{tables.Downlink(120, false), tbs.DL}, {tables.Uplink(), tbs.UL}} {
		for _, prbs := range []int{1, 2, 5, 25, 100} {
			for db := float32(-3); db < 30; db += 0.7 {
				want := 0
				for mcs := range tbs.MaxMCS + 1 {
					qm, itbs := c.table(mcs)
					bits, coded := tbs.Size(itbs, prbs), prbs*c.ladder.res*qm
					if float64(bits+24) <= 0.932*float64(coded) && tbs.CodeRate(bits, coded) <= tbs.MaxCodeRate && model.Threshold(bits, coded, qm) <= db {
						want = max(want, bits)
					}
				}
				if got := c.ladder.Pick(prbs, 0, db); got.Bits != want {
					t.Errorf("%d PRBs of %d REs at %.1f dB: %d bits, want %d", prbs, c.ladder.res, db, got.Bits, want)
				}
			}
		}
	}
}

func TestPickAllowsForLostREs(t *testing.T) {
	model := bler.New(0)
	ladder := New(model).Uplink()
	const prbs, lost, db = 4, 200, 8
	whole, cut := ladder.Pick(prbs, 0, db), ladder.Pick(prbs, lost, db)
	if cut.Bits >= whole.Bits || model.Threshold(cut.Bits, (prbs*PUSCHREs-lost)*cut.Qm, cut.Qm) > db {
		t.Errorf("%+v with all REs, %+v without %d", whole, cut, lost)
	}
}
