# The default UEs on 5 TDD carriers of configuration 2, all with uplink traffic.
extends: default
name: tdd-ca
pcell: {frame: tdd2}
scells: {count: 4}
ues:
  heavy:
    ul: {file_size: 500B}    # at the cell edge, two uplink subframes in ten carry little more
  light:
    ul: {model: ftp3, file_size: 1kB, files_per_s: 0.2}
