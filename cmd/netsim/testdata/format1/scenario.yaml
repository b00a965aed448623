format: 1
name: kept
duration: 60ms
warmup: 20ms
scells: {count: 1, overrides: {1: {bandwidth_mhz: 10}}}
ues:
  busy: {count: 1, sinr_db: 10, dl: {model: full-buffer}}
  web:
    count: 2
    dl: {model: ftp3, file_size: 2kB, files_per_s: 50}
    ul: {model: ftp3, file_size: 200, files_per_s: 50}
errors: {dci_miss: 5%}
