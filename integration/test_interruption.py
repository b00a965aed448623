"""Signals, a full disk and other processes leave whole results or none."""

import random
import resource
import signal
import time

import pytest
from support import tables, wait_for, write_study


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "study.json"
    return write_study(path, replications=40, sweep={"scheduler": ["pf", "rr", "max-rate"]}, baseline="pf")


@pytest.fixture(scope="module")
def undisturbed(netsim, study):
    """The tables of a sweep that nothing disturbs, and the seconds that it takes."""
    start = time.monotonic()
    netsim("sweep", study, "--out", study.parent / "out", "--jobs", 1)
    return tables(study.parent / "out"), time.monotonic() - start


def leftovers(folder):
    return list(folder.rglob(".partial*"))


@pytest.mark.parametrize("seed", range(3))
def test_kill_at_random_moments(netsim, study, undisturbed, tmp_path, seed):
    expected, seconds = undisturbed
    moments = random.Random(seed)
    kills, finished = 0, {}
    while True:
        with netsim.start("sweep", study, "--out", tmp_path) as sweep:
            time.sleep(moments.uniform(0, seconds * (kills + 1) / 100))  # ever later, to reach the merge too
            sweep.kill()
        if (tmp_path / "summary.arrow").exists():
            assert tables(tmp_path) == expected
        for path in tmp_path.glob("runs/[!.]*/summary.arrow"):
            stamp = path.stat().st_mtime_ns
            assert finished.setdefault(path, stamp) == stamp, "a finished run was repeated"
        if sweep.returncode == 0:
            break
        assert sweep.returncode == -signal.SIGKILL
        kills += 1
    assert kills > 2
    assert tables(tmp_path) == expected
    assert not leftovers(tmp_path)


def test_two_shards_at_once(netsim, study, undisturbed, tmp_path):
    shards = [netsim.start("sweep", study, "--out", tmp_path, "--shard", f"{i}/2") for i in (1, 2)]
    assert [shard.wait() for shard in shards] == [0, 0]
    merges = [netsim.start("merge", tmp_path) for _ in range(2)]
    assert [merge.wait() for merge in merges] == [0, 0]
    assert tables(tmp_path) == undisturbed[0]


@pytest.mark.parametrize("signum", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda s: s.name)
def test_stopped_run_spares_earlier_results(netsim, tmp_path, signum):
    short = ["run", "--set=duration=10ms", "--set=warmup=0ms", "--out", tmp_path, "--force"]
    netsim(*short)
    before = tables(tmp_path)
    with netsim.start(*short, "--set=duration=1h", "--set=trace=[dl]") as run:
        try:
            wait_for(lambda: list(tmp_path.glob(".partial*/*")))
        finally:
            run.send_signal(signum)
    assert run.returncode == (-signum if signum == signal.SIGKILL else 130)
    assert tables(tmp_path) == before
    assert len(list(tmp_path.rglob("*.arrow"))) == len(before)
    if signum == signal.SIGKILL:
        netsim(*short)
    assert not leftovers(tmp_path)


def test_interrupted_sweep_records_no_failure(netsim, study, tmp_path):
    with netsim.start("sweep", study, "--set=duration=1h", "--out", tmp_path) as sweep:
        try:
            wait_for(lambda: list(tmp_path.glob("runs/.partial*/.partial*")))
        finally:
            sweep.terminate()
    assert sweep.returncode == 130
    assert netsim.json("status", tmp_path)["missing"] == 120
    assert not leftovers(tmp_path)


def test_failed_writes_spare_earlier_results(netsim, study, tmp_path):
    """A limit on the size of files stands in for a full disk."""

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    run = ["run", "--set=duration=10ms", "--out", tmp_path / "run", "--force"]
    netsim(*run)
    netsim("sweep", study, "--set=replications=2", "--out", tmp_path / "sweep")
    export = ["export", tmp_path / "sweep/comparison.arrow", "--format"]
    netsim(*export, "csv,parquet")

    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    before = files()
    for command in (
        [*run, "--seed=2"],
        ["merge", tmp_path / "sweep"],
        [*export, "csv"],
        [*export, "parquet"],
    ):
        assert "too large" in netsim(*command, status=1, preexec_fn=limit).stderr
        assert files() == before
