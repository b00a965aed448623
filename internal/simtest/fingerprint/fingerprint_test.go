package fingerprint

import (
	"crypto/sha256"
	"encoding/binary"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"netsim/internal/results/table"
	"netsim/internal/simtest"
)

var (
	update = flag.Bool("update", false, "rewrite the hashes")
	folder = flag.String("folder", "testdata", "where scenarios.txt and hashes.txt are")
)

var (
	eventTables  = []string{"trace_dl", "trace_harq_ack", "trace_ul", "trace_rlc", "trace_reports"}
	resultTables = []string{"summary", "groups", "ues", "carriers", "flows", "causes", "timeseries"}
)

func TestFingerprints(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the hashes are amd64's: elsewhere the compiler fuses multiplications and additions")
	}
	scenarios := lines(t, "scenarios.txt")
	got := make([]string, len(scenarios))
	t.Run("scenario", func(t *testing.T) {
		for i, scenario := range scenarios {
			t.Run(strconv.Itoa(i), func(t *testing.T) {
				t.Parallel()
				got[i] = strconv.Itoa(i) + " " + fingerprint(t, scenario)
			})
		}
	})
	if *update {
		text := "# scenario, events, results, the floats of both\n" + strings.Join(got, "\n") + "\n"
		if err := os.WriteFile(filepath.Join(*folder, "hashes.txt"), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want := lines(t, "hashes.txt")
	if len(want) != len(got) {
		t.Fatalf("%d hashes for %d scenarios", len(want), len(got))
	}
	differing := 0
	for i := range got {
		if got[i] == "" || got[i] == want[i] { // -run may have left the scenario out
			continue
		}
		differing++
		if differing <= 5 {
			t.Logf("got %s, want %s:\n%s", got[i], want[i], scenarios[i])
		}
	}
	if differing > 0 {
		t.Errorf("%d scenarios differ. A refactoring must change none. For a change of the model, raise ModelVersion and run with -update", differing)
	}
}

// lines returns those of a file that are not comments.
func lines(t *testing.T, name string) (list []string) {
	text, err := os.ReadFile(filepath.Join(*folder, name))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if !strings.HasPrefix(line, "#") {
			list = append(list, strings.TrimSpace(line))
		}
	}
	return list
}

// fingerprint runs a scenario, which is a preset and its settings with tabs between them.
func fingerprint(t *testing.T, scenario string) string {
	words := strings.Split(scenario, "\t")
	run := simtest.Run(t, words[0], append(words[1:], "trace=[all]")...)
	var floats []byte
	events := hashTables(t, run.Dir, eventTables, &floats)
	results := hashTables(t, run.Dir, resultTables, &floats)
	return fmt.Sprintf("%.6x %.6x %.6x", events, results, sha256.Sum256(floats))
}

// hashTables hashes the integers, flags and labels, and adds the floats to a list. A change of the floats' last bits
// alone thus shows as what it is.
func hashTables(t *testing.T, dir string, tables []string, floats *[]byte) []byte {
	hash := sha256.New()
	var text []byte
	for _, name := range tables {
		err := table.EachRow(filepath.Join(dir, name+".arrow"), func(row table.Object) error {
			text = text[:0]
			for _, cell := range row {
				switch value := cell.Value.(type) {
				case float64:
					*floats = binary.LittleEndian.AppendUint64(*floats, math.Float64bits(value))
				case int64:
					text = strconv.AppendInt(text, value, 10)
				case string:
					text = append(text, value...)
				case bool:
					text = strconv.AppendBool(text, value)
				}
				text = append(text, ',')
			}
			_, err := hash.Write(text)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return hash.Sum(nil)
}
