package netsim_test

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"text/tabwriter"
	"time"

	"netsim"
	"netsim/configs"
	"netsim/internal/simtest"
	"netsim/internal/table"
)

func TestFingerprints(t *testing.T) {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "preset\tduration\tevents\tresults\tdl_bytes_delivered\tul_bytes_delivered\tdl_harq_retransmissions\tul_harq_retransmissions")
	for _, preset := range configs.Presets() {
		sc, dir := simtest.Load(t, preset.Name, "warmup=20ms", "duration=300ms", "trace=all"), t.TempDir()
		if sc.Layout.Sites > 1 {
			sc.Duration = 30 * time.Millisecond
		}
		s, err := netsim.Run(t.Context(), sc, netsim.Options{Dir: dir})
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprintf(w, "%s\t%v\t%s\t%s\t%d\t%d\t%d\t%d\n", preset.Name, sc.Duration,
			fingerprint(t, dir, "trace_dl", "trace_harq_ack", "trace_ul", "trace_rlc"),
			fingerprint(t, dir, "summary", "ues", "carriers", "flows", "causes", "timeseries"),
			s.DL.Bytes.Delivered, s.UL.Bytes.Delivered, s.DL.Counts.HARQRetransmissions, s.UL.Counts.HARQRetransmissions)
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	golden(t, "fingerprints.txt", text.String(), "A refactoring must change no row. For a change of the model, raise ModelVersion")
}

// fingerprint hashes the integers, flags and labels of some tables. It leaves out floats, whose last
// bits a refactoring may change.
func fingerprint(t *testing.T, dir string, tables ...string) string {
	hash := sha256.New()
	for _, name := range tables {
		err := table.EachRow(filepath.Join(dir, name+".arrow"), func(row table.Object) error {
			for _, c := range row {
				if _, float := c.Value.(float64); !float {
					fmt.Fprint(hash, c.Value, ",")
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return fmt.Sprintf("%.6x", hash.Sum(nil))
}
