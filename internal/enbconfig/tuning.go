package enbconfig

import "netsim/internal/tti"

// Tuning is the eNB's heuristics. The standard leaves them to the vendor, and they shape results.
type Tuning struct {
	Fairness Fairness
	OLLA     OLLA
	PDCCH    PDCCH
	CSI      CSI
	Uplink   Uplink
}

// Fairness tunes the ranking of UEs.
type Fairness struct {
	Window int // the time constant of a UE's average rate, in subframes
}

// OLLA tunes outer-loop link adaptation.
type OLLA struct {
	NACKStepDB          float64
	LowestDB, HighestDB float32
}

// PDCCH tunes the choice of aggregation level and power.
type PDCCH struct {
	MissTarget      float64
	CQIMarginDB     float32 // allows for the age of the CQI
	DTXStepDB       float32 // is added to a UE's margin when it seems to have missed a DCI
	HighestMarginDB float32
	MaxBoostDB      float32

	// After so many UEs have found no candidate, the control region is as good as full.
	DLRefusals, ULRefusals int
}

// CSI tunes the use of channel reports.
type CSI struct {
	SubbandLife      tti.Index // for so long, a subband report outweighs newer wideband ones
	LoadedBytes      int       // a UE with a larger backlog is asked for subband reports
	ReportMarginDB   float32   // a report must fit the UE's uplink with this much to spare for fading
	CSIOnlyGrants    int       // in one subframe, at most
	CoverageMarginDB float32   // the same margin for HARQ-ACK on the PUCCH
}

// Uplink tunes the uplink scheduler.
type Uplink struct {
	SoundingPeriod tti.Index
	SoundingAge    tti.Index // of a sounding when the scheduler uses it
	SRGrantBytes   int
	UEsPerSubframe int     // sets a UE's fair share of the band
	ThinnestSINR   float32 // linear. A UE that is short of power spreads it no thinner
}

// DefaultTuning is the one that every run uses.
func DefaultTuning() Tuning {
	return Tuning{
		Fairness: Fairness{
			Window: 100, // several fades at walking speed
		},
		OLLA: OLLA{NACKStepDB: 0.5, LowestDB: -15, HighestDB: 3},
		PDCCH: PDCCH{
			MissTarget:  0.01, // the requirement of 36.101 8.4
			CQIMarginDB: 3, DTXStepDB: 1, HighestMarginDB: 12, MaxBoostDB: 6,
			DLRefusals: 8, ULRefusals: 4,
		},
		CSI: CSI{
			SubbandLife:    40,
			LoadedBytes:    1600, // more than one IP packet
			ReportMarginDB: 4, CSIOnlyGrants: 2,
			CoverageMarginDB: 5, // for four independent branches, at 1% errors
		},
		Uplink: Uplink{
			SoundingPeriod: 10,
			SoundingAge:    4,  // the eNB's decoding delay
			SRGrantBytes:   64, // a BSR and a usual RLC status report
			UEsPerSubframe: 4, ThinnestSINR: 1,
		},
	}
}
