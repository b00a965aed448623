// Command bench times the netsim program, in CPU time: against ns-3 on the same cells, and
// against itself as a scenario grows. docs/performance.md has the commands and the figures.
package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"time"
)

type bench struct {
	netsim, ns3, out string
	rounds           int
	err              error
}

func main() {
	var b bench
	flag.StringVar(&b.netsim, "netsim", "netsim", "the netsim program")
	flag.StringVar(&b.ns3, "ns3", "", "the lte_cell program that bench/ns3/build.sh makes; without it only netsim is timed")
	flag.IntVar(&b.rounds, "rounds", 3, "turns that each side of a comparison takes; the medians are shown")
	flag.Parse()
	if b.out, b.err = os.MkdirTemp("", "netsim-bench"); b.err == nil && b.rounds < 1 {
		b.err = errors.New("-rounds must be at least 1")
	}
	if b.ns3 != "" {
		b.againstNS3()
	}
	b.againstItself()
	if err := cmp.Or(b.err, os.RemoveAll(b.out)); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) againstNS3() {
	fmt.Println("| Cell | ns-3, CPU s per s | netsim, CPU s per s | Times faster |\n| --- | --- | --- | --- |")
	for _, c := range []struct {
		name                   string
		ues, carriers, seconds int
		sets                   []string
	}{
		{"10 UEs", 10, 1, 400, []string{"ues.busy.count=10"}},
		{"50 UEs", 50, 1, 200, nil},
		{"200 UEs", 200, 1, 200, []string{"ues.busy.count=200"}},
		{"50 UEs, 5 carriers", 50, 5, 100, []string{"scells.count=4"}},
		{"10 busy and 100 idle UEs, 32 carriers; ns-3 as in the first row", 10, 1, 20,
			[]string{"scells.count=31", "ues.busy.count=10", "ues.idle={count: 100, layers: 1}"}},
	} {
		peer, own := b.alternate(b.peer(c.ues, c.carriers), b.run(time.Duration(c.seconds)*time.Second, c.sets...))
		if own /= float64(c.seconds); b.err == nil {
			fmt.Printf("| %s | %.3g | %.3g | %.3g |\n", c.name, peer, own, peer/own)
		}
	}
	fmt.Println()
}

func (b *bench) againstItself() {
	const long = 20 * time.Second
	// At this SR period the idle UEs' resources fit the PRBs that the PUCCH has anyway, so the busy UEs' cell stays the same.
	quiet := func(sets ...string) func() float64 {
		return b.run(5*long, append(sets, "csi.period=off", "pucch.sr_period=80ms")...)
	}
	const idle, noFalse = "ues.idle={count: 1000}", "errors.false_grant=0"
	fmt.Println("| Change | CPU s before | CPU s after | Ratio |\n| --- | --- | --- | --- |")
	for _, c := range []struct {
		name          string
		before, after func() float64
	}{
		{"50 to 500 UEs", b.run(long), b.run(long, "ues.busy.count=500")},
		{"3 to 30 carriers", b.run(long, "scells.count=2"), b.run(long, "scells.count=29")},
		{"20 to 200 s", b.run(long), b.run(10 * long)},
		{"1,000 idle UEs more, no CSI", quiet(), quiet(idle)},
		{"The same without false grants", quiet(noFalse), quiet(noFalse, idle)},
		{"All traces on", b.run(long), b.run(long, "trace=[all]")},
		{"Start-up: 1 ms to 1 s", b.run(time.Millisecond), b.run(time.Second)},
	} {
		if before, after := b.alternate(c.before, c.after); b.err == nil {
			fmt.Printf("| %s | %.3g | %.3g | %.3g |\n", c.name, before, after, after/before)
		}
	}
}

func (b *bench) alternate(first, second func() float64) (float64, float64) {
	var x, y []float64
	for range max(1, b.rounds) {
		x, y = append(x, first()), append(y, second())
	}
	slices.Sort(x)
	slices.Sort(y)
	return x[len(x)/2], y[len(y)/2]
}

// run times the whole process on the saturated preset, from start-up to the last file.
func (b *bench) run(duration time.Duration, sets ...string) func() float64 {
	args := []string{"run", "saturated", "--out", b.out, "--force", "--set", "warmup=0ms", "--set", fmt.Sprintf("duration=%dms", duration.Milliseconds())}
	for _, set := range sets {
		args = append(args, "--set", set)
	}
	return func() float64 {
		_, cpu := b.execute(b.netsim, args...)
		return cpu.Seconds()
	}
}

// peer gives ns-3's CPU seconds per simulated second, under the rules of bench/ns3/README.md.
func (b *bench) peer(ues, carriers int) func() float64 {
	return func() float64 {
		seconds := max(0.5, 40/float64(ues*carriers))
		out, _ := b.execute(b.ns3, "--profile=fast", fmt.Sprint("--ues=", ues), fmt.Sprint("--carriers=", carriers), fmt.Sprint("--seconds=", seconds))
		var r struct {
			CPU float64 `json:"cpu_s_per_sim_s"`
			DL  int     `json:"dl_ues_served"`
			UL  int     `json:"ul_ues_served"`
		}
		if b.err = cmp.Or(b.err, json.Unmarshal(out, &r)); b.err == nil && (r.DL != ues || r.UL != ues) {
			b.err = fmt.Errorf("ns-3 served only %d and %d of %d UEs", r.DL, r.UL, ues)
		}
		if carriers > 1 {
			r.CPU /= 2
		}
		return r.CPU * 3 / 4
	}
}

func (b *bench) execute(program string, args ...string) ([]byte, time.Duration) {
	if b.err != nil {
		return nil, 0
	}
	command := exec.Command(program, args...)
	out, err := command.Output()
	if err != nil {
		b.err = fmt.Errorf("%s: %w", command, err)
		return nil, 0
	}
	return out, command.ProcessState.UserTime() + command.ProcessState.SystemTime()
}
