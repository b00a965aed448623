package capture

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"io"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket/layers"
)

// The files are built by hand from the formats' specifications, and not by the library that reads them.

func unhex(text string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return data
}

const (
	macs = "020000000001 020000000002 "
	ipv4 = "4500 05dc 0000 4000 4006 0000 c0000201 0a2d0002 "
	ipv6 = "60000000 0064 06 40 20010db8000000000000000000000001 20010db8000000000000000000000002 "
	s1u  = "4500 0600 0000 0000 4011 0000 0a000001 0a000002  0868 0868 05ec 0000 "
)

var (
	wantV4    = IP{netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("10.45.0.2"), 1500}
	wantV6    = IP{netip.MustParseAddr("2001:db8::1"), netip.MustParseAddr("2001:db8::2"), 140}
	wantOuter = IP{netip.MustParseAddr("10.0.0.1"), netip.MustParseAddr("10.0.0.2"), 1536}
)

// Only the headers are captured, of a frame that had frameBytes.
const frameBytes = 9014

var frames = map[string]struct {
	link layers.LinkType
	data string
	want IP
}{
	"Ethernet":           {1, macs + "0800" + ipv4, wantV4},
	"IPv6":               {1, macs + "86dd" + ipv6, wantV6},
	"two VLAN tags":      {1, macs + "88a8 0001 8100 0002 0800" + ipv4, wantV4},
	"PPPoE":              {1, macs + "8864 1100 0001 05de 0021" + ipv4, wantV4},
	"raw":                {101, ipv6, wantV6},
	"loopback":           {0, "02000000" + ipv4, wantV4},
	"Linux cooked":       {113, "0000 0001 0006 0200000000010000 0800" + ipv4, wantV4},
	"Linux cooked 2":     {276, "0800 0000 00000002 0001 00 06 0200000000010000" + ipv4, wantV4},
	"offloaded":          {1, macs + "0800" + strings.Replace(ipv4, "05dc", "0000", 1), IP{wantV4.From, wantV4.To, 9000}},
	"GTP-U":              {101, s1u + "30ff 05dc 00000001" + ipv4, wantV4},
	"GTP-U, numbered":    {101, s1u + "32ff 05dc 00000001 0007 00 85" + ipv6, wantV6},
	"GTP-U, extended":    {101, s1u + "34ff 05dc 00000001 0000 00 85 01 0009 00" + ipv4, wantV4},
	"GTP-U echo":         {101, s1u + "3201 0004 00000000 0001 0000" + ipv4, wantOuter},
	"GTP-U, cut off":     {101, s1u + "34ff 05dc 00000001 0000 00 85 09", wantOuter},
	"ARP":                {1, macs + "0806" + ipv4, IP{}},
	"cut off in IP":      {1, macs + "0800 4500 05dc", IP{}},
	"cut off in the tag": {1, macs + "8100 00", IP{}},
	"too short for IP":   {101, strings.Replace(ipv4, "05dc", "0013", 1), IP{}},
}

func words(order binary.AppendByteOrder, values ...uint32) (data []byte) {
	for _, v := range values {
		data = order.AppendUint32(data, v)
	}
	return data
}

func halves(order binary.AppendByteOrder, first, second uint16) []byte {
	return order.AppendUint16(order.AppendUint16(nil, first), second)
}

var stamp = time.Unix(1_700_000_000, 600_012_000).UTC()

func pcapFile(order binary.AppendByteOrder, nanoseconds bool, link layers.LinkType, packets ...[]byte) []byte {
	magic, fraction := uint32(0xa1b2c3d4), uint32(stamp.Nanosecond()/1000)
	if nanoseconds {
		magic, fraction = 0xa1b23c4d, uint32(stamp.Nanosecond())
	}
	file := slices.Concat(words(order, magic), halves(order, 2, 4), words(order, 0, 0, 96, uint32(link)))
	for _, p := range packets {
		file = slices.Concat(file, words(order, uint32(stamp.Unix()), fraction, uint32(len(p)), frameBytes), p)
	}
	return file
}

// ng builds the blocks of pcapng in a byte order.
type ng struct{ binary.AppendByteOrder }

func (o ng) block(kind uint32, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	body = append(body, make([]byte, -len(body)&3)...)
	size := uint32(len(body) + 12)
	return slices.Concat(words(o, kind, size), body, words(o, size))
}

func (o ng) section() []byte {
	return o.block(0x0a0d0d0a, words(o, 0x1a2b3c4d), halves(o, 1, 0), words(o, 1<<32-1, 1<<32-1))
}

func (o ng) device(link layers.LinkType, resolution byte) []byte {
	return o.block(1, halves(o, uint16(link), 0), words(o, 96), halves(o, 9, 1), []byte{resolution, 0, 0, 0}, words(o, 0))
}

func (o ng) packet(device uint32, data []byte) []byte {
	at := uint64(stamp.UnixNano())
	return o.block(6, words(o, device, uint32(at>>32), uint32(at), uint32(len(data)), frameBytes), data)
}

func (o ng) file(link layers.LinkType, data []byte) []byte {
	return slices.Concat(o.section(), o.device(link, 9), o.packet(0, data))
}

func zipped(data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write(data) // a buffer does not fail
	_ = w.Close()
	return out.Bytes()
}

var little = ng{binary.LittleEndian}

func everyFormat(link layers.LinkType, data []byte) map[string][]byte {
	return map[string][]byte{
		"pcap":               pcapFile(binary.LittleEndian, false, link, data),
		"pcap in ns":         pcapFile(binary.LittleEndian, true, link, data),
		"big-endian pcap":    pcapFile(binary.BigEndian, false, link, data),
		"pcapng":             little.file(link, data),
		"big-endian pcapng":  ng{binary.BigEndian}.file(link, data),
		"compressed pcapng":  zipped(little.file(link, data)),
		"compressed pcap ns": zipped(pcapFile(binary.BigEndian, true, link, data)),
	}
}

func readAll(file []byte) (packets []Packet, err error) {
	err = Read(bytes.NewReader(file), func(p Packet) { packets = append(packets, p) })
	return packets, err
}

func TestEveryLinkInEveryFormat(t *testing.T) {
	for name, f := range frames {
		for format, file := range everyFormat(f.link, unhex(f.data)) {
			got, err := readAll(file)
			if err != nil || !slices.Equal(got, []Packet{{1, stamp, f.want}}) || !Is(bytes.NewReader(file)) {
				t.Errorf("%s in %s: %v, %v", name, format, got, err)
			}
		}
	}
}

func TestEachInterfaceHasItsOwnLink(t *testing.T) {
	const bluetooth = 187
	got, err := readAll(slices.Concat(
		little.file(1, unhex(macs+"0800"+ipv4)),
		little.device(101, 9), little.device(bluetooth, 9), little.packet(1, unhex(ipv6)), little.packet(2, unhex(ipv4)),
		ng{binary.BigEndian}.file(101, unhex(ipv4))))
	if want := []Packet{{1, stamp, wantV4}, {2, stamp, wantV6}, {3, stamp, IP{}}, {4, stamp, wantV4}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("%v, %v", got, err)
	}
}

func TestAFileThatIsCutShortSaysSo(t *testing.T) {
	data := unhex(ipv4)
	for first, whole := range map[int][]byte{
		len(pcapFile(binary.LittleEndian, false, 101, data)): pcapFile(binary.LittleEndian, false, 101, data, data),
		len(little.file(101, data)):                          append(little.file(101, data), little.packet(0, data)...),
	} {
		for end := first + 1; end < len(whole); end++ {
			if got, err := readAll(whole[:end]); len(got) != 1 || !errors.Is(err, ErrCutShort) {
				t.Errorf("%d of %d bytes: %v, %v", end, len(whole), got, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	data := unhex(ipv4)
	start := slices.Concat(little.section(), little.device(101, 9))
	for want, file := range map[string][]byte{
		"not a pcap or pcapng capture":     zipped([]byte("time_s,size\n1,1\n")),
		"the capture is damaged":           pcapFile(binary.LittleEndian, false, 1)[:20],
		"link type 127 is not read":        little.file(127, data),
		"packet 2: the capture is damaged": append(pcapFile(binary.LittleEndian, false, 101, data), bytes.Repeat([]byte{0x7f}, 40)...),
		"packet 1: the capture is damaged": slices.Concat(start, little.packet(1, data)),
		"packet 1: it has no time":         slices.Concat(start, little.block(3, words(little, uint32(len(data))), data)),
		"decimal fractions":                slices.Concat(little.section(), little.device(101, 0x80|32), little.packet(0, data)),
		"limit of 1000 interfaces":         slices.Concat(start, bytes.Repeat(little.device(1, 6), maxInterfaces), little.packet(0, data)),
		"limit of 16 MB":                   slices.Concat(start, little.packet(0, make([]byte, maxStep+100_000))),
	} {
		if _, err := readAll(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// endless repeats its bytes for ever.
type endless struct {
	data []byte
	at   int
}

func (e *endless) Read(to []byte) (int, error) {
	n := copy(to, e.data[e.at:])
	e.at = (e.at + n) % len(e.data)
	return n, nil
}

func TestAnEndlessCaptureEndsAtALimit(t *testing.T) {
	for want, blocks := range map[string][]byte{
		"limit of 2000000 packets": little.packet(0, nil),
		"limit of 4 GB":            little.packet(0, make([]byte, 200_000)),
	} {
		err := Read(io.MultiReader(bytes.NewReader(little.file(101, nil)), &endless{data: blocks}), func(Packet) {})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTextIsNoCapture(t *testing.T) {
	for _, text := range []string{"", "time_s,size\n1,1\n", "\n\r\r\ntime_s,size\n1,1\n"} {
		if Is(strings.NewReader(text)) {
			t.Errorf("%q", text)
		}
	}
}

func FuzzPcap(f *testing.F) {
	for _, seed := range frames {
		f.Add(pcapFile(binary.LittleEndian, false, seed.link, unhex(seed.data), unhex(seed.data)))
	}
	f.Add(pcapFile(binary.BigEndian, true, 101, unhex(ipv4)))
	f.Add(zipped(pcapFile(binary.BigEndian, true, 101, unhex(ipv4))))
	f.Fuzz(checkAnyFile)
}

func FuzzPcapng(f *testing.F) {
	for _, seed := range frames {
		f.Add(little.file(seed.link, unhex(seed.data)))
	}
	names := little.block(4, halves(little, 1, 8), unhex("0a2d0002 75650000"), words(little, 0))
	statistics := little.block(5, words(little, 0, 0, 0), halves(little, 4, 8), words(little, 1, 0, 0))
	f.Add(slices.Concat(little.file(101, unhex(ipv4)), names, statistics, ng{binary.BigEndian}.file(101, unhex(ipv6))))
	f.Fuzz(checkAnyFile)
}

// checkAnyFile holds for any bytes: no panic, and packets that are numbered and either whole or empty.
func checkAnyFile(t *testing.T, file []byte) {
	packets, _ := readAll(file)
	for i, p := range packets {
		whole := p.Bytes >= 20 && p.From.IsValid() && p.To.BitLen() == p.From.BitLen()
		if p.Number != i+1 || !whole && p.IP != (IP{}) {
			t.Fatalf("packet %d: %+v", i+1, p)
		}
	}
}
