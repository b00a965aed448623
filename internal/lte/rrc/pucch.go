package rrc

import (
	"fmt"

	"netsim/internal/lte/pdcch"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

// csiPerPRB is half the cyclic shifts. With all twelve in use in every cell, interference ruins the reports.
const csiPerPRB = 6

// planPUCCH sizes the pools for so many UEs.
func (c *Cell) planPUCCH(p *Params, ues int) error {
	d, err := c.feedbackDemand(p)
	if err != nil {
		return err
	}
	c.CSIPeriod = p.CSIPeriod
	if c.CSIPeriod == AutoPeriod {
		c.CSIPeriod = 10 * ceilDiv(ues, len(c.offsets(10))*p.CSIPRBs*csiPerPRB)
	}
	sr := c.offsets(p.SRPeriod)
	csi := c.offsets(c.CSIPeriod)
	const offUplink = "occasions with this period do not all fall on uplink subframes; use a multiple of 10ms"
	switch {
	case len(sr) == 0:
		return &Error{offUplink, []string{"pucch.sr_period"}}
	case c.CSIPeriod > 0 && len(csi) == 0:
		return &Error{offUplink, []string{"csi.period"}}
	case c.CSIPeriod > 0:
		d.CSI = ceilDiv(ues, len(csi))
		d.CSIPRBs = min(p.CSIPRBs, ceilDiv(d.CSI, csiPerPRB))
	}
	d.SR = ceilDiv(ues, len(sr))
	c.PUCCH, err = pucch.NewPlan(d, p.PRBs[PCell])
	if err != nil {
		return &Error{
			err.Error() + "; use a wider PCell, smaller pools, or longer SR and CSI periods",
			[]string{
				"pucch.large_resources", "pucch.format3_resources", "pucch.format4_prbs", "pucch.channel_selection_resources",
				"csi.period", "csi.prbs", "pucch.sr_period", "pcell.bandwidth_mhz",
			},
		}
	}
	c.srOffsets = sr
	c.csiOffsets = csi
	for _, g := range c.Groups {
		for _, choice := range g.Choices {
			choice.UsePlan(&c.PUCCH)
		}
	}
	return nil
}

// offsets lists those from which every occasion of a period is an uplink subframe.
func (c *Cell) offsets(period int) (valid []int32) {
	for offset := range int64(period) {
		uplink := true
		for i := range int64(10) {
			uplink = uplink && c.Timing.HasUL(offset+i*int64(period))
		}
		if uplink {
			valid = append(valid, int32(offset))
		}
	}
	return valid
}

// feedbackDemand gives a pool resources only if some UE can need it.
func (c *Cell) feedbackDemand(p *Params) (pucch.Demand, error) {
	d := pucch.Demand{LargeFormat: p.LargeFormat, LargePRBs: 1}
	cces := 0
	for _, s := range c.Carriers[0].Subframes {
		cces = max(cces, s.CCEs)
	}
	implicit := pdcch.ImplicitResources(p.PRBs[0], c.Timing.MaxWindow(0), cces)
	d.Implicit = implicit
	payload, fixed := 0, 0
	for _, g := range c.Groups {
		if g.Codec == nil {
			continue
		}
		if g.Mode == uci.ChannelSelection {
			d.Implicit = implicit + 1
			if g.Activated > 1 {
				d.Selection = p.SelectionPool
			}
		}
		for _, choice := range g.Choices {
			if smallest, _ := choice.CodebookRange(); smallest > 0 && smallest <= pucch.Format3Bits {
				d.Format3 = p.Format3Pool
			}
		}
		_, largest := g.CodebookRange()
		if uci.NeedsLargeFormat(largest) {
			d.Large = p.LargePool
			payload = max(payload, largest+1+g.CSIBits())
			if !g.Dynamic() {
				fixed = max(fixed, largest)
			}
		}
	}
	if p.LargeFormat == pucch.F4 {
		d.LargePRBs = p.Format4PRBs
		if d.LargePRBs == 0 {
			d.LargePRBs = pucch.Format4PRBs(payload)
		}
	}
	if room := pucch.Capacity(p.LargeFormat, d.LargePRBs) - 1; fixed > room {
		return d, &Error{
			fmt.Sprintf("the fixed codebook has %d bits, and the large format carries %d; "+
				"use format 4 with more PRBs, spatial bundling, or a dynamic codebook", fixed, room),
			[]string{"pucch.large_format", "pucch.format4_prbs", "harq_ack.codebook"},
		}
	}
	return d, nil
}
