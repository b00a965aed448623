format: 1
name: kept
duration: 60ms
warmup: 20ms
seed: 2
layout:
  sites: 1
  site_distance_m: 500
  antenna: "3d"
  downtilt_deg: 15
  neighbour_load: 1
radio:
  channel: eva
  speed_kmh: 3
  crs_ports: 2
  enb_power_dbm: 46
  ue_power_dbm: 23
  pusch_p0_dbm: -106
  pusch_alpha: 1
  pucch_p0_dbm: -110
  bler_target: 0.1
  data_margin_db: 0
  control_margin_db: 1.5
pcell:
  bandwidth_mhz: 20
  frame: fdd
  special_subframe: 7
  frequency_mhz: 2000
  sinr_offset_db: 0
scells:
  count: 1
  bandwidth_mhz: auto
  frame: auto
  deactivation_timer: "off"
  overrides:
    1:
      bandwidth_mhz: 10
      frame: auto
      frequency_mhz: auto
      sinr_offset_db: 0
scheduler: pf
ul_split: ranked
ues:
  busy:
    count: 1
    carriers: all
    activated: all
    layers: 2
    sinr_db: 10
    dl:
      model: full-buffer
      file_size: 500kB
      files_per_s: 0.1
      max_ues: 50
      reading_time: 5s
      rate_mbps: 1
      packet_size: 1500B
      packet_flows: false
      on_time: 1s
      off_time: 1s
      distribution: exponential
      pareto_shape: 1.5
      file: ""
      file_sha256: auto
      stagger: 0ms
      sdu_size: 1500B
      queue_limit: 1GB
    ul:
      model: none
      file_size: 500kB
      files_per_s: 0.1
      max_ues: 50
      reading_time: 5s
      rate_mbps: 1
      packet_size: 1500B
      packet_flows: false
      on_time: 1s
      off_time: 1s
      distribution: exponential
      pareto_shape: 1.5
      file: ""
      file_sha256: auto
      stagger: 0ms
      sdu_size: 1500B
      queue_limit: 1GB
  web:
    count: 2
    carriers: all
    activated: all
    layers: 2
    sinr_db: auto
    dl:
      model: ftp3
      file_size: 2kB
      files_per_s: 50
      max_ues: 50
      reading_time: 5s
      rate_mbps: 1
      packet_size: 1500B
      packet_flows: false
      on_time: 1s
      off_time: 1s
      distribution: exponential
      pareto_shape: 1.5
      file: ""
      file_sha256: auto
      stagger: 0ms
      sdu_size: 1500B
      queue_limit: 1GB
    ul:
      model: ftp3
      file_size: 200B
      files_per_s: 50
      max_ues: 50
      reading_time: 5s
      rate_mbps: 1
      packet_size: 1500B
      packet_flows: false
      on_time: 1s
      off_time: 1s
      distribution: exponential
      pareto_shape: 1.5
      file: ""
      file_sha256: auto
      stagger: 0ms
      sdu_size: 1500B
      queue_limit: 1GB
errors:
  dci_miss: 0.05
  dci_miss_correlation: 0
  false_grant: auto
  pdsch: auto
  pusch: auto
  pucch: auto
  phich_nack_to_ack: auto
  phich_ack_to_nack: auto
pdcch:
  symbols: 3
  candidates: 32
  blind_decode_reduction: 0
  ul_decode_share: 1
  blocking: true
  adapt_to_dtx: true
pucch:
  large_format: 4
  format3_resources: 20
  large_resources: 4
  format4_prbs: auto
  channel_selection_resources: 36
  sr_period: 10ms
csi:
  period: auto
  prbs: 2
  aperiodic: true
  aperiodic_period: 20ms
dl_harq:
  max_transmissions: 4
  repeat_rv_on_dtx: true
harq_ack:
  format: auto
  limit_by_coverage: true
  codebook: rel13
  spatial_bundling: false
  drop_lone_nack: false
  drop_implausible_dai: false
  unequal_windows: max-size
  dtx_simo: none
  dtx_mimo: a
ul_harq:
  mode: adaptive
  keep_buffer_on_ack: true
  local_nack: true
  phich_with_grant: ack
  phich_detection: two-state
  phich_mapping: prb
  phich_power_db: 0
  cancel_interference: false
  max_transmissions: 4
rlc:
  mode: am
  sn_bits: 16
  count_headers: true
  t_reordering: 50ms
  t_status_prohibit: 50ms
  t_poll_retransmit: 120ms
  poll_pdu: 64
  poll_bytes: 750kB
  max_retransmissions: 16
results:
  interval: 100ms
trace: []
