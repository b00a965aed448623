"""Draw the distribution of file delay in one run, with polars.

netsim run --out results/one
python examples/run_polars.py results/one delay.png
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import polars as pl

if len(sys.argv) != 3:
    sys.exit(__doc__)
folder, figure = map(Path, sys.argv[1:])
flows = pl.read_ipc(folder / "flows.arrow")
delay = pl.col("delay_ms")  # null for a file that did not finish
print(flows.group_by("direction").agg(files=pl.len(), unfinished=delay.null_count(), median=delay.median()))

fig, ax = plt.subplots(layout="constrained")
for (direction,), files in flows.group_by("direction", maintain_order=True):
    # Unfinished files stay in the denominator, so a curve that ends below 1 shows them.
    curve = files.sort(delay, nulls_last=True).select(delay, share=delay.cum_count() / pl.len()).drop_nulls()
    ax.step(curve["delay_ms"], curve["share"], where="post", label=direction)
ax.set(xlabel="Delay (ms)", ylabel="Share of files", ylim=(0, 1))
ax.legend()
fig.savefig(figure)
