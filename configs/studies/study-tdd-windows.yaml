# What one-cell and reorder gain in channel selection with unequal TDD windows, by pair of frames and load.
base: saturated
set:
  duration: 5s
  scells.count: 1
  harq_ack.format: channel-selection
  ues: {users: {layers: 2}}
replications: 30
variants:   # the PCell's and the SCell's UL/DL configuration, and the windows that a method shortens
  0+2: {pcell.frame: tdd0, scells.frame: tdd2}   # (1, 4) twice
  0+3: {pcell.frame: tdd0, scells.frame: tdd3}   # (1, 3), (0, 2)
  0+4: {pcell.frame: tdd0, scells.frame: tdd4}   # (1, 4), (0, 4)
  1+2: {pcell.frame: tdd1, scells.frame: tdd2}   # (2, 4) twice
  1+4: {pcell.frame: tdd1, scells.frame: tdd4}   # (2, 4), (1, 4), (2, 0)
  2+0: {pcell.frame: tdd2, scells.frame: tdd0}   # (4, 2) twice
  4+0: {pcell.frame: tdd4, scells.frame: tdd0}   # (4, 1)
  3+1: {pcell.frame: tdd3, scells.frame: tdd1}   # (2, 0), where no ACK is lost anyway
sweep:
  ues.users.dl: [{model: full-buffer}, {model: ftp3, file_size: 5kB, files_per_s: 30}]
  ues.users.count: [1, 10]
  harq_ack.unequal_windows: [max-size, one-cell, reorder]
baseline: max-size
metrics: [acks, acks_lost, dl_throughput_mbps, dl_prb_utilisation, dl_flow_throughput_mean_mbps]
