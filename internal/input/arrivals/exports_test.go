package arrivals

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// show writes rows as time:bytes.
func show(rows []Row) string {
	var parts []string
	for _, r := range rows {
		parts = append(parts, fmt.Sprintf("%v:%d", r.At, r.Bytes))
	}
	return strings.Join(parts, " ")
}

const wireshark = `"No.","Time","Source","Destination","Protocol","Length","Info"` + "\n"

// All of these hold 74 bytes at 0, and 1,514 bytes at 600.012 ms.
var exported = map[string]string{
	"Wireshark":          wireshark + `"1","0.000000","10.0.0.1","10.0.0.2","TCP","74","1 → 2 [SYN, ACK]"` + "\n" + `"2","0.600012","a.example","b","TCP","1514","a ""b"""`,
	"with \\ for quotes": wireshark + `"1","0.000000","a","b","HTTP","74","\"a\", b"` + "\n" + `"2","0.600012","a","b","TCP","1514",""`,
	"sorted by length":   "No.,Time,Protocol,Length\n2,0.600012,TCP,1514\n1,0,TCP,74",
	"stamped early":      "No.,Time,Protocol,Length\n1,0.000000,TCP,1514\n2,-0.600012,TCP,74",
	"in German Excel":    "No.;Time;Protocol;Length\r\n1;0;TCP;74\r\n2;0,600012;TCP;1514\r\n",
	"shown as dates":     "No.,Time,Protocol,Length\n1,2023-11-14 23:59:59.900000,TCP,74\n2,2023-11-15 00:00:00.500012,TCP,1514",
	"shown as the hour":  "No.,Time,Protocol,Length\n1,23:59:59.900000,TCP,74\n2,00:00:00.500012,TCP,1514",
	"tshark":             "frame.time_relative,frame.len\n0.000000000,74\n0.600012000,1514",
	"tshark's columns":   "_ws.col.Time\t_ws.col.Length\t_ws.col.Info\n0.000000\t74\ta \"b\"\n0.600012\t1514\t",
	"tshark's spaces":    "frame.time_relative ip.len _ws.col.Info\n0.000000000 74 1 → 2 [SYN, ACK]\n0.600012000 1514 x",
	"tshark's epoch":     "frame.time_epoch\tframe.len\n1700000000.100000000\t74\n1700000000.700012000\t1514",
	"tshark's date":      "frame.time\tframe.len\nNov  4, 2023 22:13:20.100000000 CET\t74\nNov  4, 2023 22:13:20.700012000 CET\t1514",
	"two times":          "frame.time,frame.time_relative,ip.len,frame.len\nx,0,60,74\nx,0.600012,1500,1514",
	"epoch":              "time_s,size\n1700000000.700012,1514\n1700000000.1,74",
	"epoch in ms":        "time_ms;size\n1.700.000.000.100;74\n1.700.000.000.700,012;1514",
	"epoch in ns":        "time_ns,size\n1700000000100000001,74\n1700000000700012001,1514",
	"epoch with no unit": "timestamp,len\n1700000000100000,74\n1700000000700012,1514",
	"epoch from NumPy":   "# time_s size\n1.700000000100000000e+09 7.4e+01\n1.700000000700012000e+09 1.514e+03",
	"ISO 8601":           "time,size\n2023-11-14T22:13:20.1Z,74\n2023-11-14T23:13:20.700012+01:00,1514",
	"spaces":             "time_s size\n0 74\n0.600012 1514\n",
	"aligned":            "Packet time and size\n\n  Time (ms)   Size [B] \n    0    \t 74 \n# a note\n  600.012   1514\n",
	"spaces and quotes":  "note time_s size\n\"a b\" 0 74\nc 0,600012 1514",
	"own names win":      "frame.time_relative,frame.len,len\ntime_ms,size,len\n0,74,1\n600.012,1514,1",
	"a title of words":   "time and size\n2024 11\ntime_ms,size\n0,74\n600.012,1514",
}

func TestReadsAsCaptureToolsExport(t *testing.T) {
	for name, text := range exported {
		f, err := Parse("t.csv", []byte(text))
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := show(f.Rows); got != "0s:74 600.012ms:1514" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestRefusesExportsThatWouldBeMisread(t *testing.T) {
	for text, want := range map[string]string{
		"0.000000\t74\n0.6\t1514":                                 "-E header=y",
		"frame.time_delta,frame.len\n0,74":                        "t.csv:1: no row above",
		"No.,Time,Size\n1,600,74":                                 "t.csv:1: Time: the header must give the unit",
		"No.,Time,Info,Length\n1,0,,1\n2,.5,,1\n3,.2,,1\n4,.1,,1": "t.csv:1: Time: the times often fall",
		wireshark + "1,0,a,b,c,74,\"open\n2,1,a,b,c,74,x":         "t.csv:2: a quote",
		"time_s,size\n1700000000,1\n5,1":                          `t.csv:3: time_s: "5" does not go with line 2`,
		"time_s,size\n5,1\n1700000000,1":                          `t.csv:3: time_s: "1700000000" is out of range`,
		"time_s,size\n1700000000000,1":                            "is out of range",
		"time_s,size\n1700000000,1\n1710000000,1":                 "t.csv:3: time_s: it comes more than 1000h after",
		"time_s,size\n1.7E+09,1":                                  "has lost its last digits",
		"time,size\n2023-11-14 22:13:20,1\n5,1":                   `t.csv:3: time: "5" is not a time like that of line 2`,
		"time,size\n1923-11-14 22:13:20,1":                        "is not from 1970",
		"time_s,size\n2023-11-14 10:13:20 PM,1":                   "is not a plain number",
		"time_s,size\n01/02/2024 10:13:20,1":                      "is not a plain number",
		"time,size\n01/02/2024 10:13:20,1":                        `t.csv:2: time: "01/02/2024 10:13:20" is not a number, or a date such as`,
		"time_ms size\n1 234 1500":                                "t.csv:2: the row does not have the header's 2 cells",
		"note time_ms size ue\n1 1500 0":                          "t.csv:2: the row does not have the header's 4 cells",
		"time_ms size\n1,234 1500":                                "could mean 1234 or 1.234",
		"time_s,size,dir\n1,1,dl\n2,1,both":                       `t.csv:3: dir: "both" is not a direction`,
	} {
		if _, err := Parse("t.csv", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// captureOf writes a pcap of packets, a second apart, each given as "FROM TO BYTES".
func captureOf(packets ...string) string {
	var file bytes.Buffer
	w := pcapgo.NewWriter(&file)
	_ = w.WriteFileHeader(96, layers.LinkTypeRaw) // a buffer does not fail
	for i, p := range packets {
		var from, to string
		var size int
		var data []byte
		if n, _ := fmt.Sscan(p, &from, &to, &size); n == 3 {
			data = slices.Concat([]byte{0x45, 0, byte(size >> 8), byte(size)}, make([]byte, 8),
				netip.MustParseAddr(from).AsSlice(), netip.MustParseAddr(to).AsSlice())
		}
		at := time.Unix(1_700_000_000+int64(i), 0)
		_ = w.WritePacket(gopacket.CaptureInfo{Timestamp: at, CaptureLength: len(data), Length: size}, data)
	}
	return file.String()
}

var phone = captureOf("not IP", "8.8.8.8 10.0.0.2 100", "10.0.0.2 8.8.8.8 40", "1.1.1.1 10.0.0.3 70", "1.1.1.1 10.0.0.2 200")

func TestEachDirectionTakesItsRows(t *testing.T) {
	const hosts = "time_s,size,ip.src,ip.dst,ipv6.src,ipv6.dst\n1,100,8.8.8.8,10.0.0.2,,\n2,40,,,2001:db8::5,::1\n3,60,,,,\n4,70,\"1.1.1.1,10.0.0.2\",10.0.0.3,,"
	for _, c := range []struct{ text, address, dl, ul, note string }{
		{"time_s,size,Direction\n1,100,DL\n2,40,uplink\n3,60,down", "", "1s:100 3s:60", "2s:40", ""},
		{"time_s,size,dir\n1,100,rx\n2,40,tx", "", "1s:100", "2s:40", "as the UE sees them"},
		{"time_s,size,dir\n1,100,dl", "", "1s:100", "", ""},
		{"time_s,size,direction,source\n1,100,north,camera", "", "1s:100", "1s:100", ""},
		{"time_s size dir\n1.250 100 dl\n2.000 40 ul", "", "1.25s:100", "2s:40", `the point in "1.250" is read as a decimal mark`},
		{hosts, "10.0.0.2, 2001:db8::/64", "1s:100", "2s:40", ""},
		{hosts, "", "1s:100 2s:40 3s:60 4s:70", "1s:100 2s:40 3s:60 4s:70", "set ue_address"},
		{"time_s,size,src\n1,100,8.8.8.8:53\n2,40,10.0.0.2:99\n3,60,Broadcast", "10.0.0.2", "1s:100", "2s:40", ""},
		{"time_s,size,address,dir\n1,100,10.0.0.2,dl\n2,40,10.0.0.2,ul\n3,60,10.0.0.3,dl", "10.0.0.2", "1s:100", "2s:40", ""},
		{"time_s,size,address\n1,100,10.0.0.2\n3,60,10.0.0.3", "10.0.0.2", "1s:100", "1s:100", ""},
		{phone, "10.0.0.2", "1s:100 4s:200", "2s:40", ""},
		{phone, "10.0.0.0/8", "1s:100 3s:70 4s:200", "2s:40", ""},
		{phone[:len(phone)-1], "10.0.0.2", "1s:100", "2s:40", "packet 5: the file ends within a packet"},
	} {
		f, err := Parse("t", []byte(c.text))
		if err != nil {
			t.Fatalf("%q: %v", c.text, err)
		}
		for direction, want := range map[Direction]string{Downlink: c.dl, Uplink: c.ul} {
			chosen, err := f.Choose(Choice{direction, c.address})
			if err != nil {
				t.Fatalf("%q: %v", c.text, err)
			}
			if notes := strings.Join(chosen.Notes, ""); show(chosen.Rows) != want || !strings.Contains(notes, c.note) || len(chosen.Notes) != min(1, len(c.note)) {
				t.Errorf("%q at %s, direction %d: %s %s", c.text, c.address, direction, show(chosen.Rows), notes)
			}
		}
	}
}

func TestAWrongAddressIsRefused(t *testing.T) {
	for _, c := range []struct{ text, address, want string }{
		{phone, "", "give the UE's IP address; its busiest addresses are 10.0.0.2, 1.1.1.1, 8.8.8.8"},
		{phone, "10.0.0.9", "nothing in t is to or from 10.0.0.9; its busiest addresses are 10.0.0.2,"},
		{phone, "10.0.0", `"10.0.0" is not an IP address`},
		{phone, strings.Repeat("10.0.0.2,", maxAddresses+1), "limit of 16 addresses"},
		{"time_s,size\n1,1", "10.0.0.2", "has no column of IP addresses"},
		{captureOf("not IP"), "10.0.0.2", "t: the capture has no IP packets"},
		{captureOf(), "10.0.0.2", "t: the capture has no IP packets"},
	} {
		f, err := Parse("t", []byte(c.text))
		if err == nil {
			_, err = f.Choose(Choice{Downlink, c.address})
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestACaptureIsKnownByItsContentsAndPinnedWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "no extension")
	if err := os.WriteFile(path, []byte(phone), 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := Read(path)
	if err != nil || len(f.Rows) != 4 || f.SHA256 != fmt.Sprintf("%x", sha256.Sum256([]byte(phone))) {
		t.Errorf("%+v, %v", f, err)
	}
}

func TestAFileThatIsTooLargeIsRefusedUnread(t *testing.T) {
	for _, c := range []struct {
		start string
		size  int64
		want  string
	}{{"time_s,size\n", MaxBytes + 1, "limit of 100 MB"}, {phone, 4e9 + 1, "limit of 4 GB"}} {
		path := filepath.Join(t.TempDir(), "t")
		if err := os.WriteFile(path, []byte(c.start), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := os.Truncate(path, c.size); err != nil { // a hole, which takes no room
			t.Skip(err)
		}
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func BenchmarkMillionPackets(b *testing.B) {
	data := []byte(captureOf(slices.Repeat([]string{"8.8.8.8 10.0.0.2 1500"}, 1_000_000)...))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Parse("t.pcap", data); err != nil {
			b.Fatal(err)
		}
	}
}
