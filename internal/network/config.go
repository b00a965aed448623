package network

import (
	"netsim/configs"
	"netsim/internal/air"
	"netsim/internal/enbconfig"
	"netsim/internal/lte/amc"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/rrc"
	"netsim/internal/mac"
	"netsim/internal/num/fmath"
	"netsim/internal/radio"
	"netsim/internal/radio/bler"
	"netsim/internal/radio/detect"
	"netsim/internal/rlc"
)

// This file resolves a scenario into each part's own configuration. No part but the observer sees the scenario itself.

func radioConfig(sc *configs.Scenario, cell *rrc.Cell) radio.Config {
	r := &sc.Radio
	c := radio.Config{
		Seed: uint64(sc.Seed), SiteDistanceM: sc.Layout.SiteDistanceM, Tilted: sc.Layout.Antenna == "3d", DowntiltDeg: sc.Layout.DowntiltDeg,
		Matched: sc.MatchedNeighbours(), NeighbourLoad: sc.Layout.NeighbourLoad,
		Cells: sc.Layout.Cells(), ULPRBs: cell.Carriers[cell.Uplink.Carrier].PRBs,
		Channel: r.Channel, SpeedKMH: r.SpeedKMH, Ports: r.CRSPorts, ENBPowerDBM: r.ENBPowerDBM, UEPowerDBM: r.UEPowerDBM,
		PUSCHP0DBM: r.PUSCHP0DBM, PUSCHAlpha: r.PUSCHAlpha, PUCCHP0DBM: r.PUCCHP0DBM,
	}
	for i, k := range sc.Carriers() {
		c.Carriers = append(c.Carriers, radio.Carrier{
			FrequencyMHz: k.FrequencyMHz, PRBs: cell.Carriers[i].PRBs, SubbandPRBs: cell.Carriers[i].SubbandPRBs, OffsetDB: k.SINROffsetDB,
		})
	}
	return c
}

// AirConfig returns the configuration of a scenario's air.
func AirConfig(sc *configs.Scenario) air.Config {
	const crcPassesByChance = 1.0 / (1 << 16)
	rate := func(a configs.Auto[float64]) air.Rate { return air.Rate(a.Or(float64(air.FromRadio))) }
	e := &sc.Errors
	return air.Config{
		Seed: uint64(sc.Seed),
		Errors: air.Errors{
			DCIMiss: rate(e.DCIMiss), PDSCH: rate(e.PDSCH), PUSCH: rate(e.PUSCH), PUCCH: rate(e.PUCCH),
			NACKToACK: rate(e.PHICHNACKToACK), ACKToNACK: rate(e.PHICHACKToNACK),
			FalseGrant: e.FalseGrant.Or(crcPassesByChance), DCIMissCorrelation: e.DCIMissCorrelation,
		},
		Data:                bler.New(sc.Radio.DataMarginDB),
		Control:             detect.New(sc.Radio.ControlMarginDB),
		UnlimitedPDCCHPower: !sc.PDCCH.Blocking,
		ULDecodeShare:       sc.PDCCH.ULDecodeShare,
		PHICHPower:          float32(fmath.Linear(sc.ULHARQ.PHICHPowerDB)),
		ThreeStatePHICH:     sc.ULHARQ.PHICHDetection == "three-state",
		CancelInterference:  sc.ULHARQ.CancelInterference,
		OneBitBesideCSI:     map[string]detect.Scheme{"none": detect.SIMONone, "a": detect.SIMOA, "b": detect.SIMOB}[sc.HARQACK.DTXSIMO],
		TwoBitsBesideCSI:    map[string]detect.Scheme{"a": detect.MIMOA, "b": detect.MIMOB}[sc.HARQACK.DTXMIMO],
	}
}

// ENBConfig returns the configuration of a scenario's eNBs. Where the scenario fixes an error rate, the loop that
// would try to lower it is switched off.
func ENBConfig(sc *configs.Scenario, cell *rrc.Cell, medium *air.Config) *enbconfig.Config {
	c := &enbconfig.Config{
		Cell: cell, CQI: amc.NewCQITable(medium.Data), MCS: amc.NewMCSTables(medium.Data),
		Scheduler:    mac.SchedulerByName(sc.Scheduler),
		EqualULSplit: sc.ULSplit == "equal",
		DLHARQ:       harq.DLPolicy{MaxTransmissions: sc.DLHARQ.MaxTransmissions, RepeatRVOnDTX: sc.DLHARQ.RepeatRVOnDTX},
		ULHARQ: harq.ULPolicy{
			ULConfig:       cell.MAC.ULHARQ,
			Mode:           map[string]harq.ULMode{"adaptive": harq.Adaptive, "non-adaptive": harq.NonAdaptive, "always-grant": harq.AlwaysGrant}[sc.ULHARQ.Mode],
			PHICHWithGrant: map[string]harq.Signal{"ack": harq.ACK, "nack": harq.NACK, "dtx": harq.Silence}[sc.ULHARQ.PHICHWithGrant],
			ListenOnOld:    sc.ULHARQ.CancelInterference, // a block must be decoded before it can be cancelled
			TrustSilence:   medium.Errors.PUSCH.Fixed(),  // which makes energy detection perfect
		},
		PDCCHBlocking:    sc.PDCCH.Blocking,
		AdaptPDCCH:       sc.PDCCH.AdaptToDTX && !medium.Errors.DCIMiss.Fixed(),
		LimitByCoverage:  sc.HARQACK.LimitByCoverage,
		OneBitSignalsDTX: medium.OneBitBesideCSI.SignalsDTX(),
		TwoBitsSignalDTX: medium.TwoBitsBesideCSI.SignalsDTX(),
		Tuning:           enbconfig.DefaultTuning(),
	}
	if sc.CSI.Aperiodic {
		c.AperiodicCSIPeriod = air.Subframe.Count(sc.CSI.AperiodicPeriod)
	}
	if !medium.Errors.PDSCH.Fixed() {
		c.DLBLERTarget = float32(sc.Radio.BLERTarget)
	}
	if !medium.Errors.PUSCH.Fixed() {
		c.ULBLERTarget = float32(sc.Radio.BLERTarget)
	}
	return c
}

func rlcProfile(r *configs.RLC) *rlc.Profile {
	return rlc.NewProfile(rlc.Config{
		AM: r.Mode == "am", SNBits: r.SNBits, PollPDU: r.PollPDU, PollBytes: r.PollBytes, MaxRetx: r.MaxRetx,
		Framing:         mac.Framing,
		FreeHeader:      !r.CountHeaders,
		TReordering:     int(air.Subframe.Count(r.TReordering)),
		TStatusProhibit: int(air.Subframe.Count(r.TStatusProhibit)),
		TPollRetransmit: int(air.Subframe.Count(r.TPollRetransmit)),
	})
}
