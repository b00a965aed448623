package configs

import (
	"errors"
	"time"

	"netsim/internal/lte/dai"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/pdcch"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/uci"
)

// checkCombinations refuses what the LTE model cannot run. It is called only when every other
// check has passed. fail reports at the first of the dotted keys that the user set.
func (s *Scenario) checkCombinations(fail func(reason string, keys ...string)) {
	var refusal *rrc.Error
	if _, err := s.Cell(); errors.As(err, &refusal) {
		fail(refusal.Reason, refusal.Keys...)
	} else if err != nil {
		fail(err.Error(), "scells.frame", "pcell.frame")
	}
}

// Cell is for netsim's own use: the configuration that the scenario gives each cell.
func (s *Scenario) Cell() (*rrc.Cell, error) {
	ack := &s.HARQACK
	p := rrc.Params{
		Ports: s.Radio.CRSPorts, ControlSymbols: s.PDCCH.Symbols,
		BlindDecodes: pdcch.BlindDecodes(s.PDCCH.Candidates, s.PDCCH.BlindDecodeReduction),
		Feedback: uci.Config{
			Mode:            map[string]uci.Mode{"auto": uci.Codebook, "channel-selection": uci.ChannelSelection, "bundling": uci.Bundling}[ack.Format],
			DAI:             dai.ByName(ack.Codebook),
			SpatialBundling: ack.SpatialBundling, UnequalWindows: ack.UnequalWindows,
			DropLoneNACK: ack.DropLoneNACK, DropImplausibleDAI: ack.DropImplausibleDAI,
		},
		LargeFormat: map[int]pucch.Format{4: pucch.F4, 5: pucch.F5}[s.PUCCH.LargeFormat],
		Format3Pool: s.PUCCH.Format3Resources, LargePool: s.PUCCH.LargeResources, SelectionPool: s.PUCCH.ChSelResources,
		Format4PRBs: s.PUCCH.Format4PRBs.Or(0),
		SRPeriod:    int(s.PUCCH.SRPeriod / time.Millisecond),
		CSIPeriod:   int(s.CSI.Period.Or(0) / time.Millisecond), CSIPRBs: s.CSI.PRBs,
		FitCoverage: ack.LimitByCoverage,
		PHICHByCCE:  s.ULHARQ.PHICHMapping == "cce",
		MAC: rrc.MAC{
			ULHARQ:            harq.ULConfig{MaxTransmissions: s.ULHARQ.MaxTransmissions, KeepBufferOnACK: s.ULHARQ.KeepBufferOnACK},
			LocalNACK:         s.ULHARQ.LocalNACK && s.RLC.Mode == "am",
			FreeHeaders:       !s.RLC.CountHeaders,
			SCellDeactivation: int64(s.SCells.DeactivationTimer.Or(0) / time.Millisecond),
		},
	}
	if s.CSI.Period.Word == "auto" {
		p.CSIPeriod = rrc.AutoPeriod
	}
	var frames []string
	for _, c := range s.Carriers() {
		frames, p.PRBs = append(frames, c.Frame), append(p.PRBs, c.PRBs)
	}
	for _, g := range s.UEs {
		carriers := g.Carriers.Or(len(frames))
		p.Groups = append(p.Groups, rrc.GroupParams{Count: g.Places(), Carriers: carriers, Activated: g.Activated.Or(carriers), Layers: g.Layers})
	}
	var err error
	if p.Timing, err = frame.New(frames, s.PCell.SpecialSubframe); err != nil {
		return nil, err
	}
	return rrc.New(p)
}
