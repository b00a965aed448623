package metrics

type ueRow struct {
	Cell           int32   `col:"cell" doc:"The serving cell."`
	UE             int32   `col:"ue" doc:"The UE's number in the run."`
	Group          string  `col:"group" label:"true" doc:"Its group in the scenario."`
	X              float64 `col:"x_m" doc:"Position, from the central site; the first sector faces along x. Null if the SINR is pinned."`
	Y              float64 `col:"y_m" doc:"Position across that."`
	CouplingGainDB float64 `col:"coupling_gain_db" doc:"Path gain, shadowing and antenna gain to its cell, on the PCell."`
	GeometryDB     float64 `col:"geometry_db" doc:"Mean downlink SINR at one antenna, on the PCell."`

	DL ueDirection `prefix:"dl_" about:"Downlink"`
	UL ueDirection `prefix:"ul_" about:"Uplink"`

	Carriers        int32 `col:"configured_carriers" null:"0" doc:"Carriers that it was configured with. Under the fixed codebook, a UE with a weak uplink has fewer than its group asks for."`
	SpatialBundling bool  `col:"spatial_bundling" doc:"It was configured with spatial bundling, by the scenario or for a weak uplink."`
}

type ueDirection struct {
	ThroughputMbps float64 `col:"throughput_mbps" doc:"Bytes delivered above RLC over the measured time, or under ftp1 over the UE's stay."`
	HadTraffic     bool    `col:"had_traffic" doc:"Whether any of its bytes waited in the measured time. The edge figures count these UEs."`
	LateShare      float64 `col:"voip_late_share" doc:"Share of its VoIP packets that were lost or took over 50 ms."`
	Bytes          Bytes
	Counts         Counts
}

type carrierRow struct {
	Cell         int32   `col:"cell" doc:"The cell."`
	Carrier      int32   `col:"carrier" doc:"0 is the PCell."`
	BandwidthMHz float64 `col:"bandwidth_mhz" doc:"Bandwidth."`
	FrequencyMHz float64 `col:"frequency_mhz" doc:"Centre frequency."`
	Frame        string  `col:"frame" label:"true" doc:"FDD, or the TDD configuration."`

	ThroughputMbps   float64 `col:"dl_throughput_mbps" doc:"Downlink bytes decoded on this carrier, with RLC and MAC headers and without padding."`
	PRBUtilisation   float64 `col:"dl_prb_utilisation" doc:"Share of its downlink PRBs assigned."`
	ULPRBUtilisation float64 `col:"ul_prb_utilisation" doc:"Share of its PUSCH PRBs assigned; null on an SCell."`
	CCEUtilisation   float64 `col:"pdcch_cce_utilisation" doc:"Share of its CCEs used."`

	DCIsSent        int64 `col:"dl_dcis_sent" doc:"Assignments sent."`
	DCIsMissed      int64 `col:"dl_dcis_missed" doc:"Those that the UE did not decode."`
	DCIsBlocked     int64 `col:"dl_dcis_blocked" doc:"Those not sent because no PDCCH candidate was free."`
	FalseGrants     int64 `col:"dl_false_grants" doc:"Blind decodes that passed the CRC by chance."`
	TransportBlocks int64 `col:"dl_transport_blocks" doc:"First transmissions."`
	Retransmissions int64 `col:"dl_harq_retransmissions" doc:"Repeats."`
}

type flowRow struct {
	Cell           int32      `col:"cell" doc:"The cell."`
	UE             int32      `col:"ue" doc:"The UE."`
	Group          string     `col:"group" label:"true" doc:"Its group."`
	Direction      direction  `col:"direction" doc:"dl or ul."`
	Status         flowStatus `col:"status" doc:"Completed, still under way at the end, or ended with bytes dropped."`
	ArrivalS       float64    `col:"arrival_s" doc:"Arrival, from the start of the warm-up. Flows that ended during the warm-up are left out."`
	SizeBytes      int64      `col:"size_bytes" doc:"Size."`
	DeliveredBytes int64      `col:"delivered_bytes" doc:"Bytes delivered."`
	DroppedBytes   int64      `col:"dropped_bytes" doc:"Bytes dropped."`
	DelayMS        float64    `col:"delay_ms" doc:"From arrival to the end of the subframe that brought the last byte; null unless completed."`
	ThroughputMbps float64    `col:"throughput_mbps" doc:"Size over delay. If unfinished, the rate so far; if dropped, 0."`
}

type causeRow struct {
	Direction direction `col:"direction" doc:"dl or ul."`
	Layer     layer     `col:"layer" doc:"What is counted: HARQ retransmissions, RLC retransmissions, dropped bytes (over the whole run), or unused PUSCH occasions."`
	Cause     cause     `col:"cause" doc:"The root cause."`
	Count     int64     `col:"count" doc:"How many. Each layer sums to its total in the summary."`
	PRBs      int64     `col:"prbs" null:"-1" doc:"PRBs that those retransmissions or occasions took; two codewords share theirs."`
}

type intervalRow struct {
	Cell            int32             `col:"cell" doc:"The cell."`
	StartS          float64           `col:"start_s" doc:"Start of the interval, from the start of the warm-up."`
	EndS            float64           `col:"end_s" doc:"Its end."`
	DL              intervalDirection `prefix:"dl_" about:"Downlink"`
	UL              intervalDirection `prefix:"ul_" about:"Uplink"`
	PUCCHCollisions int64             `col:"pucch_collisions" doc:"As in the summary."`
	PUSCHCollisions int64             `col:"pusch_collisions" doc:"As in the summary."`
}

type intervalDirection struct {
	ThroughputMbps  float64 `col:"throughput_mbps" doc:"Bytes delivered above RLC."`
	PRBUtilisation  float64 `col:"prb_utilisation" doc:"Share of the data PRBs assigned."`
	BacklogBytes    int64   `col:"backlog_bytes" doc:"Bytes offered and neither delivered nor dropped, at the interval's end."`
	Retransmissions int64   `col:"harq_retransmissions" doc:"Repeats."`
}

type direction uint8

const (
	dl direction = iota
	ul
)

func (direction) Labels() []string { return []string{"dl", "ul"} }

type flowStatus uint8

const (
	completed flowStatus = iota
	unfinished
	dropped
)

func (flowStatus) Labels() []string { return []string{"completed", "unfinished", "dropped"} }
