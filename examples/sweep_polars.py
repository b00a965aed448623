"""Draw the distribution of the busy UEs' throughput for each codebook, with polars.

netsim sweep examples/codebooks.yaml --out results/codebooks
python examples/sweep_polars.py results/codebooks busy.png
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import polars as pl

if len(sys.argv) != 3:
    sys.exit(__doc__)
folder, figure = map(Path, sys.argv[1:])
load = pl.col("ues.light.count")
busy = (
    pl.scan_ipc(folder / "ues.arrow")  # lazy, since a large sweep's tables may not fit in memory
    .filter(pl.col("group") == "heavy", load == load.max())
    .group_by("harq_ack.codebook", maintain_order=True)
    .agg("dl_throughput_mbps")
    .collect()
)
print(busy.with_columns(pl.col("dl_throughput_mbps").list.median()))

fig, ax = plt.subplots(layout="constrained")
for codebook, throughputs in busy.iter_rows():
    ax.ecdf(throughputs, label=codebook)
ax.set(xlabel="Downlink throughput (Mbit/s)", ylabel="Share of busy UEs, all replications")
ax.legend()
fig.savefig(figure)
