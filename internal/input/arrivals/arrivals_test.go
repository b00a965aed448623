package arrivals

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"netsim/internal/input/problem"
)

func asUTF16(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

// All of these hold 40 bytes at 0.5 ms, and 1,500 bytes at 1.234 s.
var saved = map[string]string{
	"plain":             "time_ms,size_bytes\n0.5,40\n1234,1500\n",
	"no last line end":  "time_s,size\n0.0005,40\n1.234,1500",
	"microseconds":      "Timestamp (µs),Length\n500,40\n1234000,1500\n",
	"BOM and CRLF":      "\ufeffTIME_MS,Size [Bytes]\r\n0.5,40\r\n1234,1500\r\n",
	"old Mac":           "time ms,bytes\r0.5,40\r1234,1500\r",
	"Unicode text":      asUTF16("time_s\tnote\tsize\r\n0,0005\t\t40\r\n1,234\tx\t1500\r\n"),
	"German":            "Gr\xf6\xdfen;\ntime_s;size\n0,0005;40\n1,234;1.500\n",
	"French":            "sep=;\ntime_ms;size\n0,5;40\n1\u202f234,0;1\u00a0500\n",
	"Swiss":             "time_ms;size\n0.5;40\n1'234;1’500\n",
	"mark shown later":  "time_s;size\n1,234;1500\n5,00E-04;40\n",
	"quoted":            "\"time_ms\",\"size\"\n\"0.5\",\"40\"\n\"1,234.0\",\"1,500\"\n",
	"quoted commas":     "time_s,size\n\"0,0005\",40\n\"1,234\",1500\n",
	"title and blanks":  "\"Capture, 2nd\nfloor\",,\n,,\n\n,time_ms,size\n,,\n,0.5,40\n\n \n,1234,1500\n,,\n",
	"padded":            " time_ms | size \n 0.5 | 40 |\n 1234 | 1500 |\n",
	"NumPy":             "# time_s,size\n5.000000000000000104e-04,4.0e+01\n# a note\n1.233999999999999986e+00,1.5e+03\n",
	"other columns":     ",size,note,arrival_ms\n0,40,\"a \"\"b\"\",\nc\",0.5\n1,1500.0,,1234\n",
	"units in cells":    "time,size\n0.5 ms,40B\n1.234s,1.5 kB\n",
	"own unit wins":     "time_ms;size\n0,5;0,04kB\n1,234 s;1500\n",
	"row of units":      "time,size,note\n[ms],(bytes),-\n0.5,40\n1234,1500\n",
	"full width":        "time_ms,size\n０．５,４０\n1234,1500\n",
	"not in time order": "time_ms,size\n1234,1500\n.5,40\n",
}

func TestReadsAsSpreadsheetsSave(t *testing.T) {
	want := []Row{{At: 500 * time.Microsecond, Bytes: 40}, {At: 1234 * time.Millisecond, Bytes: 1500}}
	for name, text := range saved {
		f, err := Parse("t.csv", []byte(text))
		if err != nil || !slices.EqualFunc(f.Rows, want, func(a, b Row) bool { a.Line = 0; return a == b }) {
			t.Errorf("%s: %+v, %v", name, f, err)
		}
	}
}

var refused = map[string]string{
	"":                                       "t.csv:1: no row above the data names both a time and a size",
	"0,40\n1,40":                             "t.csv:1: no row above the data",
	"0,40\ntime_ms,size\n1,40":               "t.csv:1: no row above the data",
	"title\ntime_ms,volume\n1,40":            "t.csv:2: no row above the data",
	"time,size\n1,40":                        "t.csv:1: time: the header must give the unit",
	"time_ms,size_kB\n1,40":                  "t.csv:1: size_kB: sizes must be in bytes",
	"time_ms,time_s,size\n1,1,40":            `t.csv:1: both "time_ms" and "time_s" could be the time`,
	"\ntime_ms,size\n,\n":                    "t.csv:2: there are no rows",
	"PK\x03\x04\x14\x00":                     "t.csv: this is not a text file",
	"time_ms;size\n1;40\n1.234;40":           `t.csv:3: time_ms: "1.234" could mean 1234 or 1.234`,
	"time_ms\tsize\n1,234\t40":               `t.csv:2: time_ms: "1,234" could mean 1234 or 1.234`,
	"time_ms,size\n\"1,234\",40":             `t.csv:2: time_ms: "1,234" could mean`,
	"time_ms;size\n0,5;40\n1.234;40":         `t.csv:3: time_ms: "1.234" could mean`,
	"time_ms;size\n1;1.000":                  `t.csv:2: size: "1.000" could mean 1000 or 1`,
	"time_ms;size\n0,5;40\n0.75;40":          `t.csv:3: time_ms: "0.75" does not go with line 2`,
	"time_ms,size\n0,5,40":                   "t.csv:2: the row has more cells than the header",
	"time_ms,size,note\n1,5,40,":             "t.csv:2: the row has more cells than the header",
	"time_ms,size\n1,1.500":                  `t.csv:2: size: "1.500" is not a whole number of bytes`,
	"time_ms,size\n1,0":                      `t.csv:2: size: "0" is not a whole number of bytes from 1`,
	"time,size\n1 s,40\n2,40":                `t.csv:3: time: "2" needs a unit`,
	"time_s,size\nms,B\n2,40":                `t.csv:2: time_s: the unit "ms" is not that of the column's name`,
	"time,size\nms,kB\n2,40":                 "t.csv:1: size: sizes must be in bytes",
	"time_s,size\n1,5 kb":                    `t.csv:2: size: "5 kb" is not a plain number, or one in B, kB or MB`,
	"time_s,size\n1 kB,5":                    `t.csv:2: time_s: "1 kB" is not a plain number, or one in s`,
	"time_s;size\n0,5;1.500 kB":              `t.csv:2: size: "1.500 kB" could mean`,
	"```csv\ntime_s,size\n1,5\n```":          "t.csv:1: remove the ``` lines",
	"time_ms,size\n1":                        "t.csv:2: size: the cell is empty",
	"time_ms,size\n1,40\nTotal,40":           `t.csv:3: time_ms: "Total" is not a plain number`,
	"time_ms,size\n1,40\n#N/A,40":            `t.csv:3: time_ms: "#N/A" is not a plain number`,
	"time_ms,size\nNaN,40":                   "is not a plain number",
	"time_ms,size\n0x10,40":                  "is not a plain number",
	"time_ms,size\n1 5,40":                   "is not a plain number",
	"time_ms,size\n00:01,40":                 "is not a plain number",
	"time_s,size\n17000000,40":               "is out of range; times count from the start of the run",
	"time_s,size,ue\n1,40,-1":                `t.csv:2: ue: "-1" is not a whole number from 0`,
	"time_s,size,n\n1,40,\"a\nb\"\n2,40,\"c": "t.csv:4: a quote",
}

func TestRefusesWithLineAndCause(t *testing.T) {
	for text, want := range refused {
		if _, err := Parse("t.csv", []byte(text)); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestOneTimeWithBothMarksSettlesTheOthers(t *testing.T) {
	for _, text := range []string{"time_ms;size\n2.000;1\n2.250,5;1", "time_ms,size\n\"2,000\",1\n\"2,250.5\",1"} {
		if f, err := Parse("t.csv", []byte(text)); err != nil || f.Rows[0].At != 2*time.Second {
			t.Errorf("%q: %+v, %v", text, f, err)
		}
	}
}

func TestLimits(t *testing.T) {
	const header = "time_ms,size\n"
	for want, text := range map[string]string{
		"limit of 2000000 lines":    header + strings.Repeat("1,1\n", maxLines),
		"t.csv:1: no row above":     strings.Repeat(strings.Repeat(",", maxRowBytes-1)+"\n", 3) + header + "1,1",
		"t.csv:3: a row is longer":  header + "1,1\n1,1" + strings.Repeat(",", maxRowBytes*2),
		"t.csv:101: size: \"x\" is": header + strings.Repeat("1,x\n", 1000),
	} {
		path := filepath.Join(t.TempDir(), "t.csv")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.200v, want %s", err, want)
		}
	}
}

// Any input is refused at a place in the file, or gives rows in range that survive being written.
func FuzzParse(f *testing.F) {
	for _, text := range saved {
		f.Add([]byte(text))
	}
	for text := range refused {
		f.Add([]byte(text))
	}
	for _, text := range exported {
		f.Add([]byte(text))
	}
	f.Add([]byte(phone))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Parse("t.csv", data)
		if err != nil {
			if list, ok := errors.AsType[*problem.List](err); !ok || list.Problems[0].Pos.Source != "t.csv" || file != nil {
				t.Fatalf("%#v", err)
			}
			return
		}
		for _, address := range []string{"", "0.0.0.0/1, ::/1"} {
			if chosen, err := file.Choose(Choice{Uplink, address}); err == nil && len(chosen.Rows) > len(file.Rows) {
				t.Fatalf("%d of %d rows are chosen", len(chosen.Rows), len(file.Rows))
			}
		}
		text := "ue,time_us,size\n"
		for _, r := range file.Rows {
			text += fmt.Sprintf("%d,%d.%03d,%d\n", r.UE, r.At/1000, r.At%1000, r.Bytes)
		}
		again, err := Parse("again.csv", []byte(text))
		if err != nil || !slices.EqualFunc(file.Rows, again.Rows, func(a, b Row) bool {
			return a.UE == b.UE && a.Bytes == b.Bytes && (a.At-b.At).Abs() <= 1
		}) {
			t.Fatalf("%v\n%s", err, text)
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	data := []byte("time_ms,size,ue\n")
	for i := range 1_000_000 {
		data = fmt.Appendf(data, "%d.25,%d,%d\n", i, 1+i%1500, i%10)
	}
	for b.Loop() {
		if _, err := Parse("t.csv", data); err != nil {
			b.Fatal(err)
		}
	}
}
