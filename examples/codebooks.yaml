# Three HARQ-ACK codebooks at three loads. Run it with: netsim sweep examples/codebooks.yaml
base: default
set: {duration: 2s}
replications: 5
sweep:
  ues.light.count: {from: 50, to: 200, factor: 2}
  harq_ack.codebook: [fixed, rel13, direction]
baseline: {harq_ack.codebook: fixed}
metrics: [dl_throughput_mbps, pucch_collisions, codebook_size_errors]
