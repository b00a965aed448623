package keys

// Scenes are settings on top of a small cell with a fixed SINR; see base.
const (
	placed     = "ues.busy.sinr_db=auto radio.channel=none "
	fading     = "ues.busy.sinr_db=auto "
	lossy      = "errors.dci_miss=0.1 errors.pdsch=0.3 errors.pusch=0.3 "
	weak       = "ues.busy.sinr_db=-4 ues.busy.count=10 "
	tdd        = "pcell.frame=tdd1 "
	twoCells   = "scells.count=1 "
	manyCells  = "scells.count=15 ues.busy.layers=2 ues.busy.sinr_db=25 ues.busy.ul.model=none "
	selection  = "harq_ack.format=channel-selection scells.count=1 ues.busy.ul.model=none "
	besideCSI  = "ues.busy.ul.model=none csi.period=2ms csi.aperiodic=false ues.busy.sinr_db=-3 errors.dci_miss=0.2 "
	falseDCIs  = "scells.count=3 errors.false_grant=0.005 ues.busy.dl.model=voip ues.busy.ul.model=none "
	badPHICH   = "errors.pusch=0.4 errors.dci_miss=0.2 errors.phich_nack_to_ack=0.2 errors.phich_ack_to_nack=0.2 "
	rlcLoss    = "errors.pdsch=0.2 errors.pusch=0.2 dl_harq.max_transmissions=1 ul_harq.max_transmissions=1 duration=300ms "
	sporadic   = "ues.busy.dl.model=voip ues.busy.ul.model=voip "
	files      = "ues.busy.DIR.model=ftp3 ues.busy.DIR.file_size=20kB ues.busy.DIR.files_per_s=50 "
	bursts     = "ues.busy.DIR.model=on-off ues.busy.DIR.on_time=20ms ues.busy.DIR.off_time=20ms "
	replay     = "ues.busy.DIR.model=trace ues.busy.DIR.file=testdata/a.csv "
	oneWay     = "ues.busy.dl.model=none ues.busy.ul.model=none "
	everyModel = oneWay + "ues.busy.DIR.file=testdata/a.csv ues.busy.DIR.files_per_s=30 ues.busy.DIR.reading_time=20ms " +
		"ues.busy.DIR.file_size=5kB ues.busy.DIR.on_time=20ms ues.busy.DIR.off_time=20ms "
)

// change is a scene in which a key matters. The scene, each value, and each choice that the key
// declares must all give different results.
type change struct {
	scene, values string
	alike         string // choices that are left out, because they are meant to equal another
}

// changes has DIR for both dl and ul.
var changes = map[string]change{
	"duration": {values: "110ms"},
	"warmup":   {values: "10ms"},
	"seed":     {scene: lossy, values: "2"},

	"layout.sites":           {scene: placed + "ues.busy.count=1 duration=40ms"},
	"layout.site_distance_m": {scene: placed, values: "1732"},
	"layout.antenna":         {scene: placed},
	"layout.downtilt_deg":    {scene: placed, values: "6"},
	"layout.neighbour_load":  {scene: placed, values: "0.5"},
	"layout.neighbours":      {scene: placed},

	"radio.channel":           {scene: fading},
	"radio.speed_kmh":         {scene: fading, values: "60"},
	"radio.crs_ports":         {scene: fading},
	"radio.enb_power_dbm":     {scene: placed, values: "10"},
	"radio.ue_power_dbm":      {scene: placed, values: "10"},
	"radio.pusch_p0_dbm":      {scene: placed, values: "-100"},
	"radio.pusch_alpha":       {scene: placed, values: "0.9"},
	"radio.pucch_p0_dbm":      {scene: placed + "ues.busy.ul.model=none", values: "-127"},
	"radio.bler_target":       {values: "0.4"},
	"radio.data_margin_db":    {values: "3"},
	"radio.control_margin_db": {scene: weak, values: "6"},

	"pcell.bandwidth_mhz": {},
	"pcell.frame":         {},
	// Configurations 6 to 8 have the DwPTS of 1 to 3, and the UpPTS carries no data.
	"pcell.special_subframe": {scene: tdd, alike: "1 3 2"},
	"pcell.frequency_mhz":    {scene: placed, values: "6000"},
	"pcell.sinr_offset_db":   {values: "-5"},

	"scells.count":                      {values: "1 2"},
	"scells.bandwidth_mhz":              {scene: twoCells},
	"scells.frame":                      {scene: twoCells + tdd, alike: "fdd"},
	"scells.deactivation_timer":         {scene: twoCells + sporadic + "errors.false_grant=0.005", values: "20ms"},
	"scells.overrides.1.bandwidth_mhz":  {scene: twoCells},
	"scells.overrides.1.frame":          {scene: twoCells + tdd, alike: "fdd"},
	"scells.overrides.1.frequency_mhz":  {scene: twoCells + placed + "radio.enb_power_dbm=20", values: "6000"},
	"scells.overrides.1.sinr_offset_db": {scene: twoCells, values: "-5"},

	"scheduler": {scene: placed},
	"ul_split":  {},

	"ues.busy.count":     {values: "1"},
	"ues.busy.carriers":  {scene: twoCells, values: "1"},
	"ues.busy.activated": {scene: twoCells, values: "1"},
	"ues.busy.layers":    {scene: "ues.busy.sinr_db=25"},
	"ues.busy.sinr_db":   {values: "5 auto"},

	"ues.busy.DIR.model":        {scene: everyModel},
	"ues.busy.DIR.file_size":    {scene: files, values: "1kB"},
	"ues.busy.DIR.files_per_s":  {scene: files, values: "20"},
	"ues.busy.DIR.max_ues":      {scene: oneWay + files + "ues.busy.DIR.model=ftp1", values: "1"},
	"ues.busy.DIR.reading_time": {scene: "ues.busy.DIR.model=ftp2 ues.busy.DIR.file_size=1kB", values: "10ms"},
	"ues.busy.DIR.rate_mbps":    {scene: bursts, values: "2"},
	"ues.busy.DIR.packet_size":  {scene: bursts, values: "100"},
	"ues.busy.DIR.packet_flows": {scene: bursts},
	"ues.busy.DIR.on_time":      {scene: bursts, values: "50ms"},
	"ues.busy.DIR.off_time":     {scene: bursts, values: "50ms"},
	"ues.busy.DIR.distribution": {scene: bursts},
	"ues.busy.DIR.pareto_shape": {scene: bursts + "ues.busy.DIR.distribution=pareto", values: "3"},
	"ues.busy.DIR.file":         {scene: replay, values: "testdata/b.csv"},
	"ues.busy.DIR.ue_address":   {scene: replay + "ues.busy.DIR.file=testdata/hosts.csv", values: "10.0.0.1 10.0.0.2"},
	"ues.busy.DIR.stagger":      {scene: replay, values: "80ms"},
	"ues.busy.DIR.sdu_size":     {values: "100"},
	"ues.busy.DIR.queue_limit":  {scene: files, values: "5kB"},

	"errors.dci_miss":             {values: "0.2"},
	"errors.dci_miss_correlation": {scene: twoCells + lossy, values: "1"},
	"errors.false_grant":          {values: "0.01"},
	"errors.pdsch":                {values: "0.1 0.3"},
	"errors.pusch":                {values: "0.1 0.3"},
	"errors.pucch":                {values: "0.3"},
	"errors.phich_nack_to_ack":    {scene: lossy, values: "0.5"},
	"errors.phich_ack_to_nack":    {values: "0.3"},

	"pdcch.symbols":                {values: "1 2"},
	"pdcch.ul_decode_share":        {scene: falseDCIs, values: "1"},
	"pdcch.candidates":             {scene: falseDCIs, values: "16"},
	"pdcch.blind_decode_reduction": {scene: falseDCIs, values: "0.5"},
	"pdcch.blocking":               {scene: weak + "pdcch.symbols=1"},
	"pdcch.adapt_to_dtx":           {scene: weak + "ues.busy.sinr_db=-8"},

	"pucch.large_format":                {scene: manyCells},
	"pucch.format3_resources":           {scene: twoCells + sporadic + "ues.busy.dl.model=full-buffer", values: "1"},
	"pucch.large_resources":             {scene: manyCells + "harq_ack.codebook=fixed", values: "1"},
	"pucch.format4_prbs":                {scene: manyCells + "ues.busy.ul.model=full-buffer"},
	"pucch.channel_selection_resources": {scene: selection + "ues.busy.ul.model=full-buffer", values: "200"},
	"pucch.sr_period":                   {scene: sporadic, values: "20ms"},

	"csi.period":           {values: "20ms off"},
	"csi.prbs":             {scene: "ues.busy.count=70", values: "1"},
	"csi.aperiodic":        {},
	"csi.aperiodic_period": {values: "5ms"},

	"dl_harq.max_transmissions": {scene: lossy, values: "1 2"},
	"dl_harq.repeat_rv_on_dtx":  {scene: "errors.dci_miss=0.3 ues.busy.sinr_db=25 ues.busy.ul.model=none"},

	"harq_ack.format":               {scene: tdd + lossy},
	"harq_ack.limit_by_coverage":    {scene: manyCells + "ues.busy.sinr_db=-4 ues.busy.count=1"},
	"harq_ack.codebook":             {scene: manyCells + "errors.dci_miss=0.3"},
	"harq_ack.spatial_bundling":     {scene: manyCells},
	"harq_ack.drop_lone_nack":       {scene: falseDCIs},
	"harq_ack.drop_implausible_dai": {scene: falseDCIs},
	"harq_ack.unequal_windows":      {scene: selection + lossy + "pcell.frame=tdd0 scells.frame=tdd2"},
	"harq_ack.dtx_simo":             {scene: besideCSI},
	"harq_ack.dtx_mimo":             {scene: besideCSI + "ues.busy.layers=2"},

	"ul_harq.mode":                {scene: lossy + "ues.busy.count=8 " + sporadic},
	"ul_harq.keep_buffer_on_ack":  {scene: badPHICH},
	"ul_harq.local_nack":          {scene: rlcLoss},
	"ul_harq.phich_with_grant":    {scene: badPHICH + "ul_harq.mode=always-grant"},
	"ul_harq.phich_detection":     {scene: weak + "ul_harq.phich_power_db=-10"},
	"ul_harq.phich_mapping":       {scene: badPHICH + weak},
	"ul_harq.phich_power_db":      {scene: weak, values: "-10"},
	"ul_harq.cancel_interference": {scene: badPHICH + "ul_harq.mode=always-grant ues.busy.count=8 ul_harq.phich_with_grant=nack duration=1s " + sporadic},
	"ul_harq.max_transmissions":   {scene: lossy, values: "1 2"},

	"rlc.mode":                {scene: rlcLoss},
	"rlc.sn_bits":             {scene: manyCells + "ues.busy.count=1"},
	"rlc.count_headers":       {},
	"rlc.t_reordering":        {scene: rlcLoss, values: "10ms"},
	"rlc.t_status_prohibit":   {scene: rlcLoss, values: "100ms"},
	"rlc.t_poll_retransmit":   {scene: rlcLoss + sporadic + "errors.pdsch=0.7", values: "60ms"},
	"rlc.poll_pdu":            {scene: rlcLoss + "rlc.t_reordering=1s", values: "4"},
	"rlc.poll_bytes":          {scene: rlcLoss + "rlc.t_reordering=1s", values: "10kB"},
	"rlc.max_retransmissions": {scene: rlcLoss, values: "1"},
}
