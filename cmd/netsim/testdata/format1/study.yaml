format: 1
name: kept
base: scenario.yaml
replications: 2
sweep:
  harq_ack.codebook: [fixed, rel13]
baseline: fixed
metrics: [dl_throughput_mbps]
