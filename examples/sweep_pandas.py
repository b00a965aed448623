"""Draw cell throughput against load for each codebook, with its 95% intervals, with pandas.

netsim sweep examples/codebooks.yaml --out results/codebooks
python examples/sweep_pandas.py results/codebooks throughput.png
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

folder, figure = map(Path, sys.argv[1:])
comparison = pd.read_feather(folder / "comparison.arrow")
throughput = comparison[comparison["metric"] == "dl_throughput_mbps"]
print(throughput.pivot(index="ues.light.count", columns="harq_ack.codebook", values="mean"))

fig, ax = plt.subplots(layout="constrained")
for codebook, rows in throughput.groupby("harq_ack.codebook"):
    ax.plot(rows["ues.light.count"], rows["mean"], marker="o", label=str(codebook))
    ax.fill_between(rows["ues.light.count"], rows["low"], rows["high"], alpha=0.2)
ax.set(xlabel="Light UEs", ylabel="Cell throughput (Mbit/s)")
ax.legend()
fig.savefig(figure)
