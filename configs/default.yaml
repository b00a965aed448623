# A few busy and many light UEs on 8 carriers.
name: default
scells: {count: 7}
ues:
  heavy:
    count: 4
    dl: {model: full-buffer}
    ul: {model: ftp3, file_size: 4kB, files_per_s: 4}
  light:
    count: 100
    dl: {model: ftp3, file_size: 100kB, files_per_s: 0.2}
