"""A sweep on Slurm gives the tables of a local one, and takes no more of the cluster than it needs."""

import os
import re
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from cluster import MAX_ARRAY_SIZE, start
from support import Netsim, tables, wait_for, write_study

AWKWARD = """it's "my" $HOME; 50%j"""


@pytest.fixture(scope="module")
def cluster():
    with start() as running:
        yield running


def test_same_tables_after_a_cancelled_task(netsim, cluster, tmp_path):
    variants = {"plain": {}, AWKWARD: {"scheduler": "rr"}}
    study = write_study(
        tmp_path / "study.json", name=AWKWARD, replications=6, variants=variants, baseline="plain"
    )
    netsim("sweep", study, "--out", tmp_path / "local")
    out = tmp_path / AWKWARD
    submit = ["sweep", study, "--out", out, "--slurm", "--partition=short", "--time=7", "--account=radio"]

    # As after `go run`, the program is gone by the time that the jobs start.
    program = shutil.copy(netsim.program, tmp_path / "netsim")
    first = Netsim(program).json(*submit, "--tasks=9", "--sbatch=--hold", env=cluster.env)
    program.unlink()
    assert first["array_tasks"] == MAX_ARRAY_SIZE
    for job in (first["array_job"], first["merge_job"]):
        assert cluster("squeue", "-h", "-j", job, "-o", "%P %l %a") == "short 7:00 radio\n"
    status = netsim.json("status", out, env=cluster.env)
    assert (status["missing"], status["slurm"]) == (12, {"pending": MAX_ARRAY_SIZE + 1})

    cluster("scancel", f"{first['array_job']}_2")
    cluster("scontrol", "release", f"{first['array_job']},{first['merge_job']}")
    cluster.drain()
    nodes = cluster("squeue", "-h", "-r", "--states=completed", "-j", first["array_job"], "-o", "%N")
    assert set(nodes.split()) == {"n1", "n2"}
    assert (
        "3 of 12 replications have no results" in (out / f"slurm/merge-{first['merge_job']}.log").read_text()
    )
    assert "Slurm has no job left" in netsim("status", out, env=cluster.env).stdout

    # The default partition is closed, so only the remembered one lets these jobs run.
    second = netsim.json("sweep", out, "--slurm", "--tasks=0", env=cluster.env)
    assert second["array_tasks"] == 1
    cluster.drain()
    for job in (second["array_job"], second["merge_job"]):
        assert cluster("squeue", "-h", "--states=all", "-j", job, "-o", "%P %l %a") == "short 7:00 radio\n"
    assert tables(out) == tables(tmp_path / "local")
    assert "complete" in netsim("status", out, env=cluster.env).stdout


def test_same_capacity_to_a_precision(netsim, cluster, tmp_path):
    study = write_study(
        tmp_path / "study.json",
        {"ues": {"busy": {"sinr_db": 10, "dl": {"model": "full-buffer"}}}},
        replications=2,
        sweep={"scheduler": ["pf", "rr"]},
        capacity={"load": "ues.busy.count", "from": 1, "to": 15, "metric": "dl_edge_mbps", "at_least": 7},
        precision={"relative": 0.001, "max_replications": 4},
    )
    netsim("sweep", study, "--out", tmp_path / "local")
    out = r"back\slash 5%"
    submit = ["sweep", study, "--out", out, "--slurm", "--partition=short", "--tasks=2"]
    netsim(*submit, env=cluster.env, cwd=tmp_path)
    cluster.drain()
    assert tables(tmp_path / out) == tables(tmp_path / "local")


def test_queued_work_is_not_submitted_again(netsim, cluster, tmp_path):
    study = write_study(tmp_path / "study.json", replications=6)
    netsim("sweep", study, "--out", tmp_path / "local", "--set=replications=9")
    out = tmp_path / "out"
    submit = ["sweep", study, "--out", out, "--slurm", "--partition=short", "--tasks=3", "--sbatch=--hold"]
    env = cluster.env | {"SQUEUE_STATES": "RUNNING"}  # a user's own filter must hide nothing from netsim

    with ThreadPoolExecutor() as pool:
        both = list(pool.map(lambda _: netsim.json(*submit, env=env), range(2)))
    idle, first = sorted(both, key=lambda submission: submission["array_tasks"])
    assert (idle["array_tasks"], idle["queued_tasks"], idle["merge_job"]) == (0, 3, first["merge_job"])
    assert len(cluster.queue()) == 4

    cluster("scancel", f"{first['array_job']}_1")
    second = netsim.json(*submit, "--set=replications=9", env=env)
    assert cluster.queue("-j", second["array_job"]) == [f"{second['array_job']}_1"]

    for submission in (second, first):
        cluster("scontrol", "release", f"{submission['array_job']},{submission['merge_job']}")
    cluster.drain()
    assert tables(out) == tables(tmp_path / "local")
    assert sum(runs_done(log) for log in out.glob("slurm/sweep-*.log")) == 9


def runs_done(log):
    return int(re.search(r"executed=(\d+)", log.read_text())[1])


def test_running_work_is_not_submitted_again(netsim, cluster, tmp_path):
    study = write_study(tmp_path / "study.json", {"duration": "100h"}, replications=1)
    submit = ["sweep", study, "--out", tmp_path / "out", "--slurm", "--partition=short"]
    first = netsim.json(*submit, env=cluster.env)
    wait_for(lambda: cluster.queue("--states=running"), pause=0.3)
    assert "Nothing is submitted" in netsim(*submit, env=cluster.env).stdout

    # The running task knows nothing of a second replication, so a new array follows it.
    second = netsim.json(*submit, "--set=replications=2", env=cluster.env)
    assert f"afterany:{first['array_job']}" in cluster("squeue", "-h", "-j", second["array_job"], "-o", "%E")
    cluster("scancel", "--user=root")
    cluster.drain()


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="the machine must have more CPUs than the job")
@pytest.mark.parametrize("launch", [["sbatch", "--wait"], ["srun"]])
def test_keeps_to_its_allocation(netsim, cluster, tmp_path, launch):
    """These nodes have one CPU each, and do not bind a job to it. Go's scheduler tells how many it uses."""
    study = write_study(tmp_path / "study.json", replications=4)
    script = tmp_path / "job.sh"
    script.write_text('#!/bin/sh\nGODEBUG=schedtrace=1 exec "$@"\n')
    script.chmod(0o755)
    log = tmp_path / "job.log"
    sweep = [netsim.program, "sweep", study, "--out", tmp_path / "out", "--jobs=4"]
    cluster(*launch, "--partition=short", f"--output={log}", script, *sweep)
    cluster.drain()
    assert re.findall(r"gomaxprocs=(\d+)", log.read_text())[-1] == "1"


@pytest.mark.parametrize(
    ("option", "said", "remedy"),
    [
        ("--partition=none", "nvalid partition", "Give a --partition"),
        ("--time=soon", "Invalid --time", "Give a --time"),
        ("--sbatch=--mem=9T", "Memory specification", "Ask for less memory"),
        ("--sbatch=--memory=1G", "unrecognized option", "Correct the --sbatch options"),
    ],
)
def test_refusal_says_what_to_change(netsim, cluster, tmp_path, option, said, remedy):
    study = write_study(tmp_path / "study.json")
    submit = ["sweep", study, "--out", tmp_path / "out", "--slurm", "--partition=short", option]
    error = netsim(*submit, status=1, env=cluster.env).stderr
    assert said in error
    assert remedy in error
    assert not cluster.queue()


def test_warns_of_tasks_that_no_node_can_hold(netsim, cluster, tmp_path):
    study = write_study(tmp_path / "study.json")
    submit = ["sweep", study, "--out", tmp_path / "out", "--slurm", "--partition=short", "--jobs=64"]
    assert "cancel them and give --jobs 1" in netsim(*submit, env=cluster.env).stderr
    cluster("scancel", "--user=root")
    cluster.drain()
