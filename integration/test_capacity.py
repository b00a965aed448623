"""The capacity search finds a known answer through the real simulator."""

import polars as pl
from support import write_study

ERRORS = ["dci_miss", "false_grant", "pdsch", "pusch", "pucch", "phich_nack_to_ack", "phich_ack_to_nack"]
RATE = 75.376e6  # bit/s: the largest block of 100 PRBs and one layer (36.213 Table 7.1.7.2.1-1)


def test_round_robin_at_a_fixed_rate_is_processor_sharing(netsim, tmp_path):
    ues, size, target = 50, 500_000, 0.125
    cell = {
        "duration": "100s",
        "warmup": "2s",
        "scheduler": "rr",
        "pdcch.symbols": 1,
        "errors": dict.fromkeys(ERRORS, 0),
        "ues": {"a": {"count": ues, "layers": 1, "sinr_db": 40, "dl": {"model": "ftp3", "file_size": size}}},
    }
    search = {"load": "ues.a.dl.files_per_s", "from": 0.03, "to": 0.31, "step": 0.02}
    search |= {"metric": "dl_flow_delay_mean_ms", "at_most": 1000 * target}
    netsim(
        "sweep",
        write_study(tmp_path / "study.json", cell, replications=10, capacity=search),
        "--out",
        tmp_path,
    )

    service = 8 * size / RATE
    truth = (1 - service / target) / service / ues  # where service / (1 - utilisation) is the target
    found = pl.read_ipc(tmp_path / "capacity.arrow").row(0, named=True)
    half = found["high"] - found["capacity"]
    print(f"found {found['capacity']:.4f} ± {half:.4f} files a second for each UE; the truth is {truth:.4f}")
    assert half < 0.06 * truth
    assert abs(found["capacity"] - truth) < half * 4.781 / 2.262  # the 99.9% interval
