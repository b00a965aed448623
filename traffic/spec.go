// Package traffic has the sources of user data, and the queue that stands between a source
// and its RLC bearer.
package traffic

import (
	"time"

	"netsim/internal/input/arrivals"
)

// Spec describes the traffic of one UE in one direction.
type Spec struct {
	Model string `key:"model" default:"none" registry:"traffic" doc:"The traffic model."`

	FileSize    int64         `key:"file_size" default:"500kB" min:"1" max:"1000GB" unit:"bytes" doc:"Size of each file under ftp1, ftp2 and ftp3."`
	FilesPerS   float64       `key:"files_per_s" default:"0.1" min:"0" max:"100000" unit:"1/s" doc:"Mean rate at which files arrive under ftp1 and ftp3. A cell gets count times as many."`
	MaxUEs      int           `key:"max_ues" default:"50" min:"1" max:"20000" doc:"Most UEs of the group that a cell holds at once under ftp1. A file that finds so many is dropped."`
	ReadingTime time.Duration `key:"reading_time" default:"5s" min:"1ms" max:"1000h" doc:"Mean pause from the end of one file to the next under ftp2."`

	RateMbps     float64       `key:"rate_mbps" default:"1" min:"0" max:"10000" unit:"Mbit/s" doc:"Rate of cbr, and of on-off while it is on."`
	PacketSize   int64         `key:"packet_size" default:"1500" min:"1" max:"9000" unit:"bytes" doc:"Size of a packet of cbr or on-off, which is one RLC SDU."`
	PacketFlows  bool          `key:"packet_flows" default:"false" doc:"Make each packet of cbr or on-off a flow, so that its delay is reported. Otherwise cbr has no flows, and on-off one for each on period."`
	OnTime       time.Duration `key:"on_time" default:"1s" min:"1ms" max:"1000h" doc:"Mean length of an on period."`
	OffTime      time.Duration `key:"off_time" default:"1s" min:"1ms" max:"1000h" doc:"Mean length of an off period."`
	Distribution string        `key:"distribution" default:"exponential" enum:"exponential,pareto" doc:"Law of the on and off periods."`
	ParetoShape  float64       `key:"pareto_shape" default:"1.5" min:"1.01" max:"100" doc:"Shape of the Pareto law. Up to 2 its variance is infinite."`

	File       string        `key:"file" default:"" doc:"The table or packet capture that trace replays, relative to the file that names it."`
	FileSHA256 string        `key:"file_sha256" default:"auto" doc:"SHA-256 that the file must have. Loading replaces auto by the file's."`
	UEAddress  string        `key:"ue_address" default:"" written:"if-set" doc:"The UE's IP addresses or prefixes in a capture or a table, between commas. The downlink replays what goes to them, and the uplink what comes from them."`
	Stagger    time.Duration `key:"stagger" default:"0ms" min:"0ms" max:"1000h" doc:"Each UE replays its trace later by a random time up to this."`

	SDUSize    int64 `key:"sdu_size" default:"1500" min:"1" max:"9000" unit:"bytes" doc:"Size of an RLC SDU. Files are cut into SDUs of this size, the last one shorter."`
	QueueLimit int64 `key:"queue_limit" default:"1GB" min:"1" max:"1000GB" unit:"bytes" doc:"Most bytes that may wait to be sent. SDUs beyond it are dropped."`

	// Arrivals is for netsim's own use: the rows of File that this source replays, once the scenario is loaded or validated.
	Arrivals *arrivals.File
}
