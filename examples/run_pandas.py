"""Draw the distribution of UE throughput in one run, with pandas.

netsim run --out results/one
python examples/run_pandas.py results/one throughput.png
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

if len(sys.argv) != 3:
    sys.exit(__doc__)
folder, figure = map(Path, sys.argv[1:])
summary = pd.read_feather(folder / "summary.arrow").iloc[0]
ues = pd.read_feather(folder / "ues.arrow").dropna(subset="dl_throughput_mbps")
print(ues.groupby("group")["dl_throughput_mbps"].describe())

fig, ax = plt.subplots(layout="constrained")
for group, members in ues.groupby("group"):
    ax.ecdf(members["dl_throughput_mbps"], label=str(group))
ax.set(xlabel="Downlink throughput (Mbit/s)", ylabel="Share of UEs", title=summary["name"])
ax.legend()
fig.savefig(figure)
