# The 14 HARQ-ACK codebooks on 32 carriers, as DCIs are missed and invented.
base: eca-32
set:
  duration: 1800ms
  layout.site_distance_m: 250   # every UE's uplink can carry 64 bits, so coverage favours no codebook
  # Prompt RLC repair, so that a short run does not end with much data waiting behind a gap.
  rlc: {t_reordering: 35ms, t_status_prohibit: 10ms, t_poll_retransmit: 45ms}
  ues:
    busy: {count: 4, dl: {model: full-buffer}}
replications: 16
variants:
  walking: {}
  # Deep fades that the CQI cannot follow, so that the radio link itself loses DCIs.
  driving: {radio: {channel: epa, speed_kmh: 60, crs_ports: 1}, ues.busy.layers: 1}
  driving-bursty:
    radio: {channel: epa, speed_kmh: 60, crs_ports: 1}
    ues.busy.layers: 1
    ues.busy.dl: {model: ftp3, files_per_s: 10}
  # Controls with independent misses and no false grants, where a reliable DAI has most to gain.
  miss-1pc: {errors.dci_miss: 1%, errors.false_grant: 0}
  miss-5pc: {errors.dci_miss: 5%, errors.false_grant: 0}
sweep:
  harq_ack.codebook: [fixed, counter, counter-g2, counter-g4, total-last4, total-first, direction, direction-g2,
    last-flag, parity-flag, size-flag, direction3-g2, increment, rel13]
baseline: {harq_ack.codebook: rel13}
metrics: [dl_throughput_mbps, dl_flow_throughput_mean_mbps, codebook_size_errors, codebook_mapping_errors]
