# HARQ-ACK codebooks against the probability of a missed DCI, on 32 carriers.
base: eca-32
set:
  duration: 2s
  ues:
    heavy: {count: 4, dl: {model: full-buffer}}
    light: {count: 20, dl: {model: ftp3, file_size: 100kB, files_per_s: 1}}
replications: 5
sweep:
  errors.dci_miss: [1%, 10%]
  harq_ack.codebook: [fixed, rel13, direction]
baseline: {harq_ack.codebook: rel13}
metrics: [dl_throughput_mbps, codebook_size_errors, codebook_mapping_errors]
