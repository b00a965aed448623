package metrics_test

import (
	"strings"
	"testing"

	"netsim/internal/simtest"
)

// The shares are those of 36.211 Tables 4.2-1 and 4.2-2. Special subframe 7 has a DwPTS of 10 symbols.
func TestSpectralEfficiencyIsOverTheDirectionsShareOfTheTime(t *testing.T) {
	const special = 10.0 / 14
	for sets, megahertz := range map[string][2]float64{
		"pcell.frame=fdd":  {20, 20},
		"pcell.frame=tdd2": {2 * (6 + 2*special), 2 * 2},
		"pcell.frame=tdd1 scells.count=1 scells.frame=tdd5 scells.bandwidth_mhz=10": {2*(4+2*special) + (8 + special), 2 * 4},
	} {
		s := cell(t, "count: 2, dl: {model: full-buffer}, ul: {model: full-buffer}", strings.Fields(sets+" pcell.special_subframe=7")...)
		simtest.Near(t, sets+": downlink MHz", s.DL.ThroughputMbps/s.DL.SpectralEfficiency, megahertz[0], 1e-9)
		simtest.Near(t, sets+": downlink MHz of the edge", s.DL.EdgeMbps/s.DL.EdgeSpectralEfficiency, megahertz[0], 1e-9)
		simtest.Near(t, sets+": uplink MHz", s.UL.ThroughputMbps/s.UL.SpectralEfficiency, megahertz[1], 1e-9)
		simtest.Near(t, sets+": uplink MHz of the edge", s.UL.EdgeMbps/s.UL.EdgeSpectralEfficiency, megahertz[1], 1e-9)
	}
}
