# One cell as a stand-in for a network: file rates at about 20% and 50% of the PRBs.
# For the network itself, add: --set layout.sites=7 --set duration=30s --set replications=8
name: one-cell
set:
  duration: 200s
  scells.count: 0
  pcell.bandwidth_mhz: 10
  ues:
    web: {count: 10, dl: {model: ftp3, file_size: 500kB}}
replications: 40
sweep:
  ues.web.dl.files_per_s: [0.095, 0.19]
metrics: [dl_prb_utilisation, dl_flow_throughput_mean_mbps, dl_flow_throughput_p5_mbps]
