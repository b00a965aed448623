package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"netsim/internal/report/chart"
	"netsim/internal/study"
)

func numeric(key string, values ...string) study.Axis {
	return study.Axis{Key: key, Labels: values, Numbers: values}
}

func named(key string, n int, baseline *int) study.Axis {
	a := study.Axis{Key: key, Baseline: baseline}
	for i := range n {
		a.Labels = append(a.Labels, fmt.Sprint(key, i))
	}
	return a
}

func TestLayout(t *testing.T) {
	variant, load, traffic, scheme := named("variant", 3, new(1)), numeric("load", "1", "2", "3", "4"), named("traffic", 2, nil), named("scheme", 14, nil)
	for _, c := range []struct {
		axes []study.Axis
		o    Options
		want string
	}{
		{nil, Options{}, "rows of -, series of -, 1 of 1 points"},
		{[]study.Axis{variant, load, traffic}, Options{}, "x of load, series of variant, 2 of 12 points"},
		{[]study.Axis{variant, traffic}, Options{}, "rows of variant, series of traffic, 1 of 6 points"},
		{[]study.Axis{load, scheme}, Options{}, "rows of scheme, series of load, 1 of 56 points"},
		{[]study.Axis{load, scheme}, Options{Only: []string{"scheme=scheme13,scheme2"}}, "x of load, series of scheme, 1 of 8 points"},
		{[]study.Axis{variant, load, traffic}, Options{X: "variant", Series: "traffic"}, "rows of variant, series of traffic, 4 of 6 points"},
		{[]study.Axis{variant, load, traffic}, Options{Only: []string{"load=3"}}, "rows of variant, series of traffic, 1 of 6 points"},
		{[]study.Axis{load, scheme}, Options{Series: "scheme"}, "choose some with --only"},
		{[]study.Axis{load}, Options{X: "load", Series: "load"}, "cannot be both"},
		{[]study.Axis{load}, Options{X: "lod"}, "did you mean load"},
		{[]study.Axis{load}, Options{Only: []string{"load=9"}}, `"9" is not a value of load`},
		{nil, Options{X: "load"}, "sweeps no key"},
	} {
		d := &study.Design{Axes: c.axes}
		l, err := newLayout(d, c.o)
		got := fmt.Sprint(err)
		if err == nil {
			key := func(i int) string { return append([]study.Axis{{Key: "-"}}, c.axes...)[i+1].Key }
			facets := l.split(d.Points())
			got = fmt.Sprintf("%s of %s, series of %s, %d of %d points",
				map[bool]string{true: "x", false: "rows"}[l.alongX], key(l.main), key(l.series), len(facets), len(facets[0].points))
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%+v: got %s, want %s", c.o, got, c.want)
		}
	}
}

func TestChoose(t *testing.T) {
	of := func(name string, mean, difference, halfWidth float64) *quantity {
		d := study.Difference{Mean: difference, Low: difference - halfWidth, High: difference + halfWidth, Verdict: study.Baseline}
		q := &quantity{points: []estimate{{Point: chart.At(0, mean), difference: d}}}
		q.Name = name
		return q
	}
	all := []*quantity{
		of("noisy", 10, 5, 4), of("slight", 10, 1, 0.1), of("dl_dcis_sent", 10, 9, 0.1), of("clear", 10, 5, 0.1),
		of("dl_throughput_mbps", 10, 0, 1), of("ul_throughput_mbps", 0, 0, 0), of("ul_flow_delay_mean_ms", math.NaN(), 0, 0),
	}
	for want, c := range map[string]struct {
		metrics []string
		o       Options
	}{
		"dl_throughput_mbps clear slight":                    {},
		"ul_throughput_mbps clear slight":                    {metrics: []string{"ul_throughput_mbps"}},
		"slight noisy":                                       {o: Options{Metrics: []string{"slight", "noisy", "slight"}}},
		"dl_throughput_mbps clear slight noisy dl_dcis_sent": {o: Options{All: true}},
	} {
		chosen, err := choose(all, &study.Design{Metrics: c.metrics}, c.o)
		var names []string
		for _, q := range chosen {
			names = append(names, q.Name)
		}
		if err != nil || !slices.Equal(names, strings.Fields(want)) {
			t.Errorf("got %v, want %s (%v)", names, want, err)
		}
	}
}

func TestOnlyRareEventsGetALogAxis(t *testing.T) {
	for _, c := range []struct {
		counts, want bool
		points       []chart.Point
	}{
		{true, true, []chart.Point{{Y: 1}, {Y: 500}}}, {true, false, []chart.Point{{Y: 100}, {Y: 500}}}, {false, false, []chart.Point{{Y: 1}, {Y: 500}}},
		{true, true, []chart.Point{{High: 1.2}, {Y: 2}}}, {true, false, []chart.Point{{High: math.NaN()}, {Y: 500}}},
	} {
		q := &quantity{metric: metric{counts: c.counts}, points: []estimate{{Point: c.points[0]}, {Point: c.points[1]}}}
		if q.rare([]int{0, 1}) != c.want {
			t.Errorf("%+v", c)
		}
	}
}
