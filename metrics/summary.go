package metrics

// Summary is the one row of summary.arrow. Counts are totals over all cells and the measured time.
// A figure that is undefined is NaN here, and null in files.
type Summary struct {
	Name      string  `col:"name" doc:"The scenario's name."`
	Seed      int64   `col:"seed" doc:"The run's seed."`
	DurationS float64 `col:"duration_s" doc:"Measured time."`
	Cells     int64   `col:"cells" doc:"Cells simulated."`
	Carriers  int64   `col:"carriers" doc:"Carriers of each cell."`
	UEs       int64   `col:"ues" doc:"UEs in all cells, those that came and went included."`

	DL Direction `prefix:"dl_" about:"Downlink"`
	UL Direction `prefix:"ul_" about:"Uplink"`

	DLBlocksAcknowledged int64 `col:"dl_blocks_acknowledged" doc:"Blocks for which the eNB read ACK, rightly or not."`
	DLBlocksGivenUp      int64 `col:"dl_blocks_given_up" doc:"Blocks that the eNB abandoned."`
	DLBlocksInFlight     int64 `col:"dl_blocks_in_flight" doc:"Blocks still in the eNB's HARQ processes at the end."`
	DLHARQStalls         int64 `col:"dl_harq_stalls" doc:"Times that a UE had data for a carrier and no free HARQ process there."`
	DLMissesRecognised   int64 `col:"dl_dcis_missed_recognised" doc:"Missed assignments that the eNB read as DTX."`
	SCellActivations     int64 `col:"scell_activations" doc:"Activation elements sent."`

	HARQACKExpected       int64   `col:"harq_ack_expected" doc:"Occasions on which the eNB awaited feedback from a UE."`
	HARQACKSpurious       int64   `col:"harq_ack_spurious" doc:"Feedback sent when the eNB awaited none from that UE."`
	HARQACKDropped        int64   `col:"harq_ack_dropped" doc:"Feedback withheld by a drop_ rule."`
	RealLostToLoneNACK    int64   `col:"harq_ack_lost_to_drop_lone_nack" doc:"Feedback that the eNB awaited and drop_lone_nack withheld."`
	RealLostToImplausible int64   `col:"harq_ack_lost_to_drop_implausible_dai" doc:"Feedback that the eNB awaited and drop_implausible_dai withheld."`
	HARQACKHeldBack       int64   `col:"harq_ack_held_back" doc:"Subframes in which a UE got no further assignment because no PUCCH resource was free or large enough."`
	HARQACKCapped         int64   `col:"harq_ack_capped" doc:"Subframes in which a UE got no further assignment because its uplink could not report more."`
	HARQACKBitsMean       float64 `col:"harq_ack_bits_mean" doc:"Mean HARQ-ACK bits of the feedback that was sent, on the PUCCH or the PUSCH."`
	ACKs                  int64   `col:"acks" doc:"Codewords for which the UE heard the DCI and had an ACK to give."`
	ACKsLost              int64   `col:"acks_lost" doc:"Codewords for which the UE had an ACK to give, and the eNB did not read one."`
	FalseACKs             int64   `col:"false_acks" doc:"Codewords that the eNB read as ACK although the UE did not have them."`
	CodebookSizeErrors    int64   `col:"codebook_size_errors" doc:"Feedback awaited and sent, both on the PUCCH or both on the PUSCH, but with another size."`
	CodebookMappingErrors int64   `col:"codebook_mapping_errors" doc:"Feedback of the right size with a DCI's bits at the wrong position of the codebook."`

	PUCCHCollisions      int64   `col:"pucch_collisions" doc:"PUCCH transmissions that the eNB awaited and another UE of the cell overlapped."`
	PUCCHPRBs            int64   `col:"pucch_prbs" doc:"PRBs that the PUCCH takes from the PUSCH."`
	PUCCHPayloadBitsMean float64 `col:"pucch_payload_bits_mean" doc:"Mean payload, with SR and CSI, of the PUCCH transmissions that carried HARQ-ACK."`
	PUCCHFormat1         int64   `col:"pucch_format1" doc:"Transmissions of an SR alone."`
	PUCCHFormat1AB       int64   `col:"pucch_format1ab" doc:"Transmissions of format 1a or 1b."`
	PUCCHSelection       int64   `col:"pucch_channel_selection" doc:"Transmissions of format 1b with channel selection."`
	PUCCHFormat2         int64   `col:"pucch_format2" doc:"Transmissions of CSI alone."`
	PUCCHFormat2AB       int64   `col:"pucch_format2ab" doc:"Transmissions of format 2a or 2b."`
	PUCCHFormat3         int64   `col:"pucch_format3" doc:"Transmissions of format 3."`
	PUCCHFormat4         int64   `col:"pucch_format4" doc:"Transmissions of format 4."`
	PUCCHFormat5         int64   `col:"pucch_format5" doc:"Transmissions of format 5."`
	HARQACKOnPUSCH       int64   `col:"harq_ack_on_pusch" doc:"Transmissions of HARQ-ACK on the PUSCH."`

	CSIPeriodMS int64 `col:"csi_period_ms" null:"0" doc:"Period of each UE's periodic report."`
	CQIReports  int64 `col:"cqi_reports" doc:"CSI reports that the eNB awaited."`
	CQILost     int64 `col:"cqi_lost" doc:"CSI reports that the eNB awaited and did not get."`
	CQIErrors   int64 `col:"cqi_errors" doc:"CSI reports that the eNB took with a wrong value."`

	CCEsUsed        int64   `col:"pdcch_cces_used" doc:"CCEs used, on all carriers."`
	CCEUtilisation  float64 `col:"pdcch_cce_utilisation" doc:"Share of the CCEs used, on all carriers. Without pdcch.blocking it can exceed 1."`
	PDCCHPowerShare float64 `col:"pdcch_power_share" doc:"Share of the control regions' power that DCIs used, on all carriers. Without pdcch.blocking it can exceed 1."`
	PHICHPowerShare float64 `col:"phich_power_share" doc:"Share of the PCell control region's power that the PHICH used."`

	PCellCCEUtilisation float64 `col:"pcell_cce_utilisation" optional:"true" doc:"Share of the PCell's CCEs used. Without pdcch.blocking it can exceed 1."`

	ULFirstGrantsMissed  int64 `col:"ul_first_grants_missed" doc:"Grants for new data that the UE missed."`
	ULRepeatGrantsMissed int64 `col:"ul_retransmission_grants_missed" doc:"Grants for a retransmission that the UE missed."`
	PHICHRead            int64 `col:"phich_read" doc:"Times that a UE read a PHICH that was sent to it."`
	PHICHNACKToACK       int64 `col:"phich_nack_to_ack" doc:"PHICH NACKs read as ACK, or as silence."`
	PHICHACKToNACK       int64 `col:"phich_ack_to_nack" doc:"PHICH ACKs read as NACK."`
	ULAdaptive           int64 `col:"ul_adaptive_retransmissions" doc:"Uplink retransmissions that followed a grant."`
	ULNonAdaptive        int64 `col:"ul_non_adaptive_retransmissions" doc:"Uplink retransmissions that followed a NACK on the PHICH."`
	ULUnbidden           int64 `col:"ul_unbidden_transmissions" doc:"PUSCH transmissions that were not as the eNB awaited them."`
	ULUnused             int64 `col:"ul_unused_occasions" doc:"Blocks that the eNB awaited and the UE did not send as ordered."`
	ULLocalNACKs         int64 `col:"ul_local_nacks" doc:"Blocks that a UE handed back to its RLC at the transmission limit."`
	PUSCHCollisions      int64 `col:"pusch_collisions" doc:"PUSCH transmissions that the eNB awaited and another UE of the cell overlapped."`
	ULPRBsWasted         int64 `col:"ul_prbs_wasted" doc:"PRBs given to a block that did not come as ordered, or that a collision ruined."`
	ULPRBsFragmented     int64 `col:"ul_prbs_fragmented" doc:"Free PRBs that retransmissions cut off from the widest free run, summed over subframes."`

	findings string // the warnings of the run's own checks, one to a line; a string keeps Summary comparable
	detail   *detail
}

func (s *Summary) directions() [2]*Direction { return [2]*Direction{&s.DL, &s.UL} }

// Direction is what the downlink and the uplink both have.
type Direction struct {
	ThroughputMbps         float64 `col:"throughput_mbps" doc:"Bytes delivered above RLC, once each, per cell."`
	EdgeMbps               float64 `col:"edge_mbps" doc:"5th percentile of UE throughput, among the UEs with had_traffic. Under light traffic it shows what they were offered; use flow_throughput_p5_mbps."`
	SpectralEfficiency     float64 `col:"spectral_efficiency" doc:"Cell throughput over the bandwidth of all its carriers, in bit/s/Hz. In TDD a carrier counts with the direction's share of the time: DwPTS is downlink, and the guard period and UpPTS are neither."`
	EdgeSpectralEfficiency float64 `col:"edge_spectral_efficiency" doc:"5th percentile of UE throughput over the bandwidth of all the cell's carriers, counted as for spectral_efficiency, in bit/s/Hz."`
	PRBUtilisation         float64 `col:"prb_utilisation" doc:"Share of the data PRBs that the eNB assigned."`

	FlowDelayMeanMS        float64 `col:"flow_delay_mean_ms" doc:"Mean time from a flow's arrival to its last byte, over those completed."`
	FlowDelayP95MS         float64 `col:"flow_delay_p95_ms" doc:"95th percentile of the time from a flow's arrival to its last byte, over those completed."`
	FlowThroughputMeanMbps float64 `col:"flow_throughput_mean_mbps" doc:"Mean user-perceived throughput (UPT): a flow's size over its delay. An unfinished flow counts with its rate so far, and one that lost bytes as 0."`
	FlowThroughputP5Mbps   float64 `col:"flow_throughput_p5_mbps" doc:"5th percentile of user-perceived throughput (UPT), over the flows."`
	HARQDelayMeanMS        float64 `col:"harq_delay_mean_ms" doc:"Mean time from the start of a block's first transmission to the end of the one that was decoded."`
	VoIPOutage             float64 `col:"voip_outage" doc:"Share of the VoIP UEs of whose packets more than 2% were lost or took over 50 ms."`

	Bytes  Bytes
	Counts Counts

	FlowDelayP50MS        float64 `col:"flow_delay_p50_ms" optional:"true" doc:"Median time from a flow's arrival to its last byte, over those completed."`
	FlowDelayP99MS        float64 `col:"flow_delay_p99_ms" optional:"true" doc:"99th percentile of the time from a flow's arrival to its last byte, over those completed."`
	FlowThroughputP50Mbps float64 `col:"flow_throughput_p50_mbps" optional:"true" doc:"Median user-perceived throughput (UPT), over the flows."`
	FlowThroughputP95Mbps float64 `col:"flow_throughput_p95_mbps" optional:"true" doc:"95th percentile of user-perceived throughput (UPT), over the flows."`
	BLER                  float64 `col:"bler" optional:"true" doc:"Block error rate: the share of the transport blocks that were not decoded at their first transmission, for any cause."`
}

// Bytes are counted over the whole run, warm-up included. Offered is the sum of the others.
type Bytes struct {
	Offered   int64 `col:"bytes_offered" doc:"Bytes that arrived, over the whole run. A full buffer offers what RLC takes."`
	Delivered int64 `col:"bytes_delivered" doc:"Bytes delivered, over the whole run."`
	Dropped   int64 `col:"bytes_dropped" doc:"Bytes that a full queue refused or RLC UM lost, over the whole run."`
	Pending   int64 `col:"bytes_pending" doc:"Bytes in the queue or in RLC at the end."`
}

// Counts are kept for each UE and direction.
type Counts struct {
	FlowsCompleted  int64 `col:"flows_completed" doc:"Flows whose last byte was delivered, with none lost."`
	FlowsUnfinished int64 `col:"flows_unfinished" doc:"Flows that were still under way at the end, or that lost bytes."`
	FlowsDropped    int64 `col:"flows_dropped" doc:"Flows that ended with bytes lost. They also count as unfinished."`

	DCIsSent    int64 `col:"dcis_sent" doc:"Assignments or grants sent."`
	DCIsMissed  int64 `col:"dcis_missed" doc:"Assignments or grants that the UE did not decode."`
	DCIsBlocked int64 `col:"dcis_blocked" doc:"Assignments or grants not sent because no PDCCH candidate was free."`
	FalseGrants int64 `col:"false_grants" doc:"Blind decodes that passed the CRC by chance."`

	TransportBlocks         int64 `col:"transport_blocks" doc:"First transmissions of transport blocks."`
	HARQRetransmissions     int64 `col:"harq_retransmissions" doc:"HARQ retransmissions of transport blocks."`
	NeedlessRetransmissions int64 `col:"needless_retransmissions" doc:"Repeats of a block that the receiver already had."`
	BlocksLost              int64 `col:"blocks_lost" doc:"Blocks that left HARQ without having been decoded."`
	RLCRetransmissions      int64 `col:"rlc_retransmissions" doc:"Times that an RLC PDU, or part of one, was queued again."`
	RLCFailures             int64 `col:"rlc_failures" doc:"Times that a PDU reached the retransmission limit and the bearer was reset."`
	RLCWindowStalls         int64 `col:"rlc_window_stalls" doc:"Subframes (downlink) or blocks (uplink) at which a full RLC window held data up."`

	FirstTransmissionsFailed int64 `col:"first_transmissions_failed" optional:"true" doc:"Transport blocks that were not decoded at their first transmission, those whose assignment the UE missed included."`
}
