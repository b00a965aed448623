# DTX signalling beside CQI, in a cell with frequent reports and a weak downlink.
# Run it with: netsim sweep examples/dtx.yaml
base: saturated
set:
  duration: 10s
  warmup: 2s
  pcell: {bandwidth_mhz: 10, sinr_offset_db: -9}
  radio.speed_kmh: 30
  ues.busy.count: 6
  ues.busy.ul.model: none
  csi.aperiodic: false
replications: 30
variants:
  simo-none: {}
  simo-a: {harq_ack.dtx_simo: a}
  simo-b: {harq_ack.dtx_simo: b}
  mimo-a: {ues.busy.layers: 2}
  mimo-b: {ues.busy.layers: 2, harq_ack.dtx_mimo: b}
  simo-b-rv-only: {harq_ack.dtx_simo: b, pdcch.adapt_to_dtx: false}
  simo-b-pdcch-only: {harq_ack.dtx_simo: b, dl_harq.repeat_rv_on_dtx: false}
  simo-b-unused: {harq_ack.dtx_simo: b, pdcch.adapt_to_dtx: false, dl_harq.repeat_rv_on_dtx: false}
sweep:
  csi.period: [1ms, 2ms]
baseline: simo-none
metrics: [dl_dcis_sent, dl_dcis_missed, dl_dcis_missed_recognised, dl_transport_blocks, dl_blocks_lost, acks, acks_lost,
  cqi_reports, cqi_errors, pdcch_cce_utilisation, pdcch_power_share, dl_edge_mbps, dl_throughput_mbps]
