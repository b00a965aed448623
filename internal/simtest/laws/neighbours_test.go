package laws

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"netsim/internal/simtest"
)

// fileRates runs a lightly loaded network for several seeds. It returns the mean rate of a file
// over the simulated cells, and its standard error.
func fileRates(t *testing.T, seeds int, sets ...string) (mean, stdErr float64) {
	light := []string{
		"warmup=2s", "duration=6s", "pcell.bandwidth_mhz=10", "radio.channel=none",
		"ues={a: {count: 20, dl: {model: ftp3, file_size: 100kB, files_per_s: 0.2}}}",
	}
	var rates []float64 // by cell, since the files of one share their UEs and their load
	for seed := range seeds {
		byCell := map[int64][]float64{}
		r := simtest.Run(t, "saturated", slices.Concat(light, sets, []string{fmt.Sprint("seed=", seed)})...)
		for _, flow := range r.Table("flows") {
			if rate := flow.Float("throughput_mbps"); !math.IsNaN(rate) {
				byCell[flow.Int("cell")] = append(byCell[flow.Int("cell")], rate)
			}
		}
		for cell := range int64(len(byCell)) {
			rates = append(rates, stat.Mean(byCell[cell], nil))
		}
	}
	mean, deviation := stat.MeanStdDev(rates, nil)
	return mean, stat.StdErr(deviation, float64(len(rates)))
}

// Fixed neighbours, which are always full, show that the test can tell a wrong model.
func TestOneCellHasTheFileRateOf21(t *testing.T) {
	network, networkErr := fileRates(t, 2, "layout.sites=7")
	matched, matchedErr := fileRates(t, 30)
	fixed, _ := fileRates(t, 10, "layout.neighbours=fixed")
	tolerance := simtest.Sigmas * math.Hypot(networkErr, matchedErr)
	t.Logf("%.1f Mbit/s in 21 cells, %.1f ± %.1f among matched neighbours and %.1f among fixed ones", network, matched, tolerance, fixed)
	simtest.Near(t, "the file rate among matched neighbours", matched, network, tolerance)
	if fixed > network-tolerance {
		t.Errorf("the file rate among full neighbours is %.1f Mbit/s, too near the network's %.1f", fixed, network)
	}
}
