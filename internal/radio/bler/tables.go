package bler

import (
	_ "embed"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"netsim/internal/num/fmath"
)

// Both are written by go generate in internal/linksim/data.
var (
	//go:embed information.csv
	informationCSV string
	//go:embed waterfalls.csv
	waterfallsCSV string
)

// tables is all that does not depend on the receiver's margin.
type tables struct {
	modulations [3]modulation
	grid        grid
	tail        normalTail
	decoder     trustingDecoder
}

func (t *tables) modulation(qm int) *modulation { return &t.modulations[qm/2-1] }

var embedded = sync.OnceValue(load)

func load() *tables {
	t := new(tables)
	t.readInformation(columns(informationCSV))
	t.readWaterfalls(columns(waterfallsCSV))
	t.tail.fill()
	t.decoder.fill()
	return t
}

func (t *tables) readInformation(table map[string][]float64) {
	// Each column gains the origin, so that the curves are proportional below the first row.
	convert := func(name string, f func(float64) float64) []float64 {
		values := []float64{0}
		for _, v := range table[name] {
			values = append(values, f(v))
		}
		return values
	}
	known := func(name string) []float64 { return convert(name, func(lost float64) float64 { return 1 - lost }) }
	sinr := convert("sinr_db", fmath.Linear)
	qpsk := known("qpsk")
	t.modulation(2).fill(sinr, qpsk, [][]float64{qpsk})
	t.modulation(4).fill(sinr, qpsk, [][]float64{known("16qam_1"), known("16qam_2")})
	t.modulation(6).fill(sinr, qpsk, [][]float64{known("64qam_1"), known("64qam_2"), known("64qam_3")})
}

func (t *tables) readWaterfalls(table map[string][]float64) {
	bits, percents := distinct(table["block_bits"]), distinct(table["rate_percent"])
	t.grid = newGrid(bits, percents)
	for i := range t.modulations {
		for rv := range versions {
			t.modulations[i].waterfalls[rv] = make(waterfallTable, len(t.grid.percent))
		}
	}
	for i, percent := range table["rate_percent"] {
		if math.IsInf(table["bler1_db"][i], 0) {
			continue
		}
		perBit := func(name string) float32 { return float32(table[name][i] - fmath.DB(percent/100)) }
		rate := slices.Index(percents, float32(percent))
		size := slices.Index(bits, float32(table["block_bits"][i]))
		t.modulation(int(table["qm"][i])).waterfalls[int(table["rv"][i])][rate][size] =
			waterfall{perBit("bler50_db"), perBit("bler10_db"), perBit("bler1_db"), 1}
	}
}

func distinct(column []float64) (values []float32) {
	for _, v := range slices.Compact(slices.Sorted(slices.Values(column))) {
		values = append(values, float32(v))
	}
	return values
}

// columns parses a CSV table of numbers under a row of names.
func columns(csv string) map[string][]float64 {
	lines := strings.Fields(csv)
	names := strings.Split(lines[0], ",")
	table := make(map[string][]float64, len(names))
	for _, line := range lines[1:] {
		for i, field := range strings.Split(line, ",") {
			v, err := strconv.ParseFloat(field, 64)
			if err != nil {
				panic("bler: embedded table: " + err.Error())
			}
			table[names[i]] = append(table[names[i]], v)
		}
	}
	return table
}
