# TR 36.814 A.2.2: 57 cells of 10 saturated UEs, with downtilt and ideal control.
name: calibration-case1-3d
duration: 4s
layout: {sites: 19, antenna: 3d}
radio: {channel: etu, crs_ports: 1}
pcell: {bandwidth_mhz: 10}
scheduler: rr
ul_split: equal
ues:
  users:
    count: 10
    layers: 1
    dl: {model: full-buffer}
    ul: {model: full-buffer}
errors: {dci_miss: 0, false_grant: 0, pucch: 0, phich_nack_to_ack: 0, phich_ack_to_nack: 0}
pdcch: {blocking: false}
csi: {period: 5ms, aperiodic: false}
rlc: {count_headers: false}
ul_harq: {mode: non-adaptive}
