# How far the PHICH's power can drop under each UL HARQ protocol, and what the saved power buys.
base: saturated
set:
  duration: 3s
  pcell: {bandwidth_mhz: 10, sinr_offset_db: -6}   # a weak downlink, so that grants are missed and power is worth having
  ues: {senders: {count: 20, layers: 1}}
replications: 40
variants:
  adaptive: {}
  non-adaptive: {ul_harq.mode: non-adaptive}
  always-grant: {ul_harq.mode: always-grant}
  flush: {ul_harq.keep_buffer_on_ack: false}
  three-state: {ul_harq.phich_detection: three-state}
  cce-mapping: {ul_harq.phich_mapping: cce}
  dtx-beside: {ul_harq.phich_with_grant: dtx}
  nack-beside: {ul_harq.phich_with_grant: nack}
  nack-cancel: {ul_harq.phich_with_grant: nack, ul_harq.cancel_interference: true}
  busy-dl: {ues.senders.dl.model: full-buffer}
  usual-downlink: {pcell.sinr_offset_db: 0}
  # Controls: the PHICH takes its power but is never misread, so only the gain of the saved power is left.
  never-misread: {errors.phich_ack_to_nack: 0, errors.phich_nack_to_ack: 0}
  never-misread-busy-dl: {errors.phich_ack_to_nack: 0, errors.phich_nack_to_ack: 0, ues.senders.dl.model: full-buffer}
sweep:
  ues.senders.ul: [{model: full-buffer}, {model: ftp3, file_size: 4kB, files_per_s: 4}]
  ul_harq.phich_power_db: [3, 0, -3, -6, -9, -12]
baseline: {ul_harq.phich_power_db: 3}
metrics: [ul_throughput_mbps, ul_flow_throughput_mean_mbps, pusch_collisions, ul_rlc_retransmissions, ul_dcis_missed, phich_power_share]
