"""Signals, a full disk and other processes leave whole results or none."""

import random
import resource
import signal
import subprocess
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


SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL]


def stop(netsim, args, started, signum):
    """Send a signal to a command once it has started to write."""
    # Under nohup, the command would inherit that SIGHUP is ignored.
    with subprocess.Popen(
        [netsim.program, *map(str, args)], preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)
    ) as command:
        try:
            wait_for(started, pause=0.005)
        finally:
            command.send_signal(signum)
    assert command.returncode == (-signum if signum == signal.SIGKILL else 130)


@pytest.mark.parametrize("signum", SIGNALS, ids=lambda s: s.name)
def test_stopped_run_spares_earlier_results(netsim, tmp_path, signum):
    short = ["run", "--set=duration=10ms", "--set=warmup=0ms", "--out", tmp_path, "--force"]
    netsim(*short)
    before = tables(tmp_path)
    long = [*short, "--set=duration=1h", "--set=trace=[dl]"]
    stop(netsim, long, lambda: list(tmp_path.glob(".partial*/*.partial")), signum)
    assert tables(tmp_path) == before
    assert len(list(tmp_path.rglob("*.arrow"))) == len(before)
    if signum == signal.SIGKILL:
        netsim(*short)
    assert not leftovers(tmp_path)


@pytest.fixture(scope="module")
def traced(netsim, tmp_path_factory):
    """A run whose trace takes a good part of a second to export."""
    folder = tmp_path_factory.mktemp("traced")
    netsim("run", "--set=duration=20s", "--set=trace=[dl]", "--out", folder)
    return folder


@pytest.mark.parametrize("signum", SIGNALS, ids=lambda s: s.name)
def test_stopped_export_leaves_nothing(netsim, traced, tmp_path, signum):
    started = ".partial*/*.partial"
    stop(netsim, ["export", traced, "--out", tmp_path], lambda: list(tmp_path.glob(started)), signum)
    assert not list(tmp_path.glob("*.csv"))
    if signum == signal.SIGKILL:
        assert leftovers(tmp_path)
        netsim("export", traced / "summary.arrow", "--out", tmp_path)
    assert not leftovers(tmp_path)


@pytest.mark.parametrize("signum", SIGNALS, ids=lambda s: s.name)
def test_stopped_explain_leaves_nothing(netsim, traced, tmp_path, monkeypatch, signum):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    replay = ["explain", traced, "--ue=0", "--from=19s"]
    stop(netsim, replay, lambda: list(tmp_path.rglob("*.partial")), signum)
    if signum == signal.SIGKILL:
        assert leftovers(tmp_path)
        netsim("explain", traced, "--ue=0", "--from=0")
    assert not list(tmp_path.iterdir())


def test_run_under_nohup_outlives_a_hangup(netsim, tmp_path):
    args = ["nohup", netsim.program, "run", "--set=duration=10s", "--out", tmp_path]
    with subprocess.Popen(args, stdout=subprocess.DEVNULL) as run:
        wait_for(lambda: leftovers(tmp_path), pause=0.005)
        run.send_signal(signal.SIGHUP)
    assert run.returncode == 0
    assert tables(tmp_path)


def test_interrupted_sweep_records_no_failure(netsim, study, tmp_path):
    with netsim.start("sweep", study, "--set=duration=1h", "--out", tmp_path) as sweep:
        try:
            wait_for(lambda: list(tmp_path.glob("runs/.partial*/.partial*/*.partial")))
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
    netsim("report", tmp_path / "run")
    netsim("report", tmp_path / "sweep")

    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    before = files()
    for command in (
        [*run, "--seed=2"],
        ["merge", tmp_path / "sweep"],
        [*export, "csv"],
        [*export, "parquet"],
        ["export", tmp_path / "run", "--format=csv,parquet"],  # its first table fits
        ["report", tmp_path / "run"],
        ["report", tmp_path / "sweep", "--percent"],
    ):
        assert "too large" in netsim(*command, status=1, preexec_fn=limit).stderr
        assert files() == before
