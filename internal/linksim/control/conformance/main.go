// Command conformance runs the system's control-channel curves over the fading channels of the
// standard's minimum requirements, and prints the SNR that each needs. As a check on the curves it
// also prints the error rate of the bit-level link at that SNR, which should be the target.
package main

import (
	"flag"
	"fmt"
	"os"
	"text/tabwriter"

	"netsim/internal/linksim"
	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

func main() {
	margin := flag.Float64("margin", 0, "radio.control_margin_db")
	n := flag.Int("subframes", 200_000, "independent subframes for each requirement")
	flag.Parse()
	if err := run(*margin, max(*n, 1)); err != nil {
		fmt.Fprintln(os.Stderr, "conformance:", err)
		os.Exit(1)
	}
}

func run(marginDB float64, n int) error {
	all := requirements()
	lines := make([]string, len(all))
	err := link.Points("requirements", len(all), func(i int) error {
		q, r := all[i], rng.New(1, "conformance", uint64(i))
		fading := q.fading(&r, n)
		needed := q.neededDB(detect.New(marginDB), fading)
		measured := fading.mean(needed-marginDB, q.channel.link(&r))
		lines[i] = fmt.Sprintf("%s\t%s\t%dx2 %s%g\t%g%%\t%.1f\t%.1f\t%.1f\t%.2g%%", q.name, q.table,
			q.txAntennas, q.profile.name, q.dopplerHz, 100*q.target, q.limitDB, needed, q.limitDB-needed, 100*measured)
		return nil
	})
	if err != nil {
		return err
	}
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "test\ttable\tchannel\ttarget\tlimit dB\tneeded dB\tto spare dB\tbit-level link")
	for _, line := range lines {
		fmt.Fprintln(w, line)
	}
	return w.Flush()
}
