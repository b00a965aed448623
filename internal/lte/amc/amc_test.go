package amc

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
	"netsim/internal/num/vector"
	"netsim/internal/radio/bler"
)

func TestCQIRisesWithSINRAndItsEstimateMapsBack(t *testing.T) {
	tables := NewCQITable(bler.New(0))
	if low, high := tables.CQI(0), tables.CQI(1e4); low != 0 || high != tbs.MaxCQI {
		t.Errorf("CQIs range from %d to %d", low, high)
	}
	for cqi := range uint8(tbs.MaxCQI + 1) {
		sinr := float32(math.Pow(10, float64(tables.EstimateDB(cqi))/10))
		wide, efficiency := tables.Wideband(&vector.Row{sinr, sinr}, 2)
		if efficiency < tables.Efficiency(cqi) || efficiency > tables.Efficiency(min(cqi+1, tbs.MaxCQI)) {
			t.Errorf("%g bits within CQI %d", efficiency, cqi)
		}
		if one := tables.CQI(sinr); one != cqi || wide != cqi {
			t.Errorf("the estimate of CQI %d gives %d, and %d as a wideband report", cqi, one, wide)
		}
	}
}

// Pick must agree with a plain search of the whole MCS table.
func TestPickIsTheLargestBlockThatMeetsTheTarget(t *testing.T) {
	model := bler.New(0)
	tables := NewMCSTables(model)
	for _, c := range []struct {
		mcs   *MCSTable
		table func(int) (int, int)
	}{{tables.PDSCH(120, false), tbs.DL}, {tables.PUSCH(), tbs.UL}} {
		for _, prbs := range []int{1, 2, 5, 25, 100} {
			for db := float32(-3); db < 30; db += 0.7 {
				want := 0
				for index := range tbs.MaxMCS + 1 {
					qm, itbs := c.table(index)
					bits, coded := tbs.Size(itbs, prbs), prbs*c.mcs.dataREs*qm
					if float64(bits+24) <= 0.932*float64(coded) && tbs.CodeRate(bits, coded) <= tbs.MaxCodeRate && model.Threshold(bits, coded, qm) <= db {
						want = max(want, bits)
					}
				}
				if got := c.mcs.Pick(prbs, 0, db); got.TBS != want {
					t.Errorf("%d PRBs of %d REs at %.1f dB: %d bits, want %d", prbs, c.mcs.dataREs, db, got.TBS, want)
				}
			}
		}
	}
}

func TestPickAllowsForLostREs(t *testing.T) {
	model := bler.New(0)
	mcs := NewMCSTables(model).PUSCH()
	const prbs, lost, db = 4, 200, 8
	whole, cut := mcs.Pick(prbs, 0, db), mcs.Pick(prbs, lost, db)
	if cut.TBS >= whole.TBS || model.Threshold(cut.TBS, (prbs*pusch.DataREs-lost)*cut.Qm, cut.Qm) > db {
		t.Errorf("%+v with all REs, %+v without %d", whole, cut, lost)
	}
}

func TestThresholdsAgreeWithASearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// Few distinct values make ties common, and some lie beyond the outer bins.
	db := func() float32 { return float32(random.IntN(400)-200) / 5 }
	ratio := func() float32 { return float32(math.Pow(10, float64(db())/10)) }
	for trial := range 4000 {
		draw, bin := db, binOfDB
		if trial%2 == 1 {
			draw, bin = ratio, binOfRatio
		}
		thresholds := make([]float32, trial/2%32)
		for i := range thresholds {
			thresholds[i] = draw()
		}
		slices.Sort(thresholds)
		s := newThresholds(thresholds, bin)
		for _, x := range append([]float32{draw(), draw(), 0, float32(math.Inf(1))}, thresholds...) {
			want := sort.Search(len(thresholds), func(i int) bool { return thresholds[i] > x })
			if got := s.reached(x, bin(x)); got != want {
				t.Fatalf("%v reaches %d of %v, want %d", x, got, thresholds, want)
			}
		}
	}
}

func TestSubbandCQIsAreCutToTwoBits(t *testing.T) {
	tables := NewCQITable(bler.New(0))
	for wideband := range uint8(tbs.MaxCQI + 1) {
		for db := -12.0; db < 30; db += 0.5 {
			var got [1]uint8
			sinr := float32(math.Pow(10, db/10))
			tables.SubbandCQIs([]float32{sinr}, wideband, got[:])
			if want := min(max(int(tables.CQI(sinr)), int(wideband)-1), int(wideband)+2); int(got[0]) != want {
				t.Errorf("CQI %d at %v dB beside wideband %d, want %d", got[0], db, wideband, want)
			}
		}
	}
}
