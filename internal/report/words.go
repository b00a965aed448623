package report

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"netsim/internal/results/table"
	"netsim/internal/study"
	"netsim/metrics"
)

// direction is a link's prefix in the tables, and its name.
type direction struct{ key, name string }

func directions() [2]direction { return [2]direction{{"dl", "Downlink"}, {"ul", "Uplink"}} }

// number keeps so many significant digits, and more only before the point.
func number(x float64, digits int) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "–"
	case x == math.Trunc(x):
		return strconv.FormatFloat(x+0, 'f', 0, 64)
	case size < 1e-4:
		return strconv.FormatFloat(x, 'e', digits-1, 64)
	default:
		return strconv.FormatFloat(x, 'f', max(0, digits-1-int(math.Floor(math.Log10(size)))), 64)
	}
}

func count[N int | int64](n N, noun string) string {
	return fmt.Sprint(n, " ", noun, map[bool]string{true: "s"}[n != 1])
}

// metric is a column of the summary or of a group, in words.
type metric struct {
	table.Column
	title, unit string
	counts      bool // events, which may be rare
}

const shareUnit = "share of 1"

// declaredColumns has the columns of the summary and, after a dot, those of a group.
var declaredColumns = sync.OnceValue(func() map[string]table.Column {
	columns := map[string]table.Column{}
	for _, c := range table.Columns[metrics.Summary]() {
		columns[c.Name] = c
	}
	for _, c := range table.Columns[metrics.Group]() {
		columns["."+c.Name] = c
	}
	return columns
})

// describeNamed also describes a metric that this program does not declare, as far as its name allows.
func describeNamed(name string) metric {
	owner, column := study.SplitMetric(name)
	c := declaredColumns()[strings.TrimPrefix(name, owner)]
	c.Name = column
	m := describe(c)
	if owner != "" {
		m.Name = name
		m.title = owner + ": " + m.title
	}
	return m
}

// fileName starts the names of a metric's figures.
func (m *metric) fileName() string {
	owner, column := study.SplitMetric(m.Name)
	if owner == "" {
		return column
	}
	return slug(owner) + "." + column
}

func describe(c table.Column) metric {
	m, words := metric{Column: c}, strings.Split(c.Name, "_")
	has := func(word string) bool { return slices.Contains(words, word) }
	switch suffix := map[string]string{"mbps": "Mbit/s", "ms": "ms", "s": "s"}[words[len(words)-1]]; {
	case suffix != "":
		m.unit, words = suffix, words[:len(words)-1]
	case has("efficiency"):
		m.unit = "bit/s/Hz"
	case has("utilisation") || has("share") || has("outage") || has("bler"):
		m.unit = shareUnit
	case has("bits"):
		m.unit = "bits"
	case has("bytes"):
		m.unit = "bytes per run"
	case c.Name == "pucch_prbs":
		m.unit = "PRBs per subframe"
	case c.Type == table.Float64:
		m.unit = "ratio"
	default:
		m.unit, m.counts = "count per run", true
	}
	acronyms := strings.Fields("dl ul harq ack nack rlc pucch pusch pdcch phich prb cce dci dai cqi csi ue bler")
	for i, word := range words {
		if stem := strings.TrimSuffix(word, "s"); slices.Contains(acronyms, stem) {
			words[i] = strings.ToUpper(stem) + word[len(stem):]
		}
	}
	m.title = strings.NewReplacer("HARQ ACK", "HARQ-ACK", "scell", "SCell", "pcell", "PCell", "voip", "VoIP", "flow throughput", "UPT").Replace(strings.Join(words, " "))
	if m.title != "" {
		m.title = strings.ToUpper(m.title[:1]) + m.title[1:]
	}
	return m
}

// slug makes part of a file's name from a user's text. Text that it has to change gets a
// checksum, so that no two texts share a name, whatever the file system's view of case.
func slug(text string) string {
	const longest = 40
	safe := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' || strings.ContainsRune("._-", r) {
			return r
		}
		return ' '
	}, strings.ToLower(text))
	if safe = strings.Join(strings.Fields(safe), "-"); safe == text && len(safe) <= longest && !strings.Contains(safe, "--") {
		return cmp.Or(safe, "empty")
	}
	sum := fnv.New32a()
	sum.Write([]byte(text))
	return fmt.Sprintf("%s-%08x", safe[:min(len(safe), longest)], sum.Sum32())
}
