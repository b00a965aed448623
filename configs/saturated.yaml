# 50 one-layer UEs on one carrier, with full buffers in both directions.
name: saturated
ues:
  busy:
    count: 50
    layers: 1
    dl: {model: full-buffer}
    ul: {model: full-buffer}
