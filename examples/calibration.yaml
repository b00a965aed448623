# Both calibration cases of TR 36.814, over several drops of the UEs.
name: calibration
base: calibration-case1-3d
replications: 20
sweep:
  layout.antenna: [3d, 2d]
metrics: [dl_spectral_efficiency, dl_edge_spectral_efficiency, ul_spectral_efficiency, ul_edge_spectral_efficiency]
