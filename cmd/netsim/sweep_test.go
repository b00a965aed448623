package main

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"
)

// BenchmarkSweepOnTwoCores does one whole sweep on one core and then on two. It needs an idle machine.
func BenchmarkSweepOnTwoCores(b *testing.B) {
	if runtime.NumCPU() < 2 {
		b.Skip("there is one core")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const runs = 54
	var took [2]time.Duration
	for b.Loop() {
		for i := range took {
			runtime.GOMAXPROCS(i + 1)
			args := []string{"sweep", "../../examples/codebooks.yaml", "--set=replications=6", "--out", b.TempDir()}
			var log strings.Builder
			start := time.Now()
			if execute(b.Context(), args, io.Discard, &log) != 0 || !strings.Contains(log.String(), fmt.Sprint("executed=", runs)) {
				b.Fatal(&log)
			}
			took[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(runs*b.N)/took[0].Seconds(), "runs/s-one-core")
	b.ReportMetric(float64(runs*b.N)/took[1].Seconds(), "runs/s-two-cores")
	b.ReportMetric(took[0].Seconds()/took[1].Seconds(), "speed-up")
}
