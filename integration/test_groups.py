"""Each figure of a group is the one that polars computes from the flows and the UEs."""

import json

import polars as pl
import pytest

FILES = {"model": "ftp3", "file_size": "40kB", "files_per_s": 4}
GROUPS = {
    "data": {"count": 3, "dl": FILES, "ul": FILES | {"file_size": "2kB"}},
    "lossy": {"count": 1, "dl": FILES | {"queue_limit": "45kB", "files_per_s": 30}},
    "voice": {"count": 6, "carriers": 1, "dl": {"model": "voip"}, "ul": {"model": "voip"}},
    "busy": {"count": 1, "dl": {"model": "full-buffer"}},
    "idle": {"count": 1},
    "nobody": {"count": 0},
}
VISITORS = {"visitors": {"count": 1, "dl": FILES | {"model": "ftp1", "files_per_s": 20, "max_ues": 2}}}
SCENARIOS = {
    "one cell": {"warmup": "300ms", "ues": GROUPS},
    "a network": {"warmup": "300ms", "ues": GROUPS, "layout": {"sites": 7}},
    # A visitor's throughput is over its stay, so only with no warm-up do the bytes give the group's.
    "visitors": {"warmup": "0ms", "ues": GROUPS | VISITORS},
}


def expected(ues, flows, direction, summary):
    def column(name):
        return ues[f"{direction}_{name}"]

    flows = flows.filter(pl.col("direction") == direction)
    rates, delays = flows["throughput_mbps"], flows["delay_ms"]
    blocks = column("transport_blocks").sum()
    figures = {
        "throughput_mbps": column("throughput_mbps").sum() / summary["cells"],
        "edge_mbps": column("throughput_mbps").filter(column("had_traffic")).quantile(0.05, "linear"),
        "flow_delay_mean_ms": delays.mean(),
        "flow_throughput_mean_mbps": rates.mean(),
        "voip_outage": (column("voip_late_share") > 0.02).mean(),
        "bler": column("first_transmissions_failed").sum() / blocks if blocks else None,
        "flows_completed": (flows["status"] == "completed").sum(),
        "flows_unfinished": (flows["status"] != "completed").sum(),
        "flows_dropped": (flows["status"] == "dropped").sum(),
    }
    if "visitors" in ues["group"].cast(pl.String):
        megabits = column("bytes_delivered").sum() * 8e-6
        figures["throughput_mbps"] = megabits / summary["duration_s"] / summary["cells"]
    figures |= {f"flow_delay_p{p}_ms": delays.quantile(p / 100, "linear") for p in (50, 95, 99)}
    figures |= {f"flow_throughput_p{p}_mbps": rates.quantile(p / 100, "linear") for p in (5, 50, 95)}
    named = {f"{direction}_{name}": value for name, value in figures.items()}
    counts = [name for name, kind in ues.schema.items() if kind == pl.Int64 and name.startswith(direction)]
    return {name: ues[name].sum() for name in counts} | named


def assert_close(got, want):
    def defined(row):
        return {name: value for name, value in row.items() if value is not None}

    assert got.keys() == want.keys()
    assert defined(got) == pytest.approx(defined(want), rel=1e-9)


@pytest.mark.parametrize("name", SCENARIOS)
def test_groups_agree_with_flows_and_ues(netsim, tmp_path, name):
    scenario = {"duration": "1s", "scells": {"count": 1}} | SCENARIOS[name]
    (tmp_path / "cell.json").write_text(json.dumps(scenario))
    out = tmp_path / "out"
    summary = netsim.json("run", tmp_path / "cell.json", "--out", out)
    groups, ues, flows = (pl.read_ipc(out / f"{table}.arrow") for table in ["groups", "ues", "flows"])
    assert groups.to_dicts() == summary["groups"]
    assert groups["group"].to_list() == list(SCENARIOS[name]["ues"])
    assert groups["dl_flows_dropped"].sum() > 0
    assert pl.read_ipc(out / "warnings.arrow")["warning"].to_list() == summary["warnings"] != []

    for row in groups.to_dicts():
        own = pl.col("group").cast(pl.String) == row.pop("group")
        assert row.pop("bearer") is None
        want = {"ues": ues.filter(own).height}
        for direction in ["dl", "ul"]:
            want |= expected(ues.filter(own), flows.filter(own), direction, summary)
        assert_close(row, want)

    for direction in ["dl", "ul"]:
        want = expected(ues, flows, direction, summary)
        assert_close({column: summary[column] for column in want}, want)
