package detect

import (
	"embed"
	"encoding/json"
	"fmt"
	"strings"
	"sync"
)

// Entry is what the link simulation measured for one payload on one resource.
type Entry struct {
	// Size is the PDCCH's aggregation level, format 4's PRBs, the symbols on the PUSCH or the
	// points of the format 1 family.
	Size int `json:"size,omitzero"`
	// Bits is the payload without its CRC.
	Bits int `json:"bits,omitzero"`
	// Noise is the curve of words lost or wrong.
	Noise Knots `json:"noise"`
	// Wrong is the share of those that a receiver without a CRC accepts as another word.
	Wrong Knots `json:"wrong,omitzero"`
	// WrongBits is the share of bits that differ in a wrongly decoded word.
	WrongBits float32 `json:"wrong_bits,omitzero"`
	// Jammed is Noise with a second UE, at amplitude 1, in place of the noise.
	Jammed Knots `json:"jammed,omitzero"`
	// Stray is the curve of hearing silence when only a second UE sends.
	Stray Knots `json:"stray,omitzero"`
	// Slots is the amplitude gain over equal slots of the same total power, where the first slot
	// has 0, 1/8, ... 1 of the sum of the two amplitudes.
	Slots [9]float32 `json:"slots,omitzero"`
}

// CQIEntry is what the link simulation measured for one hypothesis sent beside CQI.
type CQIEntry struct {
	Scheme Scheme     `json:"scheme"`
	Bits   int        `json:"bits"`
	Sent   Hypothesis `json:"sent"`
	// Skew is below Skews. The weaker slot has 1/2 - Skew/8 of the sum of the two amplitudes.
	Skew int `json:"skew"`
	// Noise is the curve of any error, in the CQI or the hypothesis.
	Noise  Knots      `json:"noise"`
	Errors []CQIError `json:"errors"`
}

// Skews is the number of ratios between the slots that format 2a and 2b have entries for.
const Skews = 4

// CQIError is one way to misread format 2a or 2b, and its share of all errors.
type CQIError struct {
	Heard Hypothesis `json:"heard"`
	CQIOK bool       `json:"cqi_ok,omitzero"`
	Share Knots      `json:"share,omitzero"`
}

// Contest is what the eNB accepts when two UEs send different symbols on one format 1
// resource, at one total SINR. The index is the difference of the two powers over their sum,
// from 0 to 1.
type Contest struct {
	Points  int         `json:"points"`
	TotalDB float32     `json:"total_db"`
	Weaker  [21]float32 `json:"weaker"` // the share that is the weaker UE's word
	Third   [21]float32 `json:"third"`  // the share that is neither's
}

// tables are the embedded files, split into rows that are each in order of code rate.
type tables struct {
	pdcch                           [4][maxDCIBits + 1]*Knots // by log2(level) and payload
	format1b, selection             []Entry                   // by points - 1
	format2, format3                []Entry                   // by bits - 1
	format4, format5, blocks, coded []row
	contests                        [2][]Contest // BPSK and QPSK
}

//go:embed tables/*.json
var files embed.FS

//go:embed tables/with-cqi.json
var withCQIJSON string

var embedded = sync.OnceValue(func() *tables {
	t := &tables{
		format1b:  load[Entry]("format1b"),
		selection: load[Entry]("channel-selection"),
		format2:   load[Entry]("format2"),
		format3:   load[Entry]("format3"),
		format4:   uplinkRows("format4", Format4),
		format5:   uplinkRows("format5", Format5),
		blocks:    uplinkRows("pusch-block", OnPUSCH),
		coded:     uplinkRows("pusch-convolutional", OnPUSCH),
	}
	t.expandPDCCH(load[Entry]("pdcch"))
	for _, c := range load[Contest]("contest") {
		t.contests[c.Points/4] = append(t.contests[c.Points/4], c)
	}
	return t
})

// cqiEntries are those of one scheme and CQI size, by the hypothesis sent and the skew.
type cqiEntries [DTX + 1][Skews]*CQIEntry

// withCQI returns the entries of a scheme and CQI size. It parses only their lines of the table,
// which is large and slow to parse whole.
func (m *Model) withCQI(s Scheme, bits int) *cqiEntries {
	if t := m.besideCQI[s][bits]; t != nil {
		return t
	}
	t := new(cqiEntries)
	start := fmt.Sprintf(`{"scheme":%d,"bits":%d,`, s, bits)
	for line := range strings.Lines(withCQIJSON) {
		if strings.HasPrefix(line, start) {
			e := new(CQIEntry)
			if err := json.Unmarshal([]byte(strings.TrimRight(line, ",\r\n")), e); err != nil {
				panic("detect: embedded table with-cqi: " + err.Error())
			}
			t[e.Sent][e.Skew] = e
		}
	}
	m.besideCQI[s][bits] = t
	return t
}

func load[T any](name string) (entries []T) {
	data, err := files.ReadFile("tables/" + name + ".json")
	if err == nil {
		err = json.Unmarshal(data, &entries)
	}
	if err != nil {
		panic("detect: embedded table " + name + ": " + err.Error())
	}
	return entries
}
