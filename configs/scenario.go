// Package configs defines scenarios, and reads and checks them.
//
// Each key is declared once, by the tags of a field below. The loader, the JSON Schema and
// the reference page all come from those tags.
package configs

import (
	"time"

	"netsim/internal/input/keys"
	"netsim/traffic"
)

// Scenario is everything that decides a run's results.
type Scenario struct {
	Name     string        `key:"name" default:"scenario" doc:"A label for the results. netsim run names a scenario after its file, unless it has been given a name."`
	Duration time.Duration `key:"duration" default:"10s" min:"1ms" max:"1000h" doc:"Measured time, after the warm-up."`
	Warmup   time.Duration `key:"warmup" default:"2s" min:"0ms" max:"1000h" doc:"Time simulated before measuring starts."`
	Seed     int64         `key:"seed" default:"1" min:"0" doc:"Seed of all random streams."`

	Layout    Layout  `key:"layout" doc:"Where the cells are."`
	Radio     Radio   `key:"radio" doc:"Fading, powers and receivers."`
	PCell     PCell   `key:"pcell" doc:"The primary carrier, which has the only uplink."`
	SCells    SCells  `key:"scells" doc:"The secondary carriers, numbered from 1."`
	Scheduler string  `key:"scheduler" default:"pf" registry:"schedulers" doc:"How UEs are ranked, in both directions."`
	ULSplit   string  `key:"ul_split" default:"ranked" enum:"ranked,equal" doc:"Uplink PRBs go to UEs as the scheduler ranks them, or in equal parts to all that have data."`
	UEs       []Group `key:"ues" doc:"Groups of like UEs, by name. A file's groups replace the default one."`

	Errors  Errors   `key:"errors" doc:"Error rates: auto takes them from the radio link, and a number fixes the probability."`
	PDCCH   PDCCH    `key:"pdcch" doc:"The downlink control channel."`
	PUCCH   PUCCH    `key:"pucch" doc:"Resources of the uplink control channel."`
	CSI     CSI      `key:"csi" doc:"Channel reports."`
	DLHARQ  DLHARQ   `key:"dl_harq" doc:"Downlink HARQ."`
	HARQACK HARQACK  `key:"harq_ack" doc:"How downlink blocks are acknowledged."`
	ULHARQ  ULHARQ   `key:"ul_harq" doc:"Uplink HARQ."`
	RLC     RLC      `key:"rlc" doc:"RLC, in both directions."`
	Results Results  `key:"results" doc:"What the result tables hold."`
	Trace   []string `key:"trace" default:"[]" enum:"dl,harq_ack,ul,rlc,all" doc:"Event tables to write."`

	readings  []keys.Reading // of the numbers that were written ambiguously
	emptyFile string         // the scenario's file, if it holds nothing

	matchedBesideLoad bool // it was loaded with matched neighbours and a neighbour_load, which is then idle
}

// Auto is a value that a word, such as auto, can stand in for. The field's words tag lists them.
type Auto[T any] struct {
	Word  string // empty when Value holds
	Value T
}

// Or returns the value, or fallback if a word stands in for it.
func (a Auto[T]) Or(fallback T) T {
	if a.Word != "" {
		return fallback
	}
	return a.Value
}

// Layout is the deployment: TR 36.814 case 1 by default.
type Layout struct {
	Sites         int     `key:"sites" default:"1" enum:"1,7,19" doc:"Sites of three cells. With 1, one cell is simulated and 56 others only interfere; with 7 or 19, all are simulated."`
	SiteDistanceM float64 `key:"site_distance_m" default:"500" min:"100" max:"10000" unit:"m" doc:"Distance between sites."`
	Antenna       string  `key:"antenna" default:"3d" enum:"3d,2d" doc:"Sector pattern, with or without a tilted vertical beam."`
	DowntiltDeg   float64 `key:"downtilt_deg" default:"15" min:"0" max:"45" unit:"deg" doc:"Tilt of that beam. The default suits sites 500 m apart."`
	NeighbourLoad float64 `key:"neighbour_load" default:"1" min:"0" max:"1" unit:"share" doc:"Share of their resources on which fixed neighbours transmit. Setting it makes fixed the default of layout.neighbours."`

	// In Go, an empty Neighbours means fixed, and so does a NeighbourLoad that a program has changed from 1.
	Neighbours string `key:"neighbours" default:"matched" enum:"matched,fixed" doc:"The cells around a lone cell: matched ones are as busy as it is, and switch on and off as it does; fixed ones are a constant interference, at neighbour_load."`
}

// Cells is the number of cells that are simulated.
func (l *Layout) Cells() int {
	if l.Sites == 1 {
		return 1
	}
	return 3 * l.Sites
}

// Radio is the link budget and the channel.
type Radio struct {
	Channel         string  `key:"channel" default:"eva" enum:"epa,eva,etu,none" doc:"Delay profile of the fading (36.101 B.2.1), or none for no fading."`
	SpeedKMH        float64 `key:"speed_kmh" default:"3" min:"0" max:"500" unit:"km/h" doc:"Speed that sets the Doppler spread. UEs keep their places."`
	CRSPorts        int     `key:"crs_ports" default:"2" enum:"1,2" doc:"Transmit antennas of the eNB. Two give transmit diversity and allow two layers."`
	ENBPowerDBM     float64 `key:"enb_power_dbm" default:"46" min:"0" max:"70" unit:"dBm" doc:"eNB power per 50 PRBs (10 MHz), on every carrier."`
	UEPowerDBM      float64 `key:"ue_power_dbm" default:"23" min:"-30" max:"40" unit:"dBm" doc:"The UE's power limit."`
	PUSCHP0DBM      float64 `key:"pusch_p0_dbm" default:"-106" min:"-126" max:"24" unit:"dBm" doc:"P0 of PUSCH power control, per PRB."`
	PUSCHAlpha      float64 `key:"pusch_alpha" default:"1" min:"0" max:"1" doc:"Share of the path loss that PUSCH power control makes up for."`
	PUCCHP0DBM      float64 `key:"pucch_p0_dbm" default:"-110" min:"-127" max:"-96" unit:"dBm" doc:"P0 of PUCCH power control."`
	BLERTarget      float64 `key:"bler_target" default:"0.1" min:"0.001" max:"0.5" unit:"probability" doc:"Error rate of first transmissions that the outer loops aim at."`
	DataMarginDB    float64 `key:"data_margin_db" default:"0" min:"0" max:"20" unit:"dB" doc:"Loss of real PDSCH and PUSCH receivers against the link simulation."`
	ControlMarginDB float64 `key:"control_margin_db" default:"1.5" min:"0" max:"20" unit:"dB" doc:"Loss of real PDCCH, PHICH and PUCCH receivers against the link simulation."`
}

// PCell is the primary carrier.
type PCell struct {
	BandwidthMHz    float64 `key:"bandwidth_mhz" default:"20" enum:"1.4,3,5,10,15,20" unit:"MHz" doc:"Bandwidth, in each direction."`
	Frame           string  `key:"frame" default:"fdd" enum:"fdd,tdd0,tdd1,tdd2,tdd3,tdd4,tdd5,tdd6" doc:"FDD, or a TDD UL/DL configuration."`
	SpecialSubframe int     `key:"special_subframe" default:"7" enum:"1,2,3,4,6,7,8" doc:"Special subframe configuration of all TDD carriers (36.211 Table 4.2-1)."`
	FrequencyMHz    float64 `key:"frequency_mhz" default:"2000" min:"400" max:"6000" unit:"MHz" doc:"Centre frequency."`
	SINROffsetDB    float64 `key:"sinr_offset_db" default:"0" min:"-60" max:"60" unit:"dB" doc:"Added to every UE's downlink SINR on this carrier."`
}

// SCells are the secondary carriers.
type SCells struct {
	Count             int                 `key:"count" default:"0" min:"0" max:"31" doc:"Number of SCells."`
	BandwidthMHz      Auto[float64]       `key:"bandwidth_mhz" default:"auto" words:"auto" enum:"1.4,3,5,10,15,20" unit:"MHz" doc:"Bandwidth; auto is the PCell's."`
	Frame             Auto[string]        `key:"frame" default:"auto" words:"auto" enum:"fdd,tdd0,tdd1,tdd2,tdd3,tdd4,tdd5,tdd6" doc:"Frame; auto is the PCell's. FDD and TDD cannot be mixed."`
	DeactivationTimer Auto[time.Duration] `key:"deactivation_timer" default:"off" words:"off" min:"20ms" max:"10s" doc:"An SCell that has had no assignment for this long is deactivated until data arrives."`
	Overrides         map[int]SCell       `key:"overrides" doc:"Changes to single SCells, by number."`
}

// SCell changes one secondary carrier.
type SCell struct {
	BandwidthMHz Auto[float64] `key:"bandwidth_mhz" default:"auto" words:"auto" enum:"1.4,3,5,10,15,20" unit:"MHz" doc:"Bandwidth; auto is that of the other SCells."`
	Frame        Auto[string]  `key:"frame" default:"auto" words:"auto" enum:"fdd,tdd0,tdd1,tdd2,tdd3,tdd4,tdd5,tdd6" doc:"Frame; auto is that of the other SCells."`
	FrequencyMHz Auto[float64] `key:"frequency_mhz" default:"auto" words:"auto" min:"400" max:"6000" unit:"MHz" doc:"Centre frequency; auto is 20 MHz above the PCell's for each step in number."`
	SINROffsetDB float64       `key:"sinr_offset_db" default:"0" min:"-60" max:"60" unit:"dB" doc:"Added to every UE's downlink SINR on this carrier."`
}

// Group is a number of UEs that are configured alike.
type Group struct {
	Name      string        // the group's key under ues
	Count     int           `key:"count" default:"1" min:"0" max:"20000" doc:"UEs per cell."`
	Carriers  Auto[int]     `key:"carriers" default:"all" words:"all" min:"1" max:"32" doc:"Configured carriers: the PCell and the first SCells."`
	Activated Auto[int]     `key:"activated" default:"all" words:"all" min:"1" max:"32" doc:"How many of those are activated."`
	Layers    int           `key:"layers" default:"2" enum:"1,2" doc:"1: one codeword. 2: up to two, with rank adaptation."`
	SINRDB    Auto[float64] `key:"sinr_db" default:"auto" words:"auto" min:"-40" max:"80" unit:"dB" doc:"A number pins both links at that SINR after combining, with no fading."`
	DL        traffic.Spec  `key:"dl" doc:"Downlink traffic of each UE."`
	UL        traffic.Spec  `key:"ul" doc:"Uplink traffic of each UE."`
}

// Errors replaces radio models by fixed probabilities.
type Errors struct {
	DCIMiss            Auto[float64] `key:"dci_miss" default:"auto" words:"auto" min:"0" max:"1" unit:"probability" doc:"A UE misses a DCI, for either direction."`
	DCIMissCorrelation float64       `key:"dci_miss_correlation" default:"0" min:"0" max:"1" unit:"probability" doc:"Share of subframes in which all of a UE's DCIs meet the same luck. The miss rate stays as it is."`
	FalseGrant         Auto[float64] `key:"false_grant" default:"auto" words:"auto" min:"0" max:"1" unit:"probability" doc:"A blind decode passes the CRC by chance; auto is 2^-16."`
	PDSCH              Auto[float64] `key:"pdsch" default:"auto" words:"auto" min:"0" max:"1" unit:"probability" doc:"An attempt to decode a downlink block fails. A number freezes the outer loop."`
	PUSCH              Auto[float64] `key:"pusch" default:"auto" words:"auto" min:"0" max:"1" unit:"probability" doc:"An attempt to decode an uplink block fails. A number freezes the outer loop and makes energy detection perfect."`
	PUCCH              Auto[float64] `key:"pucch" default:"auto" words:"auto" min:"0" max:"1" unit:"probability" doc:"A number erases a UE's whole UCI, on the PUCCH or the PUSCH."`
	PHICHNACKToACK     Auto[float64] `key:"phich_nack_to_ack" default:"auto" words:"auto" min:"0" max:"1" unit:"probability" doc:"A NACK on the PHICH is read as ACK."`
	PHICHACKToNACK     Auto[float64] `key:"phich_ack_to_nack" default:"auto" words:"auto" min:"0" max:"1" unit:"probability" doc:"An ACK on the PHICH is read as NACK."`
}

// PDCCH is the downlink control channel.
type PDCCH struct {
	Symbols              int     `key:"symbols" default:"3" min:"1" max:"3" doc:"Control symbols (the CFI). 1.4 MHz carriers take one more; special subframes have at most two."`
	Candidates           int     `key:"candidates" default:"32" min:"1" max:"128" doc:"Downlink blind decodes per activated carrier and subframe."`
	BlindDecodeReduction float64 `key:"blind_decode_reduction" default:"0" min:"0" max:"0.99" unit:"share" doc:"Share of the blind decodes left out: first the second DCI size, then search-space candidates."`
	ULDecodeShare        float64 `key:"ul_decode_share" default:"0.25" min:"0" max:"1" unit:"share" doc:"Blind decodes that can give a false uplink grant, against those for the PCell's assignments. Format 0's one size and its flag make it 0.25; 1 is an upper bound."`
	Blocking             bool    `key:"blocking" default:"true" doc:"A DCI needs a free candidate in its UE's search space. Without that, power is unlimited, and an assignment takes any one CCE for its PUCCH resource."`
	AdaptToDTX           bool    `key:"adapt_to_dtx" default:"true" doc:"Detected DTX drives a loop per UE that raises the aggregation level of its DCIs, and then their power."`
}

// PUCCH sizes the uplink control channel.
type PUCCH struct {
	LargeFormat      int           `key:"large_format" default:"4" enum:"4,5" doc:"Format for more than 22 bits."`
	Format3Resources int           `key:"format3_resources" default:"20" min:"1" max:"500" doc:"Resources in the format 3 pool; five share a PRB."`
	LargeResources   int           `key:"large_resources" default:"4" min:"1" max:"200" doc:"Resources in the pool of the large format."`
	Format4PRBs      Auto[int]     `key:"format4_prbs" default:"auto" words:"auto" enum:"1,2,3,4,5,6,8" doc:"PRBs of a format 4 resource; auto carries the largest codebook at code rate 0.45."`
	ChSelResources   int           `key:"channel_selection_resources" default:"36" min:"4" max:"1000" doc:"Format 1b resources that SCell ARIs select from under channel selection; 36 share a PRB."`
	SRPeriod         time.Duration `key:"sr_period" default:"10ms" min:"1ms" max:"80ms" doc:"Time between a UE's scheduling request occasions."`
}

// CSI sets the channel reports.
type CSI struct {
	Period          Auto[time.Duration] `key:"period" default:"auto" words:"auto,off" min:"1ms" max:"10s" doc:"Time between a UE's periodic reports, each for one carrier. auto is the shortest multiple of 10 ms that fits csi.prbs."`
	PRBs            int                 `key:"prbs" default:"2" min:"1" max:"50" doc:"PUCCH PRBs that reports may spread over, six to each. Period auto keeps within them."`
	Aperiodic       bool                `key:"aperiodic" default:"true" doc:"Ask UEs with downlink data for subband reports on the PUSCH."`
	AperiodicPeriod time.Duration       `key:"aperiodic_period" default:"20ms" min:"1ms" max:"10s" doc:"Time in which such requests go round all of a UE's activated carriers."`
}

// DLHARQ is downlink HARQ.
type DLHARQ struct {
	MaxTransmissions int  `key:"max_transmissions" default:"4" min:"1" max:"28" doc:"Transmissions of a block before the eNB gives it up."`
	RepeatRVOnDTX    bool `key:"repeat_rv_on_dtx" default:"true" doc:"After detecting DTX, send the same redundancy version again instead of the next."`
}

// HARQACK is the feedback for downlink blocks.
type HARQACK struct {
	Format             string `key:"format" default:"auto" enum:"auto,channel-selection,bundling" doc:"auto is format 1a/1b, then 3, then the large format."`
	LimitByCoverage    bool   `key:"limit_by_coverage" default:"true" doc:"Fit a UE to what its uplink can report: by spatial bundling, by fewer carriers under the fixed codebook, and by fewer assignments in a window."`
	Codebook           string `key:"codebook" default:"rel13" registry:"codebooks" doc:"How the UE finds the size and order of its feedback under format auto."`
	SpatialBundling    bool   `key:"spatial_bundling" default:"false" doc:"One bit for both codewords of an assignment, under format auto."`
	DropLoneNACK       bool   `key:"drop_lone_nack" default:"false" doc:"Withhold feedback that is all NACK for a single SCell assignment. Dynamic codebooks only."`
	DropImplausibleDAI bool   `key:"drop_implausible_dai" default:"false" doc:"Withhold feedback if the DAI implies more missed DCIs than the activated carriers have room for. Dynamic codebooks only."`
	UnequalWindows     string `key:"unequal_windows" default:"max-size" enum:"max-size,one-cell,reorder" doc:"Channel selection when the two cells' windows differ."`
	DTXSIMO            string `key:"dtx_simo" default:"none" enum:"none,a,b" doc:"How a one-layer UE's HARQ-ACK beside CQI tells DTX from NACK: not at all, by a third symbol, or by an extra coded bit."`
	DTXMIMO            string `key:"dtx_mimo" default:"a" enum:"a,b" doc:"How a two-layer UE's HARQ-ACK beside CQI tells DTX from NACK: not at all, or by an extra coded bit."`
}

// ULHARQ is uplink HARQ.
type ULHARQ struct {
	Mode               string  `key:"mode" default:"adaptive" enum:"adaptive,non-adaptive,always-grant" doc:"How repeats are ordered: by a grant when needed and else by NACK, always by NACK, or always by a grant."`
	KeepBufferOnACK    bool    `key:"keep_buffer_on_ack" default:"true" doc:"The UE keeps a block after an ACK, so that a grant can still fetch it."`
	LocalNACK          bool    `key:"local_nack" default:"true" doc:"The UE tells its RLC of a block that was NACKed at the transmission limit."`
	PHICHWithGrant     string  `key:"phich_with_grant" default:"ack" enum:"ack,nack,dtx" doc:"What the PHICH carries beside a retransmission grant."`
	PHICHDetection     string  `key:"phich_detection" default:"two-state" enum:"two-state,three-state" doc:"Whether the UE can also read the PHICH as silent, and then waits as after an ACK."`
	PHICHMapping       string  `key:"phich_mapping" default:"prb" enum:"prb,cce" doc:"The PHICH resource follows the first PRB of the PUSCH, or the first CCE of its grant."`
	PHICHPowerDB       float64 `key:"phich_power_db" default:"0" min:"-30" max:"15" unit:"dB" doc:"Power of one PHICH over the nominal power of a resource element. The PDCCH has the rest."`
	CancelInterference bool    `key:"cancel_interference" default:"false" doc:"The eNB listens on the old and the new PRBs of a moved repeat, and subtracts what it decodes."`
	MaxTransmissions   int     `key:"max_transmissions" default:"4" min:"1" max:"28" doc:"Transmission occasions of a block before the UE gives it up."`
}

// RLC is the radio link control layer (36.322).
type RLC struct {
	Mode            string        `key:"mode" default:"am" enum:"am,um" doc:"Acknowledged or unacknowledged mode."`
	SNBits          int           `key:"sn_bits" default:"16" enum:"10,16" doc:"Bits of a sequence number. The window is half their range."`
	CountHeaders    bool          `key:"count_headers" default:"true" doc:"Headers take room in a block. Without this, the fixed RLC header, its MAC subheader and the BSR are free, as in studies that count no such overhead."`
	TReordering     time.Duration `key:"t_reordering" default:"50ms" min:"0ms" max:"2s" doc:"How long a receiver leaves a gap to HARQ."`
	TStatusProhibit time.Duration `key:"t_status_prohibit" default:"50ms" min:"0ms" max:"2s" doc:"Shortest time between status reports."`
	TPollRetransmit time.Duration `key:"t_poll_retransmit" default:"120ms" min:"5ms" max:"4s" doc:"How long a sender waits for the answer to a poll."`
	PollPDU         int           `key:"poll_pdu" default:"64" min:"1" max:"32768" doc:"New PDUs between polls."`
	PollBytes       int64         `key:"poll_bytes" default:"750kB" min:"1kB" max:"1GB" unit:"bytes" doc:"New bytes between polls."`
	MaxRetx         int           `key:"max_retransmissions" default:"16" min:"1" max:"32" doc:"Retransmissions of one PDU at which the link fails (maxRetxThreshold)."`
}

// Results shapes the result tables.
type Results struct {
	Interval time.Duration `key:"interval" default:"100ms" min:"1ms" max:"1000h" doc:"Length of an interval in timeseries.arrow."`
}
