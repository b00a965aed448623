package configs

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestFloodsOfFlowsAreRefused(t *testing.T) {
	inFolder(t, "t.csv", "time_s,size\n"+strings.Repeat("0.1,1\n", 6000)+"99,1")
	for _, c := range []struct{ group, want string }{
		{"count: 101, dl: {model: ftp3, files_per_s: 100000}", "f.yaml:1: ues.a.dl.files_per_s: the UEs of all cells would offer 1.01e+07 flows a second"},
		{"count: 101, ul: {model: ftp1, files_per_s: 1000}", "ues.a.ul.files_per_s: 1.01e+05 UEs a second would arrive"},
		{"count: 101, dl: {model: cbr, rate_mbps: 80, packet_size: 100, packet_flows: true}", "ues.a.dl.packet_flows: the UEs"},
		{"count: 101, dl: {model: on-off, rate_mbps: 160, packet_size: 100, packet_flows: true}", "offer 1.01e+07 flows"},
	} {
		text := "ues: {a: {" + c.group + "}}"
		_, err := Parse("f.yaml", []byte(text))
		wantProblems(t, err, c.want)
		parse(t, text, "ues.a.count=99")
		_, err = Parse("f.yaml", []byte(text), "ues.a.count=5", "layout.sites=7")
		wantProblems(t, err, "1.05e+0")
	}
	_, err := Parse("f.yaml", []byte(traced), "ues.a.count=20000")
	wantProblems(t, err, "ues.a.dl.file: the UEs of all cells would offer 1.14e+07 flows")
}

func TestQueuesThatCouldFillTheMemoryDrawAWarning(t *testing.T) {
	const calls = "layout: {sites: 19}\nues: {a: {count: 300, dl: {model: voip}, ul: {model: voip}}}"
	wantWarning(t, parse(t, calls), "")
	wantWarning(t, parse(t, calls, "duration=1h"), "may take 208 GB") // 34,200 queues of 101,264 packets, at 60 bytes
	wantWarning(t, parse(t, calls, "duration=1h", "ues.a.dl.queue_limit=7kB", "ues.a.ul.queue_limit=7kB"), "")
}

func TestTracesAreBoundedTogether(t *testing.T) {
	inFolder(t)
	text := "ues:\n"
	for i := range 6 {
		name := fmt.Sprint(i, ".csv")
		if err := errors.Join(os.WriteFile(name, nil, 0o600), os.Truncate(name, 19e6)); err != nil {
			t.Fatal(err)
		}
		text += fmt.Sprintf("  g%d: {dl: {model: trace, file: %s}, ul: {model: trace, file: %[2]s}}\n", i, name)
	}
	_, err := Parse("f.yaml", []byte(text))
	wantProblems(t, err, "f.yaml:7: ues.g5.dl.file: the traces are together larger than the limit of 100 MB")
}
