package study

import (
	"fmt"
	"strings"
	"testing"
)

func TestAmbiguousValuesAreReadWithAWarning(t *testing.T) {
	for _, c := range []struct{ axis, values, warning string }{
		{"ues.a.sinr_db: 3,30", "[3.3]", `s.yaml:3: ues.a.sinr_db: "3,30" is read as the one value 3.3;`},
		{"seed: 100,200,300", "[100200300]", "is read as the one value 100200300;"},
		{"seed: [10 100]", "[10100]", `"10 100" is read as the one value 10100;`},
		{"seed: [1, 10 100]", "[1 10100]", `"10 100" is read as the one value 10100;`},
		{"duration: 1,5s", "[1500ms]", "is read as the one value 1500ms;"},
		{"seed: [500, 1,000]", "[500 1 0]", `s.yaml:3: seed: "1,000" is read as the two values 1 and 0,`},
		{"seed: [500,1,000]", "[500 1 0]", `"1,000" is read as the two values`},
		{"seed: [1,500, 2000]", "[1 500 2000]", `"1,500" is read as the two values`},
		{"ues.a.sinr_db: [-3, 2,5 dB]", "[-3 2 5]", `"2,5 dB" is read as the two values 2 and 5,`},
		{"seed: [500, 1.000]", "[500 1]", `"1.000" is read as 1,`},
		{"seed: {from: 1, to: 2.000}", "[1 2]", `s.yaml:3: seed: "2.000" is read as 2,`},

		{"seed: [100,200,300]", "[100 200 300]", ""},
		{"seed: [500, 1, 0]", "[500 1 0]", ""},
		{"seed: [1,\n    000]", "[1 0]", ""},
		{"ues.a.sinr_db: [0.5,1.5, 2]", "[0.5 1.5 2]", ""},
		{"ues.a.sinr_db: ['0,5', '1,5']", "[0.5 1.5]", ""},
		{"ues.a.sinr_db: 3 dB", "[3]", ""},
		{"name: 3,30", "[3,30]", ""},
	} {
		plan, warnings, err := parse(t.Context(), "s.yaml", []byte(twoUEs+"sweep:\n  "+c.axis), nil, simulator())
		if err != nil {
			t.Errorf("%s: %v", c.axis, err)
			continue
		}
		values := fmt.Sprint(plan.Axes[0].Labels)
		if values != c.values || len(warnings) != min(1, len(c.warning)) || !strings.Contains(strings.Join(warnings, ""), c.warning) {
			t.Errorf("%s: values %s, warnings %q", c.axis, values, warnings)
		}
	}
}

func TestAmbiguousNumbersAnywhereInAStudyDrawAWarning(t *testing.T) {
	for _, text := range []string{
		"replications: 2.000",
		"variants: {a: {}, b: {ues.a.count: 2.000}}",
		"capacity: {load: ues.a.count, from: 1, to: 2.000, metric: dl_throughput_mbps, at_least: 1}",
		"capacity: {load: ues.a.count, from: 1, to: 2, metric: dl_throughput_mbps, at_least: 2.000}",
		"sweep: {ues.a.count: [1, 2.000, 3], ues.a.dl.max_ues: {from: 1, to: 20}}", // after 20 warnings of another kind
	} {
		_, warnings, err := parse(t.Context(), "s.yaml", []byte(twoUEs+text), nil, simulator())
		if err != nil || strings.Count(strings.Join(warnings, ""), `"2.000" is read as 2,`) != 1 {
			t.Errorf("%s: warnings %q, error %v", text, warnings, err)
		}
	}
}

func TestSuggestionsInAStudy(t *testing.T) {
	for text, want := range map[string]string{
		"duration: 1s":                           "it belongs under set or sweep, as duration",
		"codebook: fixed":                        "it belongs under set or sweep, as harq_ack.codebook",
		"extends: default":                       "a study names its scenario with base",
		"at_least: 1":                            "it belongs under capacity",
		"sweep: {replications: [1, 2]}":          "it belongs at the top level of a study",
		"sweep: {ues.a.scheduler: [rr]}":         "it belongs at the top level",
		"metrics: [dl_flow_throughput_p6_mbps]":  "is not a number of the summary; known are",
		"metrics: [dl_flow_throughput_p55_mbps]": "is not a number of the summary; known are",
		"metrics: [dl_throughput_kbps]":          "is not a number of the summary; known are",
	} {
		_, _, err := parse(t.Context(), "s.yaml", []byte(twoUEs+text), nil, simulator())
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, err, want)
		}
	}
}
