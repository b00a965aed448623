# How many users each scheduler serves on one carrier, if 95% of their files must get 1 Mbit/s.
set:
  duration: 60s
  warmup: 5s
  scells.count: 0
  ues:
    web: {dl: {model: ftp3, file_size: 100kB, files_per_s: 0.2}}
replications: 5
sweep:
  scheduler: [rr, pf]
baseline: rr
capacity:
  load: ues.web.count
  from: 10
  to: 300
  metric: dl_flow_throughput_p5_mbps
  at_least: 1
