package enbconfig

import (
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// Tuning is the eNB's heuristics. The standard leaves them to the vendor, and they shape results.
type Tuning struct {
	Fairness Fairness
	OLLA     mac.OLLATuning
	Probes   Probes
	Fading   Fading
	PDCCH    PDCCH
	CSI      CSI
	Uplink   Uplink
}

// Fairness tunes the ranking of UEs.
type Fairness struct {
	Window int // the time constant of a UE's average rate, in subframes
}

// Probes tunes the search for an error floor in the downlink. A probe is a block with an ample margin.
type Probes struct {
	OneIn        int     // assignments
	FirstOneIn   int     // the same, until the cell has sent
	FirstProbes  float32 // so many
	MarginDB     float32
	BelowDB      float32 // probes are sent where the offsets have fallen below this,
	NotableFloor float32 // or the floor is above this
	Memory       float32 // in probes
	PriorProbes  float32 // a UE starts from the cell's floor, and the cell from none, with this weight
}

// Fading tunes the prediction of a channel from its reports or soundings.
type Fading struct {
	FirstGuess           float32   // of the time in which a channel changes, in subframes
	LongestGap           tti.Index // between two measurements that are compared
	UEMemory, CellMemory float32   // in such pairs
	TwoLayerShare        float32   // of a UE's reports must have rank 2 for the eNB to use it while the latest is stale
	MeanMemory           float32   // of a channel's mean, in measurements
}

// PDCCH tunes the choice of aggregation level and power.
type PDCCH struct {
	MissTarget      float64
	FalseDTX        float32 // the share of answers that a fading uplink loses by itself
	CQIMarginDB     float32 // allows for the age of the CQI
	DTXStepDB       float32 // is added to a UE's margin when it seems to have missed a DCI
	HighestMarginDB float32
	WeakSCellDB     float32 // an SCell whose DCIs are not safe is left unused if it lies this far below the PCell
	MaxBoostDB      float32
	Memory          tti.Index // a margin is forgotten after a pause of this length

	// After so many UEs have found no candidate, the control region is as good as full.
	DLRefusals, ULRefusals int
}

// CSI tunes the use of channel reports.
type CSI struct {
	RepeatEvery, RepeatAfter tti.Index // this often, one UE is asked again this soon, to see how fast channels change
	LoadedBytes              int       // a UE with a larger backlog is asked for subband reports
	ReportMarginDB           float32   // a report must fit the UE's uplink with this much to spare for fading
	CSIOnlyGrants            int       // in one subframe, at most
	CoverageMarginDB         float32   // the same margin for HARQ-ACK on the PUCCH
}

// Uplink tunes the uplink scheduler.
type Uplink struct {
	SoundingPeriod tti.Index
	SoundingAge    tti.Index // of a sounding when the scheduler uses it
	SRGrantBytes   int
	UEsPerSubframe int     // sets a UE's fair share of the band
	ThinnestSINR   float32 // linear. A UE that is short of power spreads it no thinner
	FadeDB         float32 // a retransmission whose PRBs lie this far below the band is moved
}

// DefaultTuning is the one that every run uses.
func DefaultTuning() Tuning {
	return Tuning{
		Fairness: Fairness{
			Window: 100, // several fades at walking speed
		},
		OLLA: mac.OLLATuning{
			RoundTrip: 8,
			UEStepDB:  0.4, // with the least shared step, the usual 0.5 dB
			UEMemory:  1000, SpareDB: 1.5, SearchStepDB: 2,
			FirstStepDB: 1, LeastStepDB: 0.1, HalvingRounds: 50,
		},
		Probes: Probes{
			OneIn: 32, MarginDB: 6, // which costs about 1% of the throughput
			FirstOneIn: 4, FirstProbes: 48,
			BelowDB: -1.5, NotableFloor: 0.02, Memory: 256, PriorProbes: 16,
		},
		Fading: Fading{
			FirstGuess: 50, // walking speed at 2 GHz
			LongestGap: 32, UEMemory: 32, CellMemory: 128, MeanMemory: 16, TwoLayerShare: 0.7,
		},
		PDCCH: PDCCH{
			MissTarget:  0.01, // the requirement of 36.101 8.4
			FalseDTX:    0.01, // the requirement of 36.104 8.3.2
			CQIMarginDB: 3, DTXStepDB: 1, HighestMarginDB: 6, MaxBoostDB: 6, Memory: 500, WeakSCellDB: 10,
			DLRefusals: 8, ULRefusals: 4,
		},
		CSI: CSI{
			RepeatEvery: 40, RepeatAfter: 10,
			LoadedBytes:    1600, // more than one IP packet
			ReportMarginDB: 4, CSIOnlyGrants: 2,
			CoverageMarginDB: 5, // for four independent branches, at 1% errors
		},
		Uplink: Uplink{
			SoundingPeriod: 10,
			SoundingAge:    4,  // the eNB's decoding delay
			SRGrantBytes:   64, // a BSR and a usual RLC status report
			UEsPerSubframe: 4, ThinnestSINR: 1, FadeDB: 2,
		},
	}
}
