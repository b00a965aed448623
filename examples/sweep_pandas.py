"""Draw each codebook's cell throughput and its paired gain, with 95% intervals, with pandas.

netsim sweep examples/codebooks.yaml --out results/codebooks
python examples/sweep_pandas.py results/codebooks throughput.png
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

if len(sys.argv) != 3:
    sys.exit(__doc__)
folder, figure = map(Path, sys.argv[1:])
comparison = pd.read_feather(folder / "comparison.arrow")
throughput = comparison[comparison["metric"] == "dl_throughput_mbps"]
print(throughput.pivot(index="ues.light.count", columns="harq_ack.codebook", values="mean"))

fig, (level, gain) = plt.subplots(2, sharex=True, layout="constrained")
for codebook, rows in throughput.groupby("harq_ack.codebook"):
    load = rows["ues.light.count"]
    level.errorbar(load, rows["mean"], rows["high"] - rows["mean"], capsize=3, label=str(codebook))
    gain.errorbar(load, rows["difference"], rows["difference_high"] - rows["difference"], capsize=3)
level.set(ylabel="Cell throughput (Mbit/s)")
level.legend()
gain.set(xlabel="Light UEs", ylabel="Gain over fixed (Mbit/s)")
gain.axhline(0, color="grey")
fig.savefig(figure)
