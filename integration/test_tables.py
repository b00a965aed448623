"""pandas and polars read every table alike, and so they do its exports."""

import json

import pandas as pd
import polars as pl
import pyarrow.ipc
import pytest
from support import SMALL_CELL, write_study

RUN_TABLES = {"summary", "groups", "ues", "carriers", "flows", "causes", "timeseries", "warnings"}
TRACES = {"trace_dl", "trace_harq_ack", "trace_ul", "trace_rlc", "trace_reports"}
FORMULA = "=SUM(1, 2)"
EXPECTED = {
    "run": RUN_TABLES | TRACES,
    "idle": RUN_TABLES | TRACES,
    "sweep": RUN_TABLES | TRACES | {"comparison", "sweep_warnings"},
    "idle-sweep": RUN_TABLES | {"comparison", "sweep_warnings"},
    "capacity": RUN_TABLES | {"capacity", "sweep_warnings"},
}
IDLE = {"ues": {"idle": {"count": 1}}, "duration": "1ms"}


@pytest.fixture(scope="module")
def results(netsim, tmp_path_factory):
    root = tmp_path_factory.mktemp("results")
    for name, changes in {"run": {"name": FORMULA}, "idle": IDLE}.items():
        sets = [f"--set={key}={json.dumps(value)}" for key, value in (SMALL_CELL | changes).items()]
        netsim("run", *sets, "--set=trace=[all]", "--out", root / name)
    studies = {
        "sweep": {
            "variants": {FORMULA: {}, "größer": {"ues.extra.count": 1, "trace": ["all"]}},
            "sweep": {
                "ues.web.count": [1, 2],
                "errors.pdsch": [0.5],
                "errors.pusch": ["auto", 0],
                "csi.aperiodic": [False],
                "warmup": ["10ms"],
            },
            "baseline": FORMULA,
        },
        "idle-sweep": {"changes": IDLE, "sweep": {"scheduler": ["pf", "rr"]}},
        "capacity": {
            "sweep": {"scheduler": ["pf", "rr"]},
            "capacity": {
                "load": "ues.busy.count",
                "from": 1,
                "to": 7,
                "metric": "dl_edge_mbps",
                "at_least": 0.1,
            },
        },
    }
    for name, keys in studies.items():
        netsim("sweep", write_study(root / f"{name}.json", replications=2, **keys), "--out", root / name)
    for name in EXPECTED:
        netsim("export", root / name, "--format", "csv,parquet")
    return root


def rows(frame):
    return [tuple(None if pd.isna(x) else x for x in row) for row in frame.itertuples(index=False)]


def pandas_type(column):
    if column.dtype == pl.Categorical:
        return "category"
    if column.dtype.is_integer() and column.has_nulls():
        return "float64"  # NumPy has no integer null
    return {pl.String: "str", pl.Boolean: "bool"}.get(column.dtype, str(column.dtype).lower())


@pytest.mark.parametrize("folder", EXPECTED)
def test_pandas_and_polars_agree(results, folder):
    assert {path.stem for path in (results / folder).glob("*.arrow")} == EXPECTED[folder]
    for name in EXPECTED[folder]:
        path = results / folder / f"{name}.arrow"
        with pyarrow.ipc.open_file(path) as file:
            file.read_all().validate(full=True)
            for key in ("scenario", "seed", "version", "model_version", "format_version"):
                assert file.schema.metadata[f"netsim.{key}".encode()]
        by_pandas, by_polars = pd.read_feather(path), pl.read_ipc(path)
        assert list(by_pandas.columns) == by_polars.columns
        for column in by_polars:
            assert str(by_pandas[column.name].dtype) == pandas_type(column), (name, column.name)
        assert rows(by_pandas) == by_polars.rows(), name


def test_empty_tables_keep_their_types(results):
    assert pl.read_ipc(results / "idle/flows.arrow").is_empty()
    assert pl.read_ipc(results / "idle-sweep/flows.arrow").is_empty()
    for name in EXPECTED["idle"]:
        idle, busy = (pl.read_ipc(results / folder / f"{name}.arrow") for folder in ("idle", "run"))
        assert idle.schema == busy.schema
        assert not busy.is_empty(), name


def test_swept_keys_are_typed(results):
    expected = {
        "variant": pl.Categorical,
        "ues.web.count": pl.Int64,
        "errors.pdsch": pl.Float64,
        "errors.pusch": pl.Categorical,
        "csi.aperiodic": pl.Boolean,
        "warmup": pl.Float64,
        "replication": pl.Int64,
    }
    for name in RUN_TABLES | TRACES:
        assert list(pl.read_ipc_schema(results / "sweep" / f"{name}.arrow").items())[:7] == list(
            expected.items()
        )


def test_merged_tables_hold_the_runs_own_rows(netsim, results):
    summary = pl.read_ipc(results / "sweep/summary.arrow")
    rows, warnings = netsim.json("merge", results / "sweep"), pl.read_ipc(results / "sweep/warnings.arrow")
    assert [text for row in rows for text in row.pop("warnings")] == warnings["warning"].to_list() != []
    assert rows == summary.to_dicts()
    for name in RUN_TABLES | TRACES:
        paths = (results / "sweep/runs" / run / f"{name}.arrow" for run in summary["run"])
        runs = pl.concat(pl.read_ipc(path) for path in paths if path.exists())
        assert pl.read_ipc(results / "sweep" / f"{name}.arrow").select(runs.columns).rows() == runs.rows()


def test_comparison_follows_from_the_summary(results):
    keys, metric = ["ues.web.count", "errors.pusch"], "dl_throughput_mbps"
    summary = pl.read_ipc(results / "sweep/summary.arrow")
    baseline = summary.filter(variant=FORMULA).select(*keys, "replication", base=metric)
    gain = pl.col(metric) - pl.col("base")
    expected = (
        summary.filter(variant="größer")
        .join(baseline, on=[*keys, "replication"], maintain_order="left")
        .group_by(keys, maintain_order=True)
        .agg(mean=pl.mean(metric), difference=gain.mean(), half=12.7062 * pl.std(metric) / 2**0.5)
    )
    got = pl.read_ipc(results / "sweep/comparison.arrow").filter(variant="größer", metric=metric)
    got = got.with_columns(half=pl.col("high") - pl.col("mean"))
    for name in ("mean", "difference", "half"):
        assert got[name].to_list() == pytest.approx(expected[name].to_list(), rel=1e-5)


@pytest.mark.parametrize("folder", EXPECTED)
def test_exports(results, folder):
    for name in EXPECTED[folder]:
        path = results / folder / name
        arrow = pl.read_ipc(path.with_suffix(".arrow"))
        parquet = pl.read_parquet(path.with_suffix(".parquet"))
        assert (parquet.schema, parquet.rows()) == (arrow.schema, arrow.rows()), name
        assert rows(pd.read_parquet(path.with_suffix(".parquet"))) == arrow.rows(), name
        csv = pl.read_csv(path.with_suffix(".csv"), schema=arrow.schema)
        guarded = [tuple("'" + x if x == FORMULA else x for x in row) for row in arrow.rows()]
        assert csv.rows() == guarded, name
