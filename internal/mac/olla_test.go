package mac

import (
	"math"
	"math/rand/v2"
	"testing"

	"netsim/internal/tti"
)

var tuning = &OLLATuning{
	RoundTrip: 8, UEStepDB: 0.4, UEMemory: 1000, SpareDB: 3, SearchStepDB: 1, FirstStepDB: 1, LeastStepDB: 0.1, HalvingRounds: 50,
}

// fails is a link that meets a target of 10% at an offset of -4 dB.
func fails(random *rand.Rand, offsetDB float32) bool { return random.Float32() < (offsetDB+6)/20 }

func TestOLLASettlesAtItsTarget(t *testing.T) {
	const learning, blocks, target = 10_000, 50_000, 0.1
	for _, perInterval := range []int64{1, 16} {
		random := rand.New(rand.NewPCG(1, 1))
		var olla OLLA
		var shared SharedOffset
		var failures, sumDB float64
		for block := range int64(learning + blocks) {
			now := block / perInterval
			db := shared.DB + olla.OffsetDB(tuning, now)
			outcome := Outcome{At: now, Failed: fails(random, db), Target: target}
			olla.Update(tuning, &outcome, &shared)
			if block < learning {
				continue
			}
			sumDB += float64(db)
			if outcome.Failed {
				failures++
			}
		}
		if math.Abs(failures/blocks-target) > 0.003 || math.Abs(sumDB/blocks+4) > 0.15 {
			t.Errorf("%d blocks an interval: %g of them fail, at %g dB", perInterval, failures/blocks, sumDB/blocks)
		}
	}
}

func TestUEsWithOneBlockEachTeachTheNext(t *testing.T) {
	const ues, learning = 10_000, 300
	random := rand.New(rand.NewPCG(2, 2))
	var shared SharedOffset
	failures := 0
	for ue := range int64(learning + ues) {
		outcome := Outcome{At: 10 * ue, Failed: fails(random, shared.DB), Target: 0.1}
		new(OLLA).Update(tuning, &outcome, &shared)
		if outcome.Failed && ue >= learning {
			failures++
		}
	}
	if share := float64(failures) / ues; math.Abs(share-0.1) > 0.005 {
		t.Errorf("%g of the first blocks fail", share)
	}
}

// The table has its lowest MCS below -2 dB and its highest from 2 dB, and the estimate is 0 dB.
func TestOLLADoesNotWindUpAtTheEndsOfTheMCSTable(t *testing.T) {
	for _, failed := range []bool{true, false} {
		var olla OLLA
		var shared SharedOffset
		var db float32
		for now := tti.Index(0); now < 10_000; now += 8 {
			olla.Update(tuning, &Outcome{At: now, Failed: failed, Target: 0.1, Reach: tuning.ReachOf(db, -2, 2)}, &shared)
			db = shared.DB + olla.OffsetDB(tuning, now)
		}
		if beyond := float32(math.Abs(float64(db))) - 2; beyond < tuning.SpareDB || beyond > tuning.SpareDB+1.4 {
			t.Errorf("failures %v: the offsets add up to %g dB", failed, db)
		}
	}
}

func TestAUEsOffsetFadesInAPause(t *testing.T) {
	var olla OLLA
	olla.Update(tuning, &Outcome{At: 100, Failed: true, Target: 0.1}, &SharedOffset{})
	for pause, want := range map[tti.Index]float64{20: -0.4, 1000: -0.4 / math.E, 60_000: 0} {
		if got := olla.OffsetDB(tuning, 100+pause); math.Abs(float64(got)-want) > 1e-6 {
			t.Errorf("after %d intervals: %g dB, want %g", pause, got, want)
		}
	}
}

func TestSearchClimbsFastUntilItsFirstFailure(t *testing.T) {
	const limitDB = 30
	var olla OLLA
	for now := tti.Index(0); now < 400; now++ {
		olla.Search(tuning, &Outcome{At: now, Failed: olla.OffsetDB(tuning, now) > limitDB, Target: 0.1})
	}
	if db := olla.OffsetDB(tuning, 400); math.Abs(float64(db)-limitDB) > 0.5 {
		t.Errorf("%g dB after 50 round trips, want %d", db, limitDB)
	}
}

func TestErrorFloorMovesFromItsPriorToWhatProbesShow(t *testing.T) {
	var floor ErrorFloor
	if got := floor.Rate(0.25, 16); got != 0.25 {
		t.Errorf("%g without probes, want the prior", got)
	}
	for probe := range 5000 {
		floor.Add(probe%10 == 0, 256)
	}
	if got, want := floor.Rate(0.25, 16), (0.1*256+0.25*16)/(256+16); math.Abs(float64(got)-want) > 0.003 {
		t.Errorf("%g, want %g", got, want)
	}
}
