package laws

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"netsim/internal/simtest"
)

var (
	tables  = []string{"summary", "ues", "carriers", "flows", "causes", "timeseries"}
	shortly = []string{"duration=600ms", "warmup=0ms", "ues.light.dl.files_per_s=1", "ues.guests={dl: {model: ftp1, file_size: 50kB, files_per_s: 30}}"}
)

func short(t *testing.T, preset string, sets ...string) *simtest.Result {
	return simtest.Run(t, preset, slices.Concat(shortly, sets)...)
}

func TestSameFilesAtAnyCoreCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := short(t, "tdd-ca", "trace=[all]")
	runtime.GOMAXPROCS(8)
	eight, reseeded := short(t, "tdd-ca", "trace=[all]"), short(t, "tdd-ca", "trace=[all]", "seed=2")
	for _, name := range slices.Concat(tables, []string{"trace_dl", "trace_harq_ack", "trace_ul", "trace_rlc"}) {
		read := func(r *simtest.Result) []byte {
			data, err := os.ReadFile(filepath.Join(r.Dir, name+".arrow"))
			if err != nil {
				t.Fatal(err)
			}
			return data
		}
		if !bytes.Equal(read(one), read(eight)) {
			t.Errorf("%s depends on the core count", name)
		}
		if bytes.Equal(read(one), read(reseeded)) {
			t.Errorf("%s does not depend on the seed", name)
		}
	}
}

func TestTracingChangesNoResult(t *testing.T) {
	for _, preset := range []string{"default", "tdd-ca"} {
		plain, traced := short(t, preset), short(t, preset, "trace=[all]")
		for _, name := range tables {
			if fmt.Sprint(plain.Table(name)) != fmt.Sprint(traced.Table(name)) {
				t.Errorf("%s: tracing changes %s", preset, name)
			}
		}
	}
}

func TestSchemesMeetTheSameUEsAndFiles(t *testing.T) {
	world := func(r *simtest.Result) (facts []string) {
		for _, u := range r.Table("ues") {
			facts = append(facts, fmt.Sprint(u.Int("ue"), u.Float("x_m"), u.Float("y_m"), u.Float("coupling_gain_db")))
		}
		for _, f := range r.Table("flows") {
			facts = append(facts, fmt.Sprint(f.Int("ue"), f.Text("direction"), f.Float("arrival_s"), f.Int("size_bytes")))
		}
		slices.Sort(facts)
		return facts
	}
	base := short(t, "default", "errors.dci_miss=0.05")
	for _, set := range []string{"harq_ack.codebook=fixed", "harq_ack.codebook=direction", "scheduler=rr"} {
		other := short(t, "default", "errors.dci_miss=0.05", set)
		if !slices.Equal(world(base), world(other)) {
			t.Errorf("%s moves a UE or a file", set)
		}
		if other.DL.Bytes.Delivered == base.DL.Bytes.Delivered {
			t.Errorf("%s changes nothing", set)
		}
	}
}
