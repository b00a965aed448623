# The three methods for channel selection with unequal TDD windows, at full and at partial load.
# Run it with: netsim sweep examples/unequal-windows.yaml
base: saturated
set:
  duration: 20s
  scells.count: 1
  harq_ack.format: channel-selection
  # One UE with one codeword, at the error rates of netsim analyze channel-selection.
  ues.busy: {count: 1, layers: 1, sinr_db: 30, ul: {model: none}}
  errors: {dci_miss: 1%, pdsch: 10%, pucch: 0, false_grant: 0}
replications: 10
variants:
  full: {}
  partial:
    ues.busy.dl: {model: ftp3, file_size: 5kB, files_per_s: 700}
  partial-1%:
    ues.busy.dl: {model: ftp3, file_size: 5kB, files_per_s: 700}
    errors.pdsch: 1%
  radio: # ten two-layer UEs across the cell, with every error from the radio link
    ues.busy: {count: 10, layers: 2, sinr_db: auto}
    errors: {dci_miss: auto, pdsch: auto, pucch: auto, false_grant: auto}
    duration: 5s
sweep:
  pcell.frame: [tdd0, tdd1]
  scells.frame: [tdd2, tdd4]
  harq_ack.unequal_windows: [max-size, one-cell, reorder]
baseline: max-size
metrics: [dl_prb_utilisation, acks, acks_lost, dl_throughput_mbps, dl_flow_delay_mean_ms]
