package configs

import (
	"slices"
	"strings"

	"netsim/internal/lte/dai"
	"netsim/internal/lte/frame"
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

// format3Bits is the most HARQ-ACK and SR bits that format 3 carries (36.213 10.1.2.2.3).
const format3Bits = 22

// rules lists the rules for a valid scenario. The first that holds for a key gives the reason.
func (s *Scenario) rules() []rule {
	const (
		dropRules = "harq_ack.drop_lone_nack harq_ack.drop_implausible_dai"
		large     = "pucch.large_format pucch.large_resources pucch.format4_prbs"
		codebook  = "harq_ack.codebook pucch.format3_resources " + dropRules + " " + large
		dtx       = "harq_ack.dtx_simo harq_ack.dtx_mimo"
		amOnly    = "rlc.t_status_prohibit rlc.t_poll_retransmit rlc.poll_pdu rlc.poll_bytes rlc.max_retransmissions ul_harq.local_nack"
		geometry  = "layout.site_distance_m layout.antenna layout.neighbour_load radio.channel radio.speed_kmh"
	)
	u, format := s.usage(), s.HARQACK.Format
	return []rule{
		{geometry, !u.placed, "every group has a fixed sinr_db"},
		{"radio.speed_kmh", s.Radio.Channel == "none", "radio.channel is none"},
		{"radio.bler_target", s.Errors.PDSCH.Word == "" && s.Errors.PUSCH.Word == "", "errors.pdsch and errors.pusch are both fixed"},

		{"pcell.special_subframe", s.PCell.Frame == "fdd", "the carriers are FDD"},
		{"scells.", s.SCells.Count == 0, "there are no SCells"},
		{"scells.deactivation_timer", !u.activatedSCell, "no UE has an activated SCell"},
		{"errors.dci_miss_correlation", s.Errors.DCIMiss == Auto[float64]{}, "errors.dci_miss is 0"},

		{codebook + " harq_ack.spatial_bundling", format != "auto", "harq_ack.format is " + format},
		{codebook + " harq_ack.spatial_bundling", u.assignments <= 1, "no UE can have more than one assignment in a window"},
		{dropRules, s.HARQACK.Codebook == fixedCodebook, "harq_ack.codebook is fixed"},
		{"harq_ack.drop_lone_nack", !u.activatedSCell, "no UE has an activated SCell"},
		{"harq_ack.spatial_bundling", !u.twoLayers, "no UE has two layers"},
		{large, u.bits <= format3Bits, "no UE's feedback can exceed 22 bits"},
		{"pucch.format4_prbs", s.PUCCH.LargeFormat == 5, "pucch.large_format is 5"},
		{"pucch.channel_selection_resources harq_ack.unequal_windows", format != "channel-selection", "harq_ack.format is not channel-selection"},
		{"pucch.channel_selection_resources", !u.configuredSCell, "no UE has an SCell"},
		{"harq_ack.unequal_windows", !u.mixedFrames, "no UE has carriers with different TDD frames"},

		{"csi.prbs", s.CSI.Period.Word != "auto", "csi.period is not auto"},
		{"csi.aperiodic_period", !s.CSI.Aperiodic, "csi.aperiodic is false"},
		{dtx, s.CSI.Period.Word == "off", "csi.period is off"},
		{"harq_ack.dtx_simo", !u.oneLayer, "no UE has one layer"},
		{"harq_ack.dtx_mimo", !u.twoLayers, "no UE has two layers"},

		{"dl_harq.repeat_rv_on_dtx", s.DLHARQ.MaxTransmissions == 1, "dl_harq.max_transmissions is 1"},
		{"ul_harq.phich_with_grant", s.ULHARQ.Mode == "non-adaptive", "ul_harq.mode is non-adaptive"},
		{amOnly, s.RLC.Mode == "um", "rlc.mode is um"},
	}
}

// usage is what at least one UE of a scenario has.
type usage struct {
	placed              bool // a SINR that comes from its position
	oneLayer, twoLayers bool
	configuredSCell     bool
	activatedSCell      bool
	mixedFrames         bool
	assignments         int // the most in one window
	bits                int // an upper bound on those of one feedback
}

func (s *Scenario) usage() usage {
	var frames []string
	for _, c := range s.Carriers() {
		frames = append(frames, c.Frame)
	}
	timing, err := frame.New(frames, s.PCell.SpecialSubframe)
	if err != nil {
		panic(err) // the scenario is valid
	}
	var u usage
	for _, g := range s.UEs {
		if g.Count == 0 {
			continue
		}
		configured := g.Carriers.Or(len(frames))
		layers := min(g.Layers, s.Radio.CRSPorts)
		u.placed = u.placed || g.SINRDB.Word != ""
		u.oneLayer = u.oneLayer || layers == 1
		u.twoLayers = u.twoLayers || layers == 2
		u.configuredSCell = u.configuredSCell || configured > 1
		u.activatedSCell = u.activatedSCell || g.Activated.Or(configured) > 1
		assignments := 0
		for c := range configured {
			assignments += timing.MaxWindow(c)
			u.mixedFrames = u.mixedFrames || frames[c] != frames[0]
		}
		if s.HARQACK.SpatialBundling {
			layers = 1
		}
		u.assignments = max(u.assignments, assignments)
		if scheme := dai.ByName(s.HARQACK.Codebook); scheme != nil {
			assignments += scheme.Granularity - 1
			assignments -= assignments % scheme.Granularity
		}
		u.bits = max(u.bits, assignments*layers+1) // with an SR
	}
	return u
}
