package configs

import (
	"slices"
	"strings"

	"netsim/internal/lte/pucch"
)

// rule says when some keys cannot apply. It must hold only if they really change no result.
type rule struct {
	keys   string // dotted paths between spaces; one that ends in a dot covers all below it
	holds  bool
	reason string
}

func (r rule) covers(path string) bool {
	return slices.ContainsFunc(strings.Fields(r.keys), func(key string) bool {
		return key == path || strings.HasSuffix(key, ".") && strings.HasPrefix(path, key)
	})
}

// rules lists the rules for a valid scenario. The first that holds for a key gives the reason.
func (s *Scenario) rules() []rule {
	const (
		dropRules = "harq_ack.drop_lone_nack harq_ack.drop_implausible_dai"
		large     = "pucch.large_format pucch.large_resources pucch.format4_prbs"
		codebook  = "harq_ack.codebook pucch.format3_resources " + dropRules + " " + large
		dtx       = "harq_ack.dtx_simo harq_ack.dtx_mimo"
		amOnly    = "rlc.t_status_prohibit rlc.t_poll_retransmit rlc.poll_pdu rlc.poll_bytes rlc.max_retransmissions ul_harq.local_nack"
		geometry  = "layout.site_distance_m layout.antenna layout.downtilt_deg layout.neighbours layout.neighbour_load radio.channel radio.speed_kmh"
	)
	u, format := s.usage(), s.HARQACK.Format
	return []rule{
		{geometry, !u.placed, "every group has a fixed sinr_db"},
		{"layout.downtilt_deg", s.Layout.Antenna == "2d", "layout.antenna is 2d"},
		{"layout.neighbours layout.neighbour_load", s.Layout.Sites > 1, "layout.sites is above 1, so every cell is simulated"},
		{"layout.neighbour_load", s.MatchedNeighbours(), "layout.neighbours is matched"},
		{"radio.speed_kmh", s.Radio.Channel == "none", "radio.channel is none"},
		{"radio.bler_target", s.Errors.PDSCH.Word == "" && s.Errors.PUSCH.Word == "", "errors.pdsch and errors.pusch are both fixed"},

		{"pcell.special_subframe", s.PCell.Frame == "fdd", "the carriers are FDD"},
		{"scells.", s.SCells.Count == 0, "there are no SCells"},
		{"scells.deactivation_timer", !u.activatedSCell, "no UE has an activated SCell"},
		{"errors.dci_miss_correlation", s.Errors.DCIMiss == Auto[float64]{}, "errors.dci_miss is 0"},
		{"pdcch.adapt_to_dtx", s.Errors.DCIMiss.Word == "", "errors.dci_miss is fixed"},

		{codebook + " harq_ack.spatial_bundling", format != "auto", "harq_ack.format is " + format},
		{codebook + " harq_ack.spatial_bundling", u.assignments <= 1, "no UE can have more than one assignment in a window"},
		{dropRules, s.HARQACK.Codebook == fixedCodebook, "harq_ack.codebook is fixed"},
		{"harq_ack.drop_lone_nack", !u.activatedSCell, "no UE has an activated SCell"},
		{"harq_ack.spatial_bundling", !u.twoLayers, "no UE has two layers"},
		{"pucch.format3_resources", u.plan.Format3.Size == 0, "no UE's feedback can be on format 3"},
		{large, u.plan.Large.Size == 0, "no UE's feedback can exceed 22 bits"},
		{"pucch.format4_prbs", s.PUCCH.LargeFormat == 5, "pucch.large_format is 5"},
		{"pucch.channel_selection_resources harq_ack.unequal_windows", format != "channel-selection", "harq_ack.format is not channel-selection"},
		{"pucch.channel_selection_resources", u.plan.Selection.Size == 0, "no UE has an activated SCell"},
		{"harq_ack.unequal_windows", !u.mixedFrames, "no UE has carriers with different TDD frames"},

		{"csi.aperiodic_period", !s.CSI.Aperiodic, "csi.aperiodic is false"},
		{dtx + " csi.prbs", s.CSI.Period.Word == "off", "csi.period is off"},
		{"harq_ack.dtx_simo", !u.besideCSI[1], "no UE sends one HARQ-ACK bit beside CSI"},
		{"harq_ack.dtx_mimo", !u.besideCSI[2], "no UE sends two HARQ-ACK bits beside CSI"},

		{"dl_harq.repeat_rv_on_dtx", s.DLHARQ.MaxTransmissions == 1, "dl_harq.max_transmissions is 1"},
		{"ul_harq.phich_with_grant", s.ULHARQ.Mode == "non-adaptive", "ul_harq.mode is non-adaptive"},
		{"ul_harq.phich_detection", s.Errors.PHICHNACKToACK.Word == "" && s.Errors.PHICHACKToNACK.Word == "", "both PHICH error rates are fixed"},
		{amOnly, s.RLC.Mode == "um", "rlc.mode is um"},
	}
}

// usage is what at least one UE of a scenario has.
type usage struct {
	placed         bool // a SINR that comes from its position
	twoLayers      bool
	besideCSI      [3]bool // so many HARQ-ACK bits on format 2a or 2b
	activatedSCell bool
	mixedFrames    bool
	assignments    int // the most in one window
	plan           pucch.Plan
}

func (s *Scenario) usage() usage {
	cell, err := s.Cell()
	if err != nil {
		panic(err) // the scenario is valid
	}
	u, carriers := usage{plan: cell.PUCCH}, s.Carriers()
	for i, g := range cell.Groups {
		if g.Codec == nil { // it has no UEs
			continue
		}
		u.placed = u.placed || s.UEs[i].SINRDB.Word != ""
		u.twoLayers = u.twoLayers || g.Layers == 2
		u.besideCSI[g.BitsBesideCSI()] = true
		u.activatedSCell = u.activatedSCell || g.Activated > 1
		assignments := 0
		for c := range g.Carriers {
			assignments += cell.Timing.MaxWindow(c)
			u.mixedFrames = u.mixedFrames || carriers[c].Frame != carriers[0].Frame
		}
		u.assignments = max(u.assignments, assignments)
	}
	return u
}
