package property

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"

	"netsim/configs"
)

// preset is what each case starts from. Its one group is named first in groups.
const preset = "saturated"

var groups = []string{"busy", "b", "c"}

// dice gathers the settings of one scenario.
type dice struct {
	*rand.Rand
	sets   []string
	pinned bool // every group's SINR, which saves working out the radio
}

// draw returns the settings of a case. It throws again until they are valid.
func draw(number int) []string {
	d := &dice{Rand: rand.New(rand.NewPCG(uint64(number), 0))}
	for {
		d.sets, d.pinned = nil, d.oneIn(3)
		d.scenario()
		if _, err := configs.Load(preset, d.sets...); err == nil {
			return d.sets
		}
	}
}

func (d *dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func pick[T any](d *dice, values ...T) T { return values[d.IntN(len(values))] }

// set gives a key one of the values, or if there are none, one of those that it declares.
func (d *dice) set(key string, values ...any) any {
	if len(values) == 0 {
		for _, c := range configs.Choices(key) {
			values = append(values, c.Name)
		}
	}
	v := pick(d, values...)
	d.sets = append(d.sets, fmt.Sprintf("%s=%v", key, v))
	return v
}

// maybe is set one time in n.
func (d *dice) maybe(n int, key string, values ...any) {
	if d.oneIn(n) {
		d.set(key, values...)
	}
}

func (d *dice) scenario() {
	d.set("seed", d.IntN(1000))
	d.set("warmup", "0ms", "0ms", "37ms")
	d.maybe(4, "results.interval", "1ms", "7ms", "1s")
	d.maybe(20, "trace", "[all]")
	network := d.oneIn(40)
	carriers := d.carriers(network)
	if network {
		d.set("layout.sites", 7)
		d.set("duration", "60ms")
		d.group(groups[0], carriers, 1, 2)
	} else {
		d.set("duration", fmt.Sprint(150+d.IntN(1+2000/(4+carriers)), "ms"))
		for _, name := range groups[:1+d.IntN(len(groups))] {
			d.group(name, carriers, 1, 1, 2, 3, 5, 1+24/carriers)
		}
	}
	d.radio()
	d.errors()
	d.control()
	d.harq()
	d.rlc()
}

// carriers also picks the feedback format, which few sets of carriers would allow by chance.
func (d *dice) carriers(network bool) int {
	format := d.set("harq_ack.format", "auto", "auto", "auto", "auto", "channel-selection", "channel-selection", "bundling")
	scells := pick(d, 0, 0, 1, 2, 4, 7, 11, 31, d.IntN(32))
	switch {
	case format == "bundling":
		scells = 0
	case format == "channel-selection" || network:
		scells = pick(d, 0, 1, 1, 1)
	}
	d.set("scells.count", scells)
	d.maybe(2, "pcell.bandwidth_mhz")
	d.maybe(3, "scells.bandwidth_mhz")
	d.maybe(4, "scells.deactivation_timer", "20ms", "40ms", "160ms")
	d.maybe(10, "pcell.sinr_offset_db", -15, 10)
	tdd := []any{"tdd0", "tdd1", "tdd2", "tdd3", "tdd4", "tdd5", "tdd6"}
	mixed := false
	if format == "bundling" || !d.oneIn(3) {
		d.set("pcell.frame", tdd...)
		d.maybe(2, "pcell.special_subframe")
		if mixed = d.oneIn(2); mixed {
			d.set("scells.frame", tdd...)
		}
	} else {
		d.maybe(4, "pucch.sr_period", "1ms", "2ms", "5ms")
		d.maybe(4, "csi.period", "1ms", "2ms", "5ms")
	}
	if scells > 0 && d.oneIn(3) {
		scell := fmt.Sprint("scells.overrides.", 1+d.IntN(scells))
		d.maybe(2, scell+".bandwidth_mhz")
		d.maybe(2, scell+".frequency_mhz", 700, 3500)
		d.maybe(2, scell+".sinr_offset_db", -15, 10)
		if mixed {
			d.set(scell+".frame", tdd...)
		}
	}
	return 1 + scells
}

func (d *dice) group(name string, carriers int, counts ...any) {
	g := "ues." + name
	d.set(g+".count", counts...)
	d.set(g + ".layers")
	if d.oneIn(3) {
		carriers = d.set(g+".carriers", 1+d.IntN(carriers)).(int)
	}
	d.maybe(4, g+".activated", 1+d.IntN(carriers))
	if d.pinned || d.oneIn(3) {
		d.set(g+".sinr_db", -12, -5, 0, 5, 15, 30, 60)
	}
	if d.oneIn(10) { // UEs that come and go have traffic in one direction only
		i := d.IntN(2)
		d.traffic(g+[]string{".dl", ".ul"}[i], "ftp1")
		d.traffic(g+[]string{".ul", ".dl"}[i], "none")
		return
	}
	models := []string{"none", "full-buffer", "full-buffer", "ftp2", "ftp3", "ftp3", "on-off", "cbr", "voip", "trace"}
	d.traffic(g+".dl", pick(d, models...))
	d.traffic(g+".ul", pick(d, models...))
}

func (d *dice) traffic(key, model string) {
	d.set(key+".model", model)
	sizes := []any{1, 100, "1501", "20kB", "300kB"}
	switch model {
	case "none", "voip":
		return
	case "ftp1":
		d.set(key+".max_ues", 1, 3, 8)
		fallthrough
	case "ftp3":
		d.set(key+".file_size", sizes...)
		d.set(key+".files_per_s", 3, 20, 100)
	case "ftp2":
		d.set(key+".file_size", sizes...)
		d.set(key+".reading_time", "1ms", "30ms")
	case "on-off":
		d.set(key+".on_time", "2ms", "50ms")
		d.set(key+".off_time", "2ms", "50ms")
		d.set(key + ".distribution")
		fallthrough
	case "cbr":
		d.set(key+".rate_mbps", 0.3, 3)
		d.maybe(2, key+".packet_size", 200, 9000)
		d.maybe(2, key+".packet_flows", true)
	case "trace":
		file, _ := filepath.Abs("testdata/arrivals.csv")
		d.set(key+".file", file)
		d.maybe(2, key+".stagger", "50ms")
	}
	d.maybe(4, key+".sdu_size", 1, 40, 9000)
	d.maybe(5, key+".queue_limit", "2kB", "50kB")
}

func (d *dice) radio() {
	d.maybe(2, "scheduler")
	d.maybe(6, "ul_split")
	d.set("radio.channel")
	d.maybe(2, "radio.channel", "none")
	d.maybe(4, "radio.speed_kmh", 0, 120, 500)
	d.maybe(5, "radio.crs_ports")
	d.maybe(6, "layout.antenna")
	d.maybe(8, "layout.site_distance_m", 100, 1732)
	d.maybe(5, "layout.neighbour_load", 0, 0.3)
	d.maybe(5, "layout.neighbours")
	d.maybe(10, "radio.ue_power_dbm", 5, 40)
	d.maybe(10, "radio.enb_power_dbm", 20, 70)
	d.maybe(10, "radio.pusch_p0_dbm", -120, -80)
	d.maybe(10, "radio.pucch_p0_dbm", -127, -96)
	d.maybe(8, "radio.bler_target", 0.001, 0.5)
}

// errors has most rates auto, or most 0, or all of them fixed.
func (d *dice) errors() {
	rates := []any{0.01, 0.1, 0.1, 0.3, 0.6, 1}
	usual, oneIn := pick[any](d, "auto", 0), pick(d, 1, 2, 4, 4, 10)
	set := func(key string, values ...any) {
		if !d.oneIn(oneIn) {
			values = []any{usual}
		}
		d.set("errors."+key, values...)
	}
	for _, key := range []string{"dci_miss", "pdsch", "pusch", "pucch", "phich_nack_to_ack", "phich_ack_to_nack"} {
		set(key, rates...)
	}
	if set("false_grant", 0, 0.0001, 0.001, 0.01); d.oneIn(100) {
		d.set("errors.false_grant", 0.3, 1)
		d.set("pdcch.candidates", 4)
	}
	d.maybe(6, "errors.dci_miss_correlation", 0.5, 1)
}

func (d *dice) control() {
	d.maybe(3, "pdcch.symbols", 1, 2)
	d.maybe(8, "pdcch.candidates", 1, 6, 16, 128)
	d.maybe(6, "pdcch.blind_decode_reduction", 0.5, 0.75, 0.99)
	d.maybe(8, "pdcch.blocking", false)
	d.maybe(5, "pdcch.adapt_to_dtx", false)
	d.maybe(3, "pucch.large_format")
	d.maybe(2, "pucch.format3_resources", 1, 2, 5)
	d.maybe(2, "pucch.large_resources", 1, 2, 8)
	d.maybe(4, "pucch.format4_prbs")
	d.maybe(3, "pucch.channel_selection_resources", 4, 5, 9)
	d.maybe(5, "pucch.sr_period", "20ms", "80ms")
	d.maybe(3, "csi.period", "off", "10ms", "40ms")
	d.maybe(8, "csi.prbs", 1, 4)
	d.maybe(3, "csi.aperiodic", false)
	d.maybe(5, "csi.aperiodic_period", "1ms", "100ms")
}

func (d *dice) harq() {
	d.maybe(3, "dl_harq.max_transmissions", 1, 2, 8, 28)
	d.maybe(4, "dl_harq.repeat_rv_on_dtx", false)
	d.set("harq_ack.codebook")
	d.maybe(4, "harq_ack.codebook", "fixed", "rel13")
	d.maybe(3, "harq_ack.limit_by_coverage", false)
	for _, key := range []string{"spatial_bundling", "drop_lone_nack", "drop_implausible_dai"} {
		d.maybe(4, "harq_ack."+key, true)
	}
	for _, key := range []string{"harq_ack.unequal_windows", "harq_ack.dtx_simo", "harq_ack.dtx_mimo",
		"ul_harq.mode", "ul_harq.phich_with_grant", "ul_harq.phich_detection", "ul_harq.phich_mapping"} {
		d.set(key)
	}
	d.maybe(3, "ul_harq.keep_buffer_on_ack", false)
	d.maybe(3, "ul_harq.local_nack", false)
	d.maybe(3, "ul_harq.cancel_interference", true)
	d.maybe(5, "ul_harq.phich_power_db", -30, -6, 6, 15)
	d.maybe(3, "ul_harq.max_transmissions", 1, 2, 8, 28)
}

func (d *dice) rlc() {
	d.maybe(4, "rlc.mode", "um")
	d.maybe(4, "rlc.sn_bits", 10)
	d.maybe(8, "rlc.count_headers", false)
	d.maybe(3, "rlc.t_reordering", "0ms", "10ms", "100ms")
	d.maybe(3, "rlc.t_status_prohibit", "0ms", "10ms")
	d.maybe(3, "rlc.t_poll_retransmit", "5ms", "60ms")
	d.maybe(5, "rlc.poll_pdu", 1, 4, 32768)
	d.maybe(5, "rlc.poll_bytes", "1kB", "1GB")
	d.maybe(4, "rlc.max_retransmissions", 1, 2, 32)
}
