# RAN1's table for FTP: user-perceived throughput where the fixed codebook uses 20, 50 and 70% of the PRBs.
base: eca-32
set:
  duration: 10s
  ues:
    users: {count: 40, dl: {model: ftp3, file_size: 500kB}}   # FTP model 3 of TR 36.872
replications: 10
variants:
  fixed: {harq_ack.codebook: fixed}
  rel13: {harq_ack.codebook: rel13}
  rel13-drop-lone-nack: {harq_ack.codebook: rel13, harq_ack.drop_lone_nack: true}
baseline: fixed
utilisation:
  load: ues.users.dl.files_per_s
  from: 0.1
  to: 8
  step: 0.025
  shares: [20%, 50%, 70%]
metrics: [dl_flow_throughput_mean_mbps, dl_flow_throughput_p5_mbps, dl_flow_throughput_p50_mbps, dl_flow_throughput_p95_mbps]
