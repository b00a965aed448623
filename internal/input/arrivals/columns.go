package arrivals

import (
	"slices"
	"strings"
	"unicode"
)

// role is what a column holds.
type role int

const (
	timeRole role = iota
	sizeRole
	ueRole
	directionRole
	sourceRole
	destinationRole
	addressRole // the UE's own, whichever way the row goes
	numberRole  // Wireshark's number of a packet
	remarkRole  // Wireshark's Protocol and Info
	noRole

	numericRoles = ueRole + 1 // those before it hold numbers
)

// column is what a name says of its column.
type column struct {
	role role
	unit string

	// rank is 0 for netsim's own names. Of two columns for the time or the size, the lower rank is read.
	rank int
}

// otherNames are those of tshark, Wireshark and people's scripts, with _ between their words.
var otherNames = []struct {
	names string
	role  role
	unit  string
}{
	{"frame_time_relative time_relative relative_time", timeRole, "s"},
	{"frame_time_epoch time_epoch epoch_time epoch unix_time unix_timestamp epoch_s", timeRole, "s"},
	{"epoch_ms", timeRole, "ms"},
	{"epoch_us", timeRole, "us"},
	{"epoch_ns", timeRole, "ns"},
	{"ws_col_time ws_col_cls_time", timeRole, "s"},
	{"frame_time_utc", timeRole, ""},
	{"frame_time datetime date_time", timeRole, ""},
	{"frame_len frame_length ws_col_length ws_col_packet_length", sizeRole, ""},
	{"ip_len", sizeRole, ""},
	{"len packet_size packet_length packet_len pkt_size pkt_len", sizeRole, ""},
	{"direction dir dl_ul ul_dl", directionRole, ""},
	{"source src ip_src ipv6_src src_ip source_ip src_addr source_address ws_col_source ws_col_def_src", sourceRole, ""},
	{"destination dst dest ip_dst ipv6_dst dst_ip dest_ip destination_ip dst_addr destination_address ws_col_destination ws_col_def_dst", destinationRole, ""},
	{"address addr ip ip_address ue_address ue_ip", addressRole, ""},
	{"no frame_number ws_col_no ws_col_number", numberRole, ""},
	{"protocol info ws_col_protocol ws_col_info", remarkRole, ""},
}

var otherColumns = func() map[string]column {
	columns := map[string]column{}
	for i, c := range otherNames {
		for name := range strings.FieldsSeq(c.names) {
			columns[name] = column{c.role, c.unit, i + 1}
		}
	}
	return columns
}()

// meaning reads a name such as time_ms, Time (ms), SIZE [bytes] or frame.len.
func meaning(name string) column {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if c, ok := otherColumns[strings.Join(words, "_")]; ok {
		return c
	}
	if len(words) == 0 || len(words) > 2 {
		return column{role: noRole}
	}
	unit := strings.Join(words[1:], "")
	switch words[0] {
	case "time", "timestamp", "arrival":
		return column{role: timeRole, unit: unit}
	case "size", "length":
		return column{role: sizeRole, unit: unit}
	case "bytes":
		if unit == "" {
			return column{role: sizeRole}
		}
	case "ue":
		if slices.Contains([]string{"", "id", "index"}, unit) {
			return column{role: ueRole}
		}
	}
	return column{role: noRole}
}
