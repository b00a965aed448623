# What the false grants of idle 32-carrier UEs cost the busy ones, and what each remedy gives back.
base: eca-32
set:
  duration: 1s
  layout.site_distance_m: 250   # every UE's uplink can carry 64 bits, so coverage favours no codebook
  # Prompt RLC repair, so that a short run does not end with much data waiting behind a gap.
  rlc: {t_reordering: 35ms, t_status_prohibit: 10ms, t_poll_retransmit: 45ms}
  ues:
    busy: {count: 4}
    idle: {count: 50}
replications: 10
variants:
  no-false-grants: {errors.false_grant: 0}
  rel13: {}
  drop-lone-nack: {harq_ack.drop_lone_nack: true}
  drop-implausible-dai: {harq_ack.drop_implausible_dai: true}
  fewer-decodes: {pdcch.blind_decode_reduction: 0.75}
  larger-pool: {pucch.format3_resources: 80}
  deactivation: {scells.deactivation_timer: 80ms}
  fixed: {harq_ack.codebook: fixed}
  fixed-fewer-decodes: {harq_ack.codebook: fixed, pdcch.blind_decode_reduction: 0.75}
  fixed-larger-pool: {harq_ack.codebook: fixed, pucch.large_resources: 16}
  fixed-deactivation: {harq_ack.codebook: fixed, scells.deactivation_timer: 80ms}
sweep:
  ues.busy.dl: [{model: full-buffer}, {model: ftp3, files_per_s: 4}]
  ues.busy.carriers: [8, 32]    # their feedback takes format 3, or format 4
  ues.idle.count: [25, 50, 200, 400, 800]
baseline: no-false-grants
metrics: [dl_throughput_mbps, dl_flow_throughput_mean_mbps, pucch_collisions]
