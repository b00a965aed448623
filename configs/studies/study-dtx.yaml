# Whether signalling DTX beside CQI pays, in a cell with frequent reports and a weak downlink.
base: saturated
set:
  duration: 10s
  pcell: {bandwidth_mhz: 10, sinr_offset_db: -9}
  radio.speed_kmh: 30
  csi.aperiodic: false   # HARQ-ACK would move to the PUSCH with each report
  ues: {users: {count: 6, layers: 1}}
replications: 30
variants:
  simo-none: {}
  simo-a: {harq_ack.dtx_simo: a}
  simo-b: {harq_ack.dtx_simo: b}
  mimo-a: {ues.users.layers: 2}
  mimo-b: {ues.users.layers: 2, harq_ack.dtx_mimo: b}
  # Controls: each use of DTX switched off, and time for a PDCCH loop that gets few samples.
  simo-b-no-loop: {harq_ack.dtx_simo: b, pdcch.adapt_to_dtx: false}
  simo-b-no-rv: {harq_ack.dtx_simo: b, dl_harq.repeat_rv_on_dtx: false}
  simo-none-late: {warmup: 30s}
sweep:
  ues.users.dl: [{model: full-buffer}, {model: ftp3, file_size: 5kB, files_per_s: 2}]
  rlc.mode: [am, um]     # without AM's status reports a UE has no PUSCH
  csi.period: [1ms, 2ms, 10ms]
baseline: simo-none
metrics: [dl_dcis_sent, dl_dcis_missed, dl_dcis_missed_recognised, dl_transport_blocks, dl_blocks_lost, acks, acks_lost,
  cqi_reports, cqi_errors, pdcch_cce_utilisation, pdcch_power_share, dl_edge_mbps, dl_throughput_mbps, dl_flow_throughput_mean_mbps]
