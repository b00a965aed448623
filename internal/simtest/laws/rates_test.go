package laws

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"netsim/internal/simtest"
)

// The run is long enough for 64 blocks a subframe to wrap RLC's sequence numbers.
func TestPeakRateIsTheBlockTableLessHeaders(t *testing.T) {
	const (
		blockBytes = 75376 / 8 // 36.213 Table 7.1.7.2.1-1, I_TBS 26 on 100 PRBs
		fixed      = 1 + 3     // a MAC subheader and an AMD PDU header
		perSDU     = 1.5 / 1500
		payload    = (blockBytes - fixed) / (1 + perSDU)
	)
	for _, carriers := range []int{1, 5, 32} {
		for layers := 1; layers <= 2; layers++ {
			s := simtest.Summary(t, "saturated", simtest.Perfect("duration=1s", "warmup=100ms", "pdcch.symbols=1",
				fmt.Sprint("scells.count=", carriers-1), fmt.Sprintf("ues={one: {sinr_db: 40, layers: %d, dl: {model: full-buffer}}}", layers))...)
			what, blocks := fmt.Sprintf("%d carriers, %d layers", carriers, layers), float64(1000*carriers*layers)
			t.Logf("%s: %.2f Mbit/s", what, s.DL.ThroughputMbps)
			simtest.Near(t, what+": blocks", float64(s.DL.Counts.TransportBlocks), blocks, 0)
			// Rounding costs a block under a byte, and an SDU may straddle the end.
			simtest.Near(t, what+": bytes", s.DL.ThroughputMbps*1e6/8, blocks*payload, blocks+1500)
		}
	}
}

// attempts counts the blocks that were sent at least 1, 2, ... times. Each process's last block is left out.
type attempts struct {
	open    map[[3]int64]int
	atLeast [6]int64
}

func (a *attempts) add(process [3]int64, repeat bool) {
	if !repeat {
		for k := 1; k <= a.open[process]; k++ {
			a.atLeast[k]++
		}
		a.open[process] = 0
	}
	a.open[process]++
}

func (a *attempts) checkGeometric(t *testing.T, p float64) {
	t.Helper()
	const limit = 4
	t.Logf("p = %.2f: blocks sent at least 1 to 4 times: %v", p, a.atLeast[1:limit+1])
	for k := 2; k <= limit; k++ {
		simtest.Binomial(t, fmt.Sprint("blocks sent at least ", k, " times"), a.atLeast[k], a.atLeast[1], math.Pow(p, float64(k-1)))
	}
	if a.atLeast[limit+1] > 0 {
		t.Errorf("%d blocks went beyond the limit", a.atLeast[limit+1])
	}
}

func TestDownlinkTransmissionsAreGeometric(t *testing.T) {
	for _, c := range []struct {
		name           string
		sets           []string
		repeated, lost float64 // the chances that an attempt is not acknowledged, and not decoded
	}{
		{"data", []string{"errors.pdsch=0.3", "scells.count=1", "ues.one.layers=2", "duration=4s"}, 0.3, 0.3},
		{"data in TDD", []string{"errors.pdsch=0.6", "pcell.frame=tdd2"}, 0.6, 0.6},
		{"data and grants", []string{"errors.pdsch=0.4", "errors.dci_miss=0.1"}, 1 - 0.6*0.9, 1 - 0.6*0.9},
		{"feedback", []string{"errors.pucch=0.3"}, 0.3, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := simtest.Run(t, "saturated", slices.Concat(simtest.Perfect("warmup=0ms", "trace=[dl]", "rlc.mode=um",
				"ues={one: {sinr_db: 20, layers: 1, dl: {model: full-buffer}}}"), c.sets)...)
			a := attempts{open: map[[3]int64]int{}}
			for _, row := range r.Table("trace_dl") {
				a.add([3]int64{row.Int("carrier"), row.Int("process"), row.Int("codeword")}, row.Bool("retransmission"))
			}
			a.checkGeometric(t, c.repeated)
			ended := r.DL.Counts.TransportBlocks - r.DLBlocksInFlight
			simtest.Binomial(t, "blocks given up", r.DLBlocksGivenUp, ended, math.Pow(c.repeated, 4))
			simtest.Binomial(t, "blocks lost", r.DL.Counts.BlocksLost, ended, math.Pow(c.lost, 4))
		})
	}
}

func TestUplinkTransmissionsAreGeometric(t *testing.T) {
	const p = 0.4
	r := simtest.Run(t, "saturated", simtest.Perfect("warmup=0ms", "trace=[ul]", fmt.Sprint("errors.pusch=", p),
		"rlc.mode=um", "ues={one: {sinr_db: 20, ul: {model: full-buffer}}}")...)
	a := attempts{open: map[[3]int64]int{}}
	for _, row := range r.Table("trace_ul") {
		if row.Text("channel") == "pusch" {
			a.add([3]int64{row.Int("process")}, row.Text("what") != "new")
		}
	}
	a.checkGeometric(t, p)
	simtest.Binomial(t, "blocks lost", r.UL.Counts.BlocksLost, a.atLeast[1], math.Pow(p, 4))
}
