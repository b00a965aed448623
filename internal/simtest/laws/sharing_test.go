package laws

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"netsim/internal/simtest"
)

// idealSharing returns the delays of equal jobs at a server that all share equally. They leave in their order.
func idealSharing(arrivals []float64, service float64) (delays []float64) {
	var now, served float64 // served is what a job would have had by now, had it always been there
	var doneAt []float64    // in those terms
	for len(delays) < len(arrivals) {
		first, present := len(delays), float64(len(doneAt)-len(delays))
		leaves := math.Inf(1)
		if present > 0 {
			leaves = now + (doneAt[first]-served)*present
		}
		if next := len(doneAt); next < len(arrivals) && arrivals[next] < leaves {
			served += (arrivals[next] - now) / max(1, present)
			now, doneAt = arrivals[next], append(doneAt, served+service)
		} else {
			now, served, delays = leaves, doneAt[first], append(delays, leaves-arrivals[first])
		}
	}
	return delays
}

// batchError is the standard error of the mean of samples that are correlated with their neighbours.
func batchError(samples []float64) float64 {
	const batches = 20
	var means []float64
	for i := range batches {
		means = append(means, stat.Mean(samples[i*len(samples)/batches:(i+1)*len(samples)/batches], nil))
	}
	return stat.StdErr(stat.StdDev(means, nil), batches)
}

// Under ftp3 two files of one UE queue instead of sharing, so there are many UEs.
func TestFileDelayUnderRoundRobinIsProcessorSharing(t *testing.T) {
	const (
		sources   = 200
		fileBytes = 68000
		// A 5 MHz subframe holds 18,336 bits, less the headers of a PDU and of its SDUs.
		serviceMS = fileBytes / ((18336/8 - 4) / (1 + 1.5/1500))
	)
	for _, model := range []string{"ftp3", "ftp1"} {
		for _, load := range []float64{0.3, 0.6} {
			t.Run(fmt.Sprint(model, " at ", load), func(t *testing.T) {
				r := simtest.Run(t, "saturated", simtest.Perfect(
					"duration=150s", "warmup=1s", "scheduler=rr", "pcell.bandwidth_mhz=5", "pdcch.symbols=1", "rlc.mode=um",
					"csi={period: 500ms, aperiodic: false}", "pucch.sr_period=80ms",
					fmt.Sprintf("ues={users: {count: %d, layers: 1, sinr_db: 40, dl: {model: %s, file_size: %d, files_per_s: %v}}}",
						sources, model, fileBytes, load/serviceMS*1000/sources))...)
				flows := r.Table("flows")
				slices.SortFunc(flows, func(a, b simtest.Row) int { return cmp.Compare(a.Float("arrival_s"), b.Float("arrival_s")) })
				var arrivals, delays []float64
				for _, f := range flows {
					if arrivals = append(arrivals, 1000*f.Float("arrival_s")); f.Text("status") == "completed" {
						delays = append(delays, f.Float("delay_ms"))
					}
				}
				ideal := stat.Mean(idealSharing(arrivals, serviceMS)[:len(delays)], nil)
				formula := serviceMS / (1 - load)
				t.Logf("%d files: %.1f ms, ideal sharing of the same arrivals %.1f ms, formula %.1f ms", len(delays), r.DL.FlowDelayMeanMS, ideal, formula)
				// Time goes in whole subframes, which is worth one of them for each file in service.
				grain := 1 / (1 - load)
				simtest.Near(t, "against the same arrivals", r.DL.FlowDelayMeanMS, ideal, grain)
				simtest.Near(t, "against the formula", r.DL.FlowDelayMeanMS, formula, grain+simtest.Sigmas*batchError(delays))
			})
		}
	}
}
